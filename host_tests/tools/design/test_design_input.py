"""What `onsemi-led design` reads, refuses and warns of. The limits are from the datasheets."""

import re
import subprocess
import sys

import pytest
from design_runs import FULL_PANEL, LCD, PANEL, design, run

from onsemi_led_tools.design.values import read
from onsemi_led_tools.errors import ToolError


@pytest.mark.parametrize(
    ("unit", "value", "spellings"),
    [
        ("A", 0.03, ["30mA", "30 mA", "30ma", "30m", "0.03", ".03A", "3e-2", "30000uA"]),
        ("ohm", 48e3, ["48k", "48K", "48_000", "48kohm", "48 k\u03a9", "48k\u2126", "48kOhms"]),
        ("ohm", 4700, ["4k7", "4K7", "4k7ohm"]),
        ("ohm", 0.47, ["R47", "0R47", "470m", "0.47R"]),
        ("ohm", 2.2e6, ["2M2", "2.2M"]),
        ("V", 3.3, ["3V3", "3v3", "3.3V", "3300mV"]),
        ("H", 22e-6, ["22uH", "22\u00b5H", "22\u03bcH", "22u"]),
        ("Hz", 250e3, ["250kHz", "250KHz", "250khz", "0.25MHz", "250e3"]),
        ("%", 0.25, ["25%", "25 %", "0.25"]),
        ("A/s", 20, ["20", "20A/s", "20mA/ms", "20\u00b5A/\u00b5s"]),
    ],
)
def test_values_are_read_as_engineers_type_them(unit, value, spellings):
    assert [read("--x", text, unit) for text in spellings] == [value] * len(spellings)


