"""`onsemi-led design`. Expected values are from the datasheets, or worked out here by another route."""

import ast
import json
import subprocess
import sys
from math import pi

import machine
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

import onsemi_led
from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import check
from onsemi_led_tools.design import app, ncp5008, ncp5608, ncp5623, ncs29001
from onsemi_led_tools.design.ncs29001.bode import response
from onsemi_led_tools.design.values import read
from onsemi_led_tools.errors import ToolError

LCD = "ncp5008 --vbat 3.6 --vload 10.5"
# Where an option is given twice, the last counts.
PANEL = "ncs29001 --vin 24 --vout 100 --current 200mA --fsw 250kHz"
# Made up for the tests: the datasheet has no values for these.
UNKNOWNS = {"esr": 0.05, "rled": 30, "gi": 4, "iramp": 20, "ioff": 5e-6, "rea": 10e6}
FULL_PANEL = PANEL + "".join(f" --{name} {value}" for name, value in UNKNOWNS.items())


def run(command, *more):
    result = CliRunner().invoke(app, [*command.split(), *map(str, more)], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def design(command):
    result = run(command, "--json")
    assert not result.stderr
    return json.loads(result.stdout)


def figures(command):
    """The chosen parts and the results, by name."""
    sheet = design(command)
    return {name: part["chosen"] for name, part in sheet["parts"].items()} | sheet["results"]


def panel(**options):
    """The calculator without the command line, which is too slow for a sweep."""
    defaults = dict.fromkeys(("inductor", "ripple", "ovp", "fp2", *UNKNOWNS))
    defaults |= dict(vin=24, vout=100, current=0.2, fsw=250e3, vfbp=0.8, inductor_margin=0.25, r_bottom=10e3)
    return ncs29001.design(ncs29001.Request(**defaults | options))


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
        (f"{PANEL} --ripple 5", "over 4 V"),
        (f"{PANEL} --esr 1", "alone makes 2.115 V"),
        (f"{PANEL} --ovp 90", "under 100 V"),
        (f"{PANEL} --ovp 101", "may reach 102 V"),
        (f"{PANEL} --ovp 400", "75 mV.*under 384 V"),  # 24 V x 1.2 V / 75 mV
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
        ("ncp5608 --backlight 25mA --flash 100mA", None),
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
        (f"{PANEL} --iramp 20", "Pass --ioff"),
        (f"{FULL_PANEL} --fp2 1k", "not above the zero"),
    ],
)
def test_warnings(command, words):
    warnings = design(command)["warnings"]
    assert any(words in warning for warning in warnings) if words else warnings == []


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


@settings(max_examples=60)
@given(
    vin=st.floats(12, 80),
    share=st.floats(0, 1),
    current=st.floats(0.005, 1),
    fsw=st.floats(100e3, 500e3),
    vfbp=st.just(0.8) | st.floats(0.5, 3),
)
def test_every_boost_keeps_its_limits_and_balances(vin, share, current, fsw, vfbp):
    low, high = max(50, vin + 1), min(240, 5 * vin)
    vout = min(high * (1 - 1e-9), low + share * (high - low))
    sheet = panel(vin=vin, vout=vout, current=current, fsw=fsw, vfbp=vfbp)
    fsw = 13750e3 / (sheet["r_t"] / 1e3 + 5)
    assert 100e3 <= fsw <= 500e3
    volts = 5 * 10e3 / (10e3 + sheet["r_fbp_top"]) if vfbp != 0.8 else 0.8
    assert 0.5 <= volts <= 3
    amps = volts / sheet["r_sense"]
    assert 0.97 * current < amps <= current * (1 + 1e-9)

    peak, henries = sheet["peak_current"], sheet["inductor"]
    rise, fall = henries * peak / vin, henries * peak / (vout - vin)
    assert (rise * fsw, fall * fsw) == approx((sheet["duty"], sheet["diode_duty"]))
    assert vin * peak / 2 * (rise + fall) * fsw == approx(vout * amps)  # power in is power out
    assert (rise + fall) * fsw * (1.1 * 1.2) ** 0.5 < 1  # discontinuous with a fast clock and a large inductor too
    assert 2 < 0.5 / sheet["r_cs"] / peak < 2.5 + 1e-9
    assert (peak - amps) ** 2 / (2 * peak) * fall / sheet["c_out"] <= 0.005 * vout * (1 + 1e-9)
    division = 1 + sheet["r_ovp_top"] / sheet["r_ovp_bottom"]
    assert 1.15 * vout < 1.2 * division < 1.2 * vout * (1 + 1e-9)
    assert vin / division > 0.075


