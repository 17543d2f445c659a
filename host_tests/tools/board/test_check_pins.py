"""Which pins `check` takes, doubts and refuses. The tables here are from the ports' pin lists and the datasheets."""

import re

import pytest
from board_texts import PICO, board_text, check_text, errors, local, plus

from onsemi_led_sim import Bench
from onsemi_led_sim.machine import Pin
from onsemi_led_tools.board.check import check
from onsemi_led_tools.errors import ToolError

# For each MCU: the pins that every board has free, and those that only some have or that can change the boot.
PINS = {
    "rp2040": ({*range(23), 26, 27, 28}, {23, 24, 25, 29}),
    "rp2350": ({*range(23), 26, 27, 28} - {0, 8, 19}, {0, 8, 19, 23, 24, 25, *range(29, 48)}),
    "esp32": ({4, 13, 14, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33}, {0, 2, 5, 12, 15, 7, 8, 9, 10, 16, 17, 20}),
    "esp32s2": ({*range(1, 19), 21, *range(33, 43)}, {0, 45, 43, 44}),
    "esp32s3": ({1, 2, *range(4, 19), 21, *range(38, 43), 47, 48}, {0, 3, 45, 46, *range(33, 38), 43, 44}),
    "esp32c3": ({0, 1, 3, 4, 5, 6, 7, 10}, {2, 8, 9, 11, 12, 13, 20, 21}),
    "esp32c6": ({0, 1, 2, 3, 6, 7, *range(18, 24)}, {4, 5, 8, 9, 15, 10, 11, 14, 16, 17}),
}


def panel(pwm, stby):
    return {"chip": "NCS29001", "pwm": pwm, "stby": stby}


def remote(cs, clk, chip="NCP5008"):
    return {"chip": chip, "cs": cs, "clk": clk}


def suggested(text):
    (error,) = errors(text)
    return {int(pin) for pin in re.findall(r"\d+", error.rpartition("Use one of")[2])}


@pytest.mark.parametrize("mcu", PINS)
def test_each_pin_is_taken_doubted_or_refused(mcu):
    sure, doubted = set(), set()
    for pin in range(-1, 50):
        try:
            _, found = check_text(board_text(mcu, tv=panel(pin, stby=max(PINS[mcu][0] - {pin}))))
        except ToolError as error:
            assert f"pin {pin}" in str(error)
        else:
            (doubted if found.warnings else sure).add(pin)
    assert (sure, doubted) == PINS[mcu]


@pytest.mark.parametrize(
    ("mcu", "sda", "scl", "words"),
    [
        ("rp2040", 22, 23, "scl: pin 23 is taken by the board's own circuits on a Pico."),
        ("rp2350", 38, 39, "scl: pin 39 exists only on the RP2350B"),
        ("rp2350", 18, 19, "scl: pin 19 is taken by the PSRAM on some RP2350 boards"),
        ("rp2350", 46, 47, "scl: pin 47 exists only on the RP2350B, and is taken by the PSRAM"),
        ("esp32c6", 7, 14, "scl: pin 14 exists only on parts with the flash inside"),
        ("esp32c6", 16, 17, "scl: pin 17 carries the REPL"),
        ("esp32", 22, 20, "scl: pin 20 exists only on ESP32-PICO-V3"),
        ("esp32", 16, 17, "scl: pin 17 is taken by the PSRAM on a WROVER"),
        ("esp32s3", 43, 44, "scl: pin 44 carries the REPL"),
        ("esp32c3", 20, 21, "scl: pin 21 carries the REPL"),
    ],
)
def test_a_doubt_says_what_to_look_for(mcu, sda, scl, words):
    bus = {"id": int(mcu.startswith("rp")), "sda": sda, "scl": scl}
    assert words in check_text(board_text(mcu, bus, duo={"chip": "NCP5608"}))[1].warnings[-1]


@pytest.mark.parametrize("mcu", PINS)
def test_only_sure_pins_that_no_entry_names_are_suggested(mcu):
    *free, stby, cs = sorted(PINS[mcu][0])
    assert suggested(board_text(mcu, tv=panel(99, stby), later=local(cs))) == set(free)


