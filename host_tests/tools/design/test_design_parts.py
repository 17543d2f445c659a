"""Standard values and step tables, against the datasheets."""

import re

import pytest
from design_runs import FULL_PANEL, LCD, PANEL, design, run
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from onsemi_led_tools.design import ncp5008, ncp5608, ncp5623


@pytest.mark.parametrize(
    ("command", "name", "ideal", "chosen"),
    [
        ("ncp5608 --backlight 30mA --flash 100mA", "r_backlight", 6e3, 6.04e3),
        ("ncp5608 --backlight 30mA --flash 100mA", "r_flash", 6e3, 6.04e3),
        ("ncp5608 --backlight 0.5mA --flash 1mA", "r_backlight", 360e3, 365e3),
        ("ncp5608 --backlight 0.5mA --flash 1mA", "r_flash", 600e3, 600e3),
        ("ncp5608 --backlight 18mA --flash 60mA", "r_flash", 10e3, 10e3),
        ("ncp5623b --current 30mA", "r_set", 48e3, 48.7e3),
        ("ncp5623b --current 7.2mA", "r_set", 200e3, 200e3),
        ("ncp5623b --current 37mA", "r_set", 38_919, 39.2e3),
        (f"{LCD} --current 20mA", "r_ref", 50_745, 51.1e3),  # 1.24 V x 746 x 4 x 3.6 / 10.5 x 0.8 / 20 mA
        (PANEL, "r_t", 50e3, 49.9e3),
        (f"{PANEL} --fsw 100k", "r_t", 132.5e3, 130e3),  # 133k is nearer, and would give 99.6 kHz
        (f"{PANEL} --fsw 500k", "r_t", 22.5e3, 22.6e3),
        (PANEL, "r_sense", 4, 4.02),
        (f"{PANEL} --vfbp 0.5", "r_fbp_top", 90e3, 88.7e3),  # 90.9k is nearer, and would give 0.496 V
        (f"{PANEL} --vfbp 3", "r_fbp_top", 6667, 6810),  # 6.65k is nearer, and would give 3.003 V
        (f"{PANEL} --ovp 121.2 --r-bottom 4k7", "r_ovp_top", 470e3, 464e3),
    ],
)
def test_ideal_and_chosen(command, name, ideal, chosen):
    part = design(command)["parts"][name]
    assert (part["ideal"], part["chosen"]) == (approx(ideal, rel=1e-4), chosen)


def test_two_resistors_stand_in_where_no_single_one_is_safe():
    assert "10 kohm + 590 kohm" in run("ncp5608 --backlight 20mA --flash 1mA").stdout
    assert 487e3 < sum(design(f"{LCD} --current 2.047mA")["parts"]["r_ref"]["in_series"]) <= 496e3


@settings(max_examples=50)
@given(st.floats(0, 1))
def test_rounding_gives_no_more_current_and_stays_in_range(share):
    for calculate, name, volts, least, most, max_ohms in (
        (lambda amps: ncp5008.design("NCP5008", amps, 4, 12.8, 0.8), "r_ref", 925.04, 1.865e-3, 0.0484, 496e3),
        (lambda amps: ncp5608.design(amps, 0.1), "r_backlight", 180, 0.3e-3, 0.03, 600e3),
        (lambda amps: ncp5608.design(0.03, amps), "r_flash", 600, 1e-3, 0.1, 600e3),
        (lambda amps: ncp5623.design("NCP5623B", amps), "r_set", 1440, 7.2e-3, 0.037, 200e3),
    ):
        amps = min(most, least * (most / least) ** share)
        ohms = calculate(amps)[name]
        assert 0.97 * amps < volts / ohms <= amps * (1 + 1e-9)
        assert ohms <= max_ohms


def test_ncp5008_steps():
    steps = design(f"{LCD} --current 20mA")["steps"]
    k_iref = 746 * 1.24 / 51.1e3
    assert [row["peak_current"] for row in steps] == approx([k_iref * k for k in (1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5)])
    # Power out is 80 % of power in, where the inductor swings between half a step and the peak.
    for row in steps:
        assert row["current"] * 10.5 == approx(0.8 * 3.6 * (row["peak_current"] + k_iref / 2) / 2)