def test_a_whole_design_against_a_worked_example():
    # From 49.9k and 4.02 ohm: 250.46 kHz and 199.0 mA.
    found = figures(f"{FULL_PANEL} --inductor 22uH")
    expected = {
        "l_max": 43.91e-6,  # 0.24^2 x 76 / (2 x 250.46k x 0.199)
        "duty": 0.5379,  # sqrt(2 x 22u x 250.46k x 0.199 x 76) / 24
        "peak_current": 2.343,  # 24 x 0.5379 / (22u x 250.46k)
        "m_ramp": 149.6e3,  # 0.5 / (2.5 x 2.343) = 85.4m, so 86.6m; x 76 / 22u / 2
        "r_sc": 7500,  # 149.6k / 20 = 7479
        "i_ramp_peak": 47.95e-6,  # 5u + 0.5379 x 20 / 250.46k
        "r_cs": 0.0243,  # (0.5 - 7500 x 47.95u) / 5.857 = 23.96m
        "current_limit": 5.776,  # 0.14035 / 24.3m
        "current_limit_from_zero": 2.858,  # (0.5 - 7500 x 5u) / (24.3m + 7500 x 20 x 22u / 24)
        "c_out_eq_12": 1.319e-6,  # 0.199 x (1 - 0.1699) / (0.5 x 250.46k)
        "ripple_esr": 0.1171,
        "c_out": 1.8e-6,  # 0.199 x (1 - 0.1699 / 2)^2 / (0.3829 x 250.46k) = 1.738u
        "ripple_eq_11": 0.3764,  # 0.199 x 0.8301 / (1.8u x 250.46k) + 0.05 x 0.199
        "v_comp": 1.1277,  # 2.343 x 24.3m x 4 + 0.9
        "c_comp": 68e-9,  # 0.7 x 4u x 30m / 1.1277 = 74.5n
        "t_rise": 19.17e-3,
        "r_eq": 31.24,  # 34.02 in parallel with 76 / 0.199
        "f_p": 2826,
        "f_z": 1.768e6,
        "f_rhpz": 148.2e3,
        "r_comp": 825,  # 31.29 x 1.8u / 68n = 828
        "f_z_comp": 2837,
        "c_bw": 1.5e-9,  # 1 / (2 pi x 825 x 125.2k) = 1.54n
        "f_p2": 128.6e3,
        "f_p1": 0.2341,
    }
    assert {name: found[name] for name in expected} == approx(expected, rel=1e-3)


def test_dc_gain_is_the_slope_of_the_large_signal_balance():
    sheet = panel(**UNKNOWNS)

    def control_volts(vout):
        amps = sheet["current"] + (vout - 100) / (30 + sheet["r_sense"])
        peak = (2 * amps * (vout - 24) / (sheet["inductor"] * sheet["fsw"])) ** 0.5  # from the inductor's energy
        return peak * sheet["r_cs"] * 4

    assert sheet["h_0"] == approx(0.002 / (control_volts(100.001) - control_volts(99.999)), rel=1e-5)


def test_the_bode_curve_is_the_output_impedance_with_a_lagging_zero():
    sheet = panel(**UNKNOWNS)
    for hertz in (10, 3e3, 100e3):
        s = 2j * pi * hertz
        impedance = 1 / (1 / sheet["r_eq"] + 1 / (0.05 + 1 / (s * sheet["c_out"])))
        lag = 1 - s * sheet["duty"] / (2 * sheet["fsw"])
        assert response(sheet, hertz) == approx(sheet["h_0"] * impedance / sheet["r_eq"] * lag)


@pytest.mark.parametrize("left_out", [*([name] for name in UNKNOWNS), list(UNKNOWNS)])
def test_what_lacks_a_value_is_listed_and_not_invented(left_out):
    whole = panel(**UNKNOWNS)
    sheet = panel(**{name: value for name, value in UNKNOWNS.items() if name not in left_out})
    assert set(sheet.needs) == {*whole.parts, *whole.results} - {*sheet.parts, *sheet.results}
    assert {option for options in sheet.needs.values() for option in options} == {f"--{name}" for name in left_out}
    assert all(sheet.needs.values())
    assert not whole.needs


