"""The slips that people make in a board file are named, each with its mend."""

import re

import pytest
from board_texts import PICO, check_text, errors

QUOTES, UNIT, PIN_NAME = "is in quotes", "has a unit or prefix", "is a pin's name"
ENTRIES = {
    "I2C": {"id": "0", "sda": "4", "scl": "5"},
    "rgb": {"chip": '"NCP5623B"'},
    "duo": {"chip": '"NCP5608"'},
    "lcd": {"chip": '"NCP5009"', "cs": "2", "clk": "3", "v_bat": "3.6", "v_load": "10.5"},
    "keys": {"chip": '"NCP5008Local"', "cs": "6"},
    "panel": {"chip": '"NCS29001"', "pwm": "8", "stby": "9", "r_sense": "4"},
}


def board(label, key, written):
    """A board with every chip, in which one value is written just so."""
    entries = ENTRIES | {label: ENTRIES[label] | {key: written}}
    texts = {name: "{%s}" % ", ".join('"%s": %s' % item for item in entry.items()) for name, entry in entries.items()}
    bus = texts.pop("I2C")
    lights = "".join(f'    "{name}": {text},\n' for name, text in texts.items())
    return f'MCU = "rp2040"\nI2C = {bus}\nLIGHTS = {{\n{lights}}}\n'


@pytest.mark.parametrize(
    "label, key, written, slip, mend",
    [
        ("rgb", "address", '"0x38"', QUOTES, "0x38"),
        ("duo", "address", '"0X39"', QUOTES, "0x39"),
        ("duo", "address", '"57"', QUOTES, "0x39"),
        ("rgb", "address", '"38"', "is in quotes, and lacks its 0x", "0x38"),
        ("rgb", "address", "38h", "lacks its 0x", "0x38"),
        ("rgb", "address", "3A", "lacks its 0x", "0x3a"),
        ("rgb", "r_set", '"48000"', QUOTES, "48_000"),
        ("rgb", "bus", '"0"', QUOTES, "0"),
        ("rgb", "max_ma", '"None"', QUOTES, "None"),
        ("duo", "backlight_leds", '" 3"', QUOTES, "3"),
        ("duo", "max_ma", '"20"', QUOTES, "20"),
        ("lcd", "efficiency", '"0.75"', QUOTES, "0.75"),
        ("I2C", "id", '"0"', QUOTES, "0"),
        ("I2C", "freq", '"100_000"', QUOTES, "100_000"),
        ("I2C", "sda", '"4"', QUOTES, "4"),
        ("I2C", "sda", "04", "starts with a 0", "4"),
        ("I2C", "id", '"I2C0"', "is a bus's name", "0"),
        ("rgb", "r_set", '"48k"', UNIT, "48_000"),
        ("rgb", "r_set", '"47.5 k\N{OHM SIGN}"', UNIT, "47_500"),
        ("rgb", "r_set", "48K", UNIT, "48_000"),
        ("rgb", "max_total_ma", '"55 MA"', UNIT, "55"),
        ("duo", "r_flash", '"6k8"', UNIT, "6_800"),
        ("duo", "r_backlight", "6k8", UNIT, "6_800"),
        ("duo", "torch_ma", "20 mA", UNIT, "20"),
        ("duo", "flash_ma", '"0.08A"', UNIT, "80"),
        ("duo", "max_strobe_ms", '"250ms"', UNIT, "250"),
        ("duo", "max_strobe_ms", '"1 s"', UNIT, "1_000"),
        ("lcd", "r_ref", '"0.1M"', UNIT, "100_000"),
        ("lcd", "v_bat", '"3V3"', UNIT, "3.3"),
        ("lcd", "v_load", "10.5V", UNIT, "10.5"),
        ("keys", "freq", '"1kHz"', UNIT, "1_000"),
        ("panel", "r_sense", '"4R7"', UNIT, "4.7"),
        ("panel", "v_fbp", '"800mV"', UNIT, "0.8"),
        ("panel", "max_duty", '"90%"', UNIT, "0.9"),
        ("panel", "max_duty", "90 %", UNIT, "0.9"),
        ("I2C", "freq", '"400kHz"', UNIT, "400_000"),
        ("I2C", "sda", '"GP4"', PIN_NAME, "4"),
        ("I2C", "scl", "GP5", PIN_NAME, "5"),
        ("rgb", "enable", '"gpio10"', PIN_NAME, "10"),
        ("lcd", "cs", '"GPIO 02"', PIN_NAME, "2"),
        ("lcd", "clk", "Pin(3, Pin.OUT)", PIN_NAME, "3"),
        ("keys", "cs", '"IO6"', PIN_NAME, "6"),
        ("panel", "pwm", "board.GP8", PIN_NAME, "8"),
        ("panel", "stby", '"GPIO_NUM_9"', PIN_NAME, "9"),
    ],
)
def test_a_slip_is_named_and_its_mend_works(label, key, written, slip, mend):
    (error,) = errors(board(label, key, written))
    assert f"{key}: {written} {slip}" in error
    assert re.search(rf"(Write|:) {re.escape(mend)}(\.$|, or)", error)
    assert check_text(board(label, key, mend))[1].warnings == []


