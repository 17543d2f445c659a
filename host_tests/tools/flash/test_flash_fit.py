"""Which boards take a board file, by what their firmware says of itself."""

import pytest
from flash_cases import THEIRS, refusal

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash.interpreter import NoMicroPython


@pytest.mark.parametrize(
    ("name", "differences", "words"),
    [
        ("pico", {"_machine": "Raspberry Pi Pico2 with RP2350"}, "Pico2 with RP2350"),
        ("pico", {"_machine": "Raspberry Pi Pico2 with RP2350-RISCV"}, "is for an rp2040"),
        ("pico2", {}, "is for an rp2350"),
        ("pico", {"_machine": "Generic ESP32 module with ESP32"}, "is for an rp2040"),
        ("esp32", {"_machine": "Generic ESP32S3 module with ESP32S3"}, "is for an esp32,"),
        ("esp32", {"_machine": "LOLIN_S2_MINI with ESP32-S2FN4R2"}, "is for an esp32,"),
        ("esp32s3", {"_machine": "ESP32C3 module with ESP32C3"}, "is for an esp32s3"),
        ("esp32c3", {"_machine": "ESP32C6 module with ESP32C6"}, "is for an esp32c3"),
        ("pico", {"version": (1, 24, 1, "")}, "1.24.1. Install 1.25 or later"),
        ("pico", {"version": (1, 9, 4)}, "1.9.4. Install 1.25 or later"),
        ("pico", {"name": "circuitpython", "version": (9, 2, 0)}, "runs circuitpython"),
        ("pico", {"_mpy": 7}, ".mpy version 7"),
        ("pico", {"_mpy": 0}, "no .mpy files"),
    ],
)
def test_a_misfit_is_refused_unchanged_and_left_running(board, flash, name, differences, words):
    vars(board.implementation).update(differences)
    board.put(THEIRS)
    assert words in refusal(flash, NoMicroPython if "version" in differences else ToolError, name=name)
    assert not board.changes
    assert board.running == "/main.py"


@pytest.mark.parametrize(
    ("name", "machine"),
    [
        ("pico", "Raspberry Pi Pico W with RP2040"),
        ("pico2", "Raspberry Pi Pico2 with RP2350"),
        ("pico2", "Raspberry Pi Pico 2 W with RP2350"),
        ("pico2", "Raspberry Pi Pico2 with RP2350-RISCV"),
        ("esp32", "Feather with ESP32-PICO-V3-02"),
        ("esp32", "Generic ESP32 module with SPIRAM with ESP32"),
        ("esp32", "TinyPICO with ESP32-PICO-D4"),
        ("esp32s3", "Generic ESP32S3 module with Octal-SPIRAM with ESP32S3"),
        ("esp32s3", "TinyS3 with ESP32-S3-FN8"),
        ("esp32c3", "LOLIN_C3_MINI with ESP32-C3FH4"),
    ],
)
def test_each_spelling_of_an_mcu_fits(board, flash, name, machine):
    board.implementation._machine = machine
    assert machine in flash(name=name).out
