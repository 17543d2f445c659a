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
        ("esp32s2", "LOLIN_S2_MINI with ESP32-S2FN4R2"),
        ("esp32c6", "ESP32C6 module with ESP32C6"),
    ],
)
def test_each_spelling_of_an_mcu_fits(board, flash, name, machine):
    board.implementation._machine = machine
    assert machine in flash(name=name).out


@pytest.mark.parametrize(
    ("mcu", "fitting", "other"),
    [("esp32c5", "ESP32C5", "ESP32C3"), ("ESP32-WROOM-32", "ESP32", "ESP32S3"), ("ESP32-C3-12F", "ESP32C3", "ESP32")],
)
def test_an_unlisted_esp32_goes_onto_its_own_series_only(board, flash, tmp_path, mcu, fitting, other):
    file = tmp_path / "mine.py"
    file.write_text(f"MCU = {mcu!r}\nLIGHTS = {{'lcd': {{'chip': 'NCP5008', 'cs': 4, 'clk': 5}}}}")
    board.implementation._machine = f"A module with {other}"
    assert other in refusal(flash, name=str(file)) and not board.changes
    board.implementation._machine = f"A module with {fitting}"
    assert "rgb      <off>" in flash(name=str(file)).out


@pytest.mark.parametrize(
    ("name", "minor", "is_warned"), [("esp32c6", 25, True), ("esp32c6", 26, False), ("esp32c3", 25, False)]
)
def test_a_c6_whose_timers_do_not_run_is_warned_of(board, flash, name, minor, is_warned):
    vars(board.implementation).update(_machine=f"A module with {name.upper()}", version=(1, minor, 0, ""))
    assert ("Install 1.26 or later" in flash(name=name).err) == is_warned
