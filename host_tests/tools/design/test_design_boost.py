"""The NCS29001's converter. Expected values are worked out here by another route."""

import json
import re
from itertools import accumulate
from math import pi

import pytest
from design_runs import FULL_PANEL, PANEL, UNKNOWNS, design, figures, run
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from onsemi_led_tools.design import ncs29001
from onsemi_led_tools.design.ncs29001.bode import response
from onsemi_led_tools.errors import ToolError


def panel(**options):
    """The calculator without the command line, which is too slow for a sweep."""
    defaults = dict.fromkeys(("inductor", "ripple", "ovp", "fp2", *UNKNOWNS))
    defaults |= dict(vin=24, vout=100, current=0.2, fsw=250e3, vfbp=0.8, inductor_margin=0.25, r_bottom=10e3)
    return ncs29001.design(ncs29001.Request(**defaults | options))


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
    rms = peak * ((rise + fall) * fsw / 3) ** 0.5
    assert rms / 0.75 < sheet["fuse"] <= max(0.1, 2.5 * rms)  # a fuse may carry 75 % of its rating for good


@pytest.mark.parametrize(
    "vin, vout, ovp, volts", [(12, 60, None, 100), (24, 100, None, 200), (80, 240, None, 400), (80, 240, 400, 600)]
)
def test_the_ratings_follow_the_trip(vin, vout, ovp, volts):
    sheet = panel(vin=vin, vout=vout, ovp=ovp)
    trip = 1.2 * (1 + sheet["r_ovp_top"] / sheet["r_ovp_bottom"])
    assert 1.25 * trip <= sheet["voltage_rating"] == volts
    assert sheet["discharge_power"] >= volts**2 / 10e3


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


def test_the_input_capacitor_and_the_heat_in_r_cs_follow_from_the_inductors_current():
    sheet, points = panel(), 10_000
    period, henries = 1 / sheet["fsw"], sheet["inductor"]
    on = sheet["duty"] * period
    times = [period * (point + 0.5) / points for point in range(points)]
    amps = [max(0, 24 * min(time, on) - 76 * max(0, time - on)) / henries for time in times]
    mean = sum(amps) / points
    charge = list(accumulate((each - mean) * period / points for each in amps))
    assert sheet.parts["c_in"].choice.ideal == approx((max(charge) - min(charge)) / 0.24, rel=1e-3)
    heat = sum(each**2 * sheet["r_cs"] for time, each in zip(times, amps, strict=True) if time < on) / points
    assert sheet["r_cs_power"] == approx(heat, rel=1e-3)
    assert mean < sheet.supplies["supply"].current < 1.2 * mean


@pytest.mark.parametrize("fsw, r_bottom, vfbp", [(100e3, 10e3, 0.8), (500e3, 10e3, 0.8), (250e3, 1e3, 3)])
def test_vins_current_has_the_gates_charge_and_the_divider(fsw, r_bottom, vfbp):
    sheet = panel(fsw=fsw, r_bottom=r_bottom, vfbp=vfbp)
    (note,) = [note for note in sheet.notes if "gate charge times the switching frequency" in note]
    allowed_nc, further_nc, further_ma = map(float, re.search(r"(\d+) nC.* (\d+) nC adds ([\d.]+) mA", note).groups())
    divider = 0 if vfbp == 0.8 else vfbp / r_bottom
    assert sheet.supplies["chip_supply"].current == approx(0.005 + allowed_nc * 1e-9 * fsw + divider, rel=0.02)
    assert further_ma == approx(further_nc * 1e-6 * fsw, rel=0.02)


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
    assert set(sheet.needs) == set(whole.meanings) - set(sheet.meanings)
    assert {option for options in sheet.needs.values() for option in options} == {f"--{name}" for name in left_out}
    assert all(sheet.needs.values())
    assert not whole.needs


def test_needs_are_in_both_reports():
    assert design(PANEL)["needs"]["r_comp"] == ["--esr", "--rled", "--gi"]
    assert "--esr --rled --gi  r_comp" in run(PANEL).stdout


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
