import machine
import pytest
from pytest import approx

from onsemi_led import NCP5008, NCP5008Local
from rigs import Rig


@pytest.mark.parametrize("ref_ua, step, peak_ma", [(2.5, 1, 2.8), (65, 7, 364)])
def test_the_datasheets_range(bench, ref_ua, step, peak_ma):
    rig = Rig(bench, "ncp5008", r_ref=1.24e6 / ref_ua)
    rig.light.step = step
    assert rig.light.peak_ma == approx(peak_ma, rel=1e-3) == rig.model.peak_ma


@pytest.mark.parametrize("step, factor", list(enumerate([0, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5])))
def test_table_1(bench, step, factor):
    rig = Rig(bench, "ncp5008")
    rig.light.step = step
    assert (rig.model.step, rig.light.step) == (step, step)
    assert rig.light.peak_ma == approx(1.24 / 30 * 746 * factor)
    assert bench.circuit.wire(2).duty == bench.circuit.wire(21).duty == 1


def test_the_old_level_holds_until_the_frame_ends(bench):
    rig = Rig(bench, "ncp5008")
    rig.light.step = 2
    seen = rig.record()
    rig.light.step = 6
    assert seen == [rig.model.ma]


def test_without_both_voltages_the_current_is_unknown(bench):
    light = NCP5008(machine.Pin(2), machine.Pin(3), v_bat=3.6)
    light.on()
    assert light.current_ma is None and "231.3 mA peak" in repr(light)
    with pytest.raises(ValueError, match="v_bat and v_load"):
        light.current_ma = 10


def test_the_load_stays_within_75_ma(bench):
    rig = Rig(bench, "ncp5008", r_ref=20_000, v_bat=5, v_load=7)
    rig.light.on()
    assert rig.model.step == 4  # 13.2 mA x (step + 1)
    with pytest.raises(ValueError, match="step.*0 to 4"):
        rig.light.step = 5


@pytest.mark.parametrize("pulses", range(9))
def test_the_constructor_never_latches_half_a_frame_that_it_finds(bench, pulses):
    rig = Rig(bench, "ncp5008")
    bench.soft_reset()
    machine.Pin(2).value(0)
    for level in (0, 1) * pulses:
        machine.Pin(21).value(level)
    seen = rig.record()
    rig.build()
    assert seen == [(0,)]


def test_the_constructor_waits_out_the_power_on_reset(bench):
    rig = Rig(bench, "ncp5008")
    bench.soft_reset()
    rig.model.power_cycle()
    rig.build()
    assert rig.model.standby


def test_photo_current_lowers_both_figures_but_lifts_no_limit(bench):
    rig = Rig(bench, "ncp5009", max_ma=22)
    rig.light.photo_ua = rig.model.photo_ua = 20
    rig.light.on()
    assert rig.light.peak_ma == approx((1240 / 30 - 20) * 0.746 * 4.5)
    assert (rig.light.photo_ua, rig.light.current_ma) == (20, approx(rig.ma))
    rig.light.photo_ua = 65
    assert rig.light.peak_ma == rig.light.current_ma == 0
    assert not hasattr(NCP5008, "photo_ua")


def test_in_local_mode_low_is_on(any_port):
    light = NCP5008Local(0)
    cs = any_port.circuit.wire(0)
    assert (cs.duty, light.peak_ma) == (1, 0)
    light.on()
    assert (cs.duty, light.peak_ma) == (0, approx(1.24 / 30 * 746))
    light.off()
    assert (cs.duty, cs.freq) == (1, 0)


@pytest.mark.parametrize("freq", [50, 200, 333, 1000, 5000])
def test_the_dimmest_local_pulse_just_outlasts_the_settling_time(any_port, freq):
    rig = Rig(any_port, "local", freq=freq)
    rig.light.nudge(1e-9)
    assert 100 <= rig.model.duty / freq * 1e6 < 104


def test_deinit_leaves_the_other_pin_of_an_rp2_slice_running(bench):
    rig = Rig(bench, "local")
    rig.light.brightness = 0.5
    machine.PWM(machine.Pin(1), freq=200, duty_u16=20_000)
    rig.light.deinit()
    assert bench.circuit.wire(1).freq == 200