@pytest.mark.parametrize(
    "text", ["", "k", "nan", "inf", "1e999", "0", "-30mA", "30mV", "3V3", "4,7m", "30mAh", "1e3m", "1.2.3", "30%"]
)
def test_what_is_no_current_is_refused(text):
    with pytest.raises(ToolError, match="^--current (takes a value such as 30mA|must be finite and above 0)"):
        read("--current", text, "A")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{LCD} --current 30", "over 53.2 mA.*Did you mean 30mA"),  # 65 uA x 746 x 4 x 3.6 / 10.5 x 0.8
        (f"{LCD} --current 2mA", "under 2.047 mA.*2.5 to 65 uA"),
        (f"{LCD} --vbat 6 --vload 7 --current 76mA", "over 75 mA, the chip's limit for the load.$"),
        (f"{LCD} --current 20mA --vbat 6.1", "over 6 V"),
        (f"{LCD} --current 20mA --vbat 2.6", "under 2.7 V"),
        (f"{LCD} --current 20mA --vload 15.1", "over 15 V, the chip's output limit.$"),
        (f"{LCD} --current 20mA --vload 3", "cannot step down"),
        (f"{LCD} --current 20mA --efficiency 80", "Did you mean 80%"),
        ("ncp5608 --backlight 30.001mA --flash 50mA", "30.001 mA is over 30 mA"),
        ("ncp5608 --backlight 20mA --flash 101mA", "over 100 mA"),
        ("ncp5608 --backlight 20mA --flash 0.9mA", "under 1 mA.*600 kohm"),
        ("ncp5623b --current 38mA", "over 37 mA, the chip's limit for one LED.$"),
        ("ncp5623b --current 7mA", "under 7.2 mA.*200 kohm"),
        (f"{PANEL} --vin 8", "under 8.5 V"),
        (f"{PANEL} --vin 81", "over 80 V"),
        (f"{PANEL} --vout 121", "over 120 V.*5 times --vin.$"),
        (f"{PANEL} --vout 49", "under 50 V"),
        (f"{PANEL} --vin 60 --vout 241", "over 240 V"),
        (f"{PANEL} --vin 60 --vout 60", "cannot step down"),
        (f"{PANEL} --fsw 250", "under 100 kHz.*Did you mean 250kHz"),
        (f"{PANEL} --fsw 501k", "over 500 kHz"),
        (f"{PANEL} --current 200", "Did you mean 200mA"),
        (f"{PANEL} --current 30 --vfbp 3", "Did you mean 30mA"),
        (f"{PANEL} --vfbp 3V3", "over 3 V"),
        (f"{PANEL} --vfbp 0.4", "under 500 mV"),
        (f"{PANEL} --inductor 47uH", "over 43.91 uH.*discontinuous"),
        (f"{PANEL} --inductor 22", "Did you mean 22uH"),
        (f"{PANEL} --inductor 22mH", "Did you mean 22uH"),
        (f"{PANEL} --inductor 22nH", "Did you mean 22uH"),
        (f"{PANEL} --vin 12 --vout 60 --current 0.5 --inductor 27uH", r"over 7.761 uH.*\(eq. 1\).$"),
        (f"{PANEL} --inductor 1mH", r"\(eq. 1\).$"),
        (f"{PANEL} --ripple 5", "over 4 V.*accuracy.$"),
        (f"{PANEL} --ripple 500", "Did you mean 500mV"),
        ("ncp5608 --backlight 400mA", "one backlight LED.$"),
        (f"{PANEL} --esr 1", "alone makes 2.115 V"),
        (f"{PANEL} --ovp 90", "under 100 V"),
        (f"{PANEL} --ovp 101", "may reach 102 V"),
        (f"{PANEL} --ovp 400", "75 mV.*under 384 V"),  # 24 V x 1.2 V / 75 mV
        (f"{PANEL} --vin 80 --vout 240 --ovp 850", "hand-held meter.*800 V or less"),
        (f"{PANEL} --iramp 1 --ioff 100uA", "ramp alone.*500 mV"),
        (f"{PANEL} --rea 10m", "Did you mean 10Mohm"),
    ],
)
def test_a_refusal_names_the_limit(command, words):
    with pytest.raises(ToolError, match=words):
        run(command)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{LCD} --current 20mA --vbat 4.7", None),
        (f"{LCD} --current 20mA --vbat 4.8", "3.3 V logic cannot drive"),
        (f"{LCD} --current 20mA --vbat 3", None),
        (f"{LCD} --current 20mA --vbat 2.8", "0.3 V above the supply"),
        ("ncp5008 --current 20mA --vbat 4.2 --vload 4.2", "may conduct with the chip off.* 6 V or more"),
        ("ncp5009 --current 20mA --vbat 4.2 --vload 5.5", "may conduct with the chip off"),
        ("ncp5008 --current 20mA --vbat 4.2 --vload 6", None),
        ("ncp5608 --backlight 25mA --flash 100mA", None),
        ("ncp5608 --backlight 30mA", None),
        ("ncp5608 --backlight 30mA --flash 100mA", "500 mA"),
        ("ncp5623b --current 25mA", None),
        ("ncp5623b --current 30mA", "75 mA"),
        (f"{PANEL} --vin 18 --vout 80", None),
        (PANEL, "VIN pin"),
        (f"{PANEL} --vin 8.5 --vout 42.5", "50 to 80 V out"),
        (f"{PANEL} --vin 12 --vout 60 --current 2", "W of LEDs"),
        (f"{PANEL} --inductor 43uH", "turns continuous"),
        (f"{PANEL} --vin 12 --vout 60 --ovp 185", "diode's drop"),
        (f"{PANEL} --vin 60 --vout 240", "string open"),
        (f"{PANEL} --vin 60 --vout 240 --ovp 400", "must be rated for 600 V"),
        (f"{PANEL} --iramp 20", "Pass --ioff"),
        (f"{FULL_PANEL} --fp2 1k", "not above the zero"),
    ],
)
def test_warnings(command, words):
    warnings = design(command)["warnings"]
    assert any(re.search(words, warning) for warning in warnings) if words else warnings == []


def test_a_refusal_is_one_line_and_status_1(cli):
    result = cli("design", "ncp5623b", "--current", "30", "--json")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "error: --current 30 A is over 37 mA, the chip's limit for one LED. Did you mean 30mA?\n"


def test_other_commands_do_not_load_the_heavy_libraries():
    code = "import sys, onsemi_led_tools.cli; print({'eseries', 'quantiphy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