def test_a_suggestion_suits_the_pins_job():
    assert suggested(board_text("esp32s3", lcd=local(99))) == {21, 38, 39, 40, 41, 42, 47, 48}
    for scl in (99, 5):
        bus = {"id": 1, "sda": 2, "scl": scl}
        assert suggested(board_text("rp2350", bus, lcd=local(7))) == {3, 11, 15, 27}


@pytest.mark.parametrize("mcu, pin", [("esp32c6", 12), ("esp32c6", 13), ("esp32s2", 19), ("esp32s2", 20)])
def test_a_light_on_a_usb_pin_is_told_so(mcu, pin):
    assert f"lcd: cs: pin {pin} is taken by USB." in errors(board_text(mcu, lcd=local(pin)))[0]


@pytest.mark.parametrize("mcu", ["esp32s2", "esp32s3"])
def test_pin_26_is_refused_as_the_generic_builds_refuse_it(mcu):
    assert "generic builds refuse it" in errors(board_text(mcu, lcd=local(26)))[0]
    with Bench(mcu=mcu), pytest.raises(ValueError, match="invalid pin"):
        Pin(26)


def test_only_the_shipped_pico2_is_known_to_have_no_psram():
    board, found = check("pico2")
    assert (board.lights["panel"]["pwm"], found.warnings) == (8, [])
    (warning,) = check_text(board.text)[1].warnings
    assert warning.startswith("panel: pwm: pin 8 is taken by the PSRAM")


def test_a_full_board_gets_no_suggestion():
    lights = {f"lcd{cs}": remote(cs, 0) for cs in (1, 3, 4, 5, 6, 7, 10, 99)}
    assert errors(board_text("esp32c3", **lights))[0].endswith("No pin is left that every board has free.")


def test_remote_ncp5008s_share_a_clock():
    board, found = check_text(board_text("esp32", a=remote(4, 2), b=remote(13, 2), c=remote(14, 2, "NCP5009")))
    assert [light["clk"] for light in board.lights.values()] == [2, 2, 2]
    assert len(found.warnings) == 1  # the strapping pin, once


def test_two_ncp5623s_share_an_enable_pin():
    lights = {"a": {"chip": "NCP5623B", "enable": 8}, "b": {"chip": "NCP5623C", "enable": 8}}
    board, found = check_text(board_text("rp2040", {"sda": 4, "scl": 5}, **lights))
    assert [light.wiring["enable"] for light in found.lights.values()] == [8, 8] and not found.warnings
    assert len(Bench(board.lights, i2c=board.buses).models) == 2


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([remote(2, 3)], "cs: pin 2 is used twice, also as cs of lcd"),
        ([remote(3, 6)], "cs: pin 3 is used twice, also as clk of lcd"),
        ([remote(6, 2)], "clk: pin 2 is used twice, also as cs of lcd"),
        ([remote(6, 6)], "clk: pin 6 is used twice, also as cs of more0"),
        ([remote(6, 5)], "clk: pin 5 is used twice, also as scl of I2C"),
        ([{"chip": "NCP5623B", "address": 0x3A, "enable": 3}], "enable: pin 3 is used twice, also as clk of lcd"),
        ([local(3)], "cs: pin 3 is used twice, also as clk of lcd"),
        ([panel(6, stby=9)], "stby: pin 9 is used twice, also as stby of panel"),
    ],
)
def test_nothing_else_is_shared(entries, message):
    assert message in errors(plus(PICO, *entries))[0]


@pytest.mark.parametrize(
    ("pins", "shared"),
    [((0, 16), "channel"), ((15, 31), "channel"), ((32, 40), "channel"), ((39, 47), "channel"), ((32, 41), "slice")],
)
def test_rp2350_pins_that_share_pwm(pins, shared):
    text = board_text("rp2350", a=local(pins[0], freq=200), b=local(pins[1], freq=300))
    assert f"pin {pins[1]} shares its PWM {shared} with pin {pins[0]}" in errors(text)[0]


def test_an_rp2350b_has_24_pwm_channels_at_12_frequencies():
    lights = {f"a{pin}": local(pin, freq=200 + pin // 2) for pin in (*range(16), *range(32, 40))}
    assert len(check_text(board_text("rp2350", **lights))[0].lights) == 24


def test_an_s3_drives_gpio18_low_at_power_up_too():
    warnings = check_text(board_text("esp32s3", lcd=remote(18, 4)))[1].warnings
    assert len(warnings) == 1 and "cs: pin 18 is driven low" in warnings[0]