def test_needs_are_in_both_reports():
    assert design(PANEL)["needs"]["r_comp"] == ["--esr", "--rled", "--gi"]
    assert "--esr --rled --gi  r_comp" in run(PANEL).stdout


@pytest.mark.parametrize(
    ("command", "chip", "result"),
    [
        (f"{LCD} --current 20mA", "NCP5008", "current"),
        (f"{LCD} --current 2.047mA", "NCP5008", "current"),
        ("ncp5009 --vbat 4.2 --vload 7 --current 75mA --efficiency 85%", "NCP5009", "current"),
        ("ncp5608 --backlight 20mA --flash 50mA", "NCP5608", "backlight_current"),
        ("NCP5608 --backlight 0.3mA --flash 1mA", "NCP5608", "backlight_current"),
        ("ncp5623b --current 7.2mA", "NCP5623B", "white_current"),
        ("ncp5623c --current 37mA", "NCP5623C", "white_current"),
        (PANEL, "NCS29001", "mean_current"),
        (f"{PANEL} --vfbp 3", "NCS29001", "mean_current"),
        (f"{PANEL} --current 0.8mA", "NCS29001", "mean_current"),
        (f"{PANEL} --current 8A", "NCS29001", "mean_current"),
    ],
)
def test_the_entry_passes_check_and_the_driver_gives_the_printed_current(command, chip, result, tmp_path):
    line = run(command).stdout.splitlines()[-1]
    board = tmp_path / "board.py"
    board.write_text(f'MCU = "rp2040"\nI2C = {{"id": 0, "sda": 4, "scl": 5}}\nLIGHTS = {{\n{line}\n}}\n')
    sheet = design(command)
    assert list(check(str(board))[0].lights.values()) == [sheet["entry"]]
    assert sheet["chip"] == chip
    with Bench() as bench:
        driver, model = build(bench, *ast.literal_eval(f"{{{line}}}").values())
        getattr(driver, "backlight", driver).on()
        assert model.ma[0] / 1000 == approx(sheet["results"][result], rel=2e-5)


def build(bench, entry):
    model = bench.add("light", **entry)
    options = {key: value for key, value in entry.items() if key != "chip"}
    if "cs" not in entry and "pwm" not in entry:
        options["i2c"] = machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5))
    return getattr(onsemi_led, entry["chip"])(**options), model


def test_one_ncp5623_led_gives_the_printed_current():
    sheet = design("ncp5623b --current 37mA")
    with Bench() as bench:
        driver, model = build(bench, sheet["entry"])
        driver.color = "red"
        assert model.ma == approx((sheet["results"]["current"] * 1000, 0, 0))


@pytest.mark.parametrize("currents", ["--backlight 30mA --flash 100mA", "--backlight 10mA --flash 12mA"])
def test_torch_and_strobe_keep_to_the_printed_currents(currents):
    sheet = design(f"ncp5608 {currents}")
    with Bench() as bench:
        driver, model = build(bench, sheet["entry"])
        seen = []
        bench._led_watchers.append(lambda _: seen.append(model.ma[4] / 1000))
        driver.flash.on()
        driver.flash.strobe(10)
        assert max(seen) == approx(sheet["results"]["flash_current"])
        driver.backlight.on()
        seen.clear()
        driver.flash.off()
        driver.flash.strobe(10)
        assert max(seen) == approx(sheet["results"]["flash_with_backlight"])


def test_plot_writes_a_new_picture_only(tmp_path):
    picture = tmp_path / "bode.png"
    with pytest.raises(ToolError, match="--plot needs --esr, --rled:"):
        run(f"{PANEL} --gi 4 --plot", picture)
    assert not picture.exists()
    assert json.loads(run(f"{FULL_PANEL} --json --plot", picture).stdout)["chip"] == "NCS29001"
    assert picture.read_bytes().startswith(b"\x89PNG")
    picture.write_bytes(b"mine")
    with pytest.raises(ToolError, match="exists already"):
        run(f"{FULL_PANEL} --plot", picture)
    assert picture.read_bytes() == b"mine"


def test_a_refusal_is_one_line_and_status_1(cli):
    result = cli("design", "ncp5623b", "--current", "30", "--json")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "error: --current 30 A is over 37 mA, the chip's limit for one LED. Did you mean 30mA?\n"


def test_other_commands_do_not_load_the_heavy_libraries():
    code = "import sys, onsemi_led_tools.cli; print({'eseries', 'quantiphy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