def test_ncp5623_steps_follow_table_3():
    sheet = design("ncp5623b --current 27.6mA")
    to_table = 11.5e-6 / (0.6 / 52.3e3) * 1000  # the table is for 11.5 uA
    steps = {row["step"]: row["current"] * to_table for row in sheet["steps"]}
    assert list(steps) == list(range(1, 31))
    assert [steps[step] for step in (1, 16, 25, 29, 30)] == approx([0.92, 1.84, 4.60, 13.80, 27.60])


@pytest.mark.parametrize(
    ("command", "capacitors", "supplies"),
    [
        (f"{LCD} --current 20mA", {"Vbat to ground": "10 uF", "the output to ground": "2.2 uF"}, ["3.6 V"]),
        (
            "ncp5608 --backlight 20mA",
            {"PVBAT to ground": "10 uF", "AVbat to ground": "1 uF", "VOUT to ground": "4.7 uF"}
            | {f"C{number}P to C{number}N": "1 uF" for number in (1, 2, 3)},
            ["3 to 4.7 V"],  # where a 3.3 V pin is a high, and at most 0.3 V over the supply
        ),
        (
            "ncp5623b --current 20mA",
            {"VBAT to ground": "1 uF", "VOUT to ground": "1 uF", "C1P to C1N": "220 nF"},
            ["3 to 5.5 V"],
        ),
        (PANEL, {"VIN to ground": "1 uF", "VREF to ground": "1 uF"}, ["24 V", "8.5 to 18 V"]),
        (f"{PANEL} --vin 18 --vout 80", {"VIN to ground": "1 uF", "VREF to ground": "1 uF"}, ["18 V"]),
    ],
)
def test_the_report_lists_the_datasheets_capacitors_and_the_supplies(command, capacitors, supplies):
    text = run(command).stdout
    found = re.findall(r"^C\d +c_\w+\*? +[^,\n]+, ([\d.]+ [nu]F).*  (\S.*)$", text, re.MULTILINE)
    assert capacitors.items() <= {place: value for value, place in found}.items()
    assert len(found) == len(capacitors) + 2 * command.startswith("ncs29001")  # whose c_in and c_out are worked out
    assert re.findall(r"^\w*supply +(.*? V) ", text, re.MULTILINE) == supplies


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("ncp5623b --current 20mA", "Other projects report that this chip is discontinued"),
        ("ncp5623c --current 20mA", "Other projects report that this chip is discontinued"),
        ("--help", "discontinued"),
        ("ncp5608 --backlight 20mA", "four times these currents. Measure once"),
        ("ncp5608 --backlight 30mA --flash 100mA", "short flashes only.* 169 degrees C"),  # 25 + 0.5 A x 1.8 V x 160
        ("ncp5608 --backlight 18mA --flash 30mA", "higher.\nLeft on.* 80 degrees C"),  # 192 mA, which may stay on
        (PANEL, r"F1 +fuse\* +time-lag fuse, 2 A, 24 V DC"),
        (PANEL, "USB isolator, 200 V"),
        (f"{PANEL} --vin 60 --vout 240", "discharge resistor, 10 kohm, 400 V, 20 W"),
        (PANEL, "holds only for a supply of 24 V"),
        (PANEL, "in the full datasheet first"),
    ],
)
def test_the_report_says_what_can_hurt_or_waste_an_order(command, words):
    assert re.search(words, run(command).stdout)


def test_json_describes_a_worked_out_part_like_any_other():
    sheet = design(PANEL)
    assert sheet["parts"]["r_sense"] == {
        "reference": "R1",
        "kind": "resistor",
        "place": "FBN to ground",
        "rating": "159 mW",  # 0.8 V squared over 4.02 ohm
        "ideal": 4,
        "chosen": 4.02,
        "unit": "ohm",
        "in_series": [],
    }
    assert set(sheet["other_parts"]["r_comp"]) == {"reference", "kind", "place", "rating", "value", "unit", "optional"}


def test_an_option_changes_no_other_parts_reference():
    plain, full = (design(command) for command in (PANEL, f"{FULL_PANEL} --vfbp 2"))
    for name, part in (plain["parts"] | plain["other_parts"]).items():
        assert part["reference"] == (full["parts"] | full["other_parts"])[name]["reference"]


def test_an_ncp5608_without_a_flash_keeps_ireffl_in_its_range():
    sheet = design("ncp5608 --backlight 20mA")
    assert 1e-6 <= 0.6 / sheet["parts"]["r_flash"]["chosen"] < 1.03e-6
    assert sheet["results"]["total_current"] == approx(4 * 180 / 9090)
    assert not [name for name in sheet["results"] if "flash" in name]