@pytest.mark.parametrize(
    "label, key, written, words",
    [
        ("lcd", "cs", '"D4"', "Write the pin's GPIO number"),
        ("lcd", "v_bat", '"3,6"', "is text. Write a plain number in volts"),
        ("rgb", "r_set", '"48 mA"', "is text. Write a plain number in ohms"),
        ("rgb", "r_set", '""', "is text"),
        ("rgb", "r_set", r'"4\n8"', r'"4\n8" is text'),
        ("rgb", "r_set", '"%s"' % ("9" * 5000), "is text"),
        ("rgb", "address", '"0x70"', "Write 0x38 (the 7-bit form of 0x70)"),
        ("rgb", "balance", '(1, "60%", 1)', "as a fraction: 0.6."),
        ("rgb", "balance", '"1, 0.6, 0.8"', "Write three fractions"),
        ("rgb", "r_set", "R1", "line 4: a board file is data only"),
        ("rgb", "r_set", "RSET", "line 4: a board file is data only"),
    ],
    ids=lambda value: value[:20],
)
def test_no_value_is_guessed(label, key, written, words):
    (error,) = errors(board(label, key, written))
    assert words in error


@pytest.mark.parametrize(
    "written, words",
    [
        ("9" * 60_000 + "k", "write numbers as 48_000"),
        ('"%sk"' % ("9" * 60_000), "is text. Write"),
        ("9" * 400, "far too large"),
        ("9" * 9000, "far too large"),
        ("0x" + "f" * 9000, "far too large"),
        ("(-0b" + "1" * 60_000 + ", 1)", "far too large"),
        ("{0o" + "7" * 9000 + ": 1}", "far too large"),
    ],
    ids=lambda value: value[:8],
)
@pytest.mark.parametrize("key", ["r_set", "enable", "address", "balance"])
def test_a_huge_number_gets_a_short_refusal(key, written, words):
    (error,) = errors(board("rgb", key, written))
    assert words in error and len(error) < 700


def test_every_slip_in_an_entry_is_named_at_once():
    sda, scl = errors(PICO.replace('"sda": 4, "scl": 5', '"sda": "GP4", "scl": "GP5"'))
    assert sda.endswith("""board.py: I2C: sda: "GP4" is a pin's name. Write its number alone: 4.""")
    assert scl.endswith("""board.py: I2C: scl: "GP5" is a pin's name. Write its number alone: 5.""")


@pytest.mark.parametrize(
    "label, written, means, mend",
    [
        ("rgb", "38", "0x26", "0x38"),
        ("duo", "39", "0x27", "0x39"),
        ("rgb", "40", "0x28", "0x40"),
        ("duo", "72", "0x48", "0x39 (the 7-bit form of 0x72)"),
    ],
)
def test_an_address_without_its_0x_still_opens_with_a_warning(label, written, means, mend):
    checked, found = check_text(board(label, "address", written))
    assert checked.lights[label]["address"] == int(written)
    remedy = f"Write {mend}, or {means} if you do mean that."
    assert found.warnings == [f"{label}: address: {written} has no 0x, so it means {means}. {remedy}"]


@pytest.mark.parametrize("written", ["0x26", "56", "0b0100110", "9", "100"])
def test_an_address_that_can_mean_only_itself_gets_no_warning(written):
    assert check_text(board("rgb", "address", written))[1].warnings == []


@pytest.mark.parametrize(
    "name, text, line",
    [
        ("MCU", PICO.replace('"rp2040"', '"rp2040",'), 2),
        ("I2C", PICO.replace("400_000}", "400_000},  # the bus"), 3),
        ("I2C", re.sub("I2C = (.*)", r"I2C = [\1],", PICO), 3),
        ("LIGHTS", PICO.rstrip() + ",\n", 9),
    ],
    ids=["MCU", "I2C", "a list of buses", "LIGHTS"],
)
def test_a_stray_comma(name, text, line):
    (error,) = errors(text)
    assert error.endswith(f"line {line}: the comma after {name}'s value makes it a tuple. Remove that comma.")


def test_a_chip_on_a_dac_is_told_how_to_be_listed():
    assert "list NCP5008Local" in "".join(errors(board("keys", "chip", '"NCP5008Dac"')))
