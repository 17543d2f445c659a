import re
from pathlib import Path

import machine
import pytest
from pytest import approx

from onsemi_led import NCS29001
from onsemi_led_sim import Bench
from rigs import Rig


@pytest.mark.parametrize("duty", [0.03, 0.3, 0.5, 0.95])
@pytest.mark.parametrize("freq", [100, 500])
def test_duty_reaches_the_pin_inside_the_window(any_port, duty, freq):
    rig = Rig(any_port, "panel", freq=freq)
    rig.light.duty = duty
    assert 0.03 <= rig.model.duty <= 0.95
    assert (rig.model.duty, rig.light.duty) == approx((duty, duty), abs=2e-4)
    assert any_port.circuit.wire(12).freq == freq


@pytest.mark.parametrize("duty, max_duty", [(0.029, 0.95), (0.96, 0.95), (1, 0.95), (0.97, 1), (0.6, 0.5), (50, 1)])
def test_a_duty_outside_the_window_is_refused(bench, duty, max_duty):
    rig = Rig(bench, "panel", max_duty=max_duty)
    with pytest.raises(ValueError, match="duty"):
        rig.light.duty = duty
    assert rig.model.standby


def test_max_duty_of_one_adds_a_static_high_and_nothing_between(any_port):
    rig = Rig(any_port, "panel", max_duty=1.0)
    duties = set()
    for brightness in [n / 1000 for n in range(970, 1001)] + [0.5, 1]:
        rig.light.brightness = brightness
        duties.add(rig.model.duty)
    assert [duty for duty in duties if duty > 0.95] == [1]
    rig.light.current_ma = 99
    assert rig.light.duty == approx(0.95, abs=1e-3)
    rig.light.duty = 1
    assert rig.ma == approx(100)


@pytest.mark.parametrize("v_fbp, r_sense, string_ma", [(0.8, 4, 200), (0.5, 10, 50), (3, 15, 200)])
def test_the_string_current_is_v_fbp_over_r_sense(bench, v_fbp, r_sense, string_ma):
    rig = Rig(bench, "panel", v_fbp=v_fbp, r_sense=r_sense)
    rig.light.duty = 0.5
    assert rig.light.current_ma == approx(string_ma / 2)


def test_without_r_sense_or_vref_their_figures_are_none(bench):
    light = NCS29001(8, 9)
    assert (light.current_ma, light.fault) == (None, None)


@pytest.mark.parametrize("pause_ms, wait_ms", [(0, 50), (30.7, 19.3), (200, 0), (7 * 86_400_000, 0)])
def test_standby_lasts_50_ms_and_little_longer(bench, pause_ms, wait_ms):
    rig = Rig(bench, "panel")
    rig.light.on()
    rig.light.off()
    bench.advance(pause_ms)
    began = bench.now_ms
    rig.light.on()
    assert wait_ms <= bench.now_ms - began < wait_ms + 7


def test_a_fault_shows_and_only_restart_clears_it(bench):
    rig = Rig(bench, "panel")
    rig.build(vref=rig.model.vref)
    light = rig.light
    assert light.fault is False
    light.duty = 0.4
    assert light.fault is False
    rig.model.trip()
    light.duty = 0.5
    light.refresh()
    light.pulse(200)
    bench.advance(500)
    light.duty = 0.5
    assert (light.fault, rig.model.starts, rig.ma) == (True, 1, 0)
    assert "fault" in repr(light) and "mA" not in repr(light)
    light.restart()
    assert "fault" not in repr(light)
    assert (light.fault, rig.model.starts, rig.ma) == (False, 2, approx(50, abs=0.01))


@pytest.mark.parametrize("version", [(1, 25), (1, 29)])
@pytest.mark.parametrize("mcu, pin", [("rp2040", 26), ("esp32", 34), ("esp32s3", 1), ("esp32c3", 3)])
def test_the_manuals_vref_function_sees_a_latch_on_each_port(mcu, pin, version):
    page = (Path(__file__).parents[2] / "docs/ncs29001.md").read_text(encoding="utf-8")
    program = re.search(r"## Detecting a fault.*?```python\n(.*?)```", page, re.DOTALL)[1]
    pwm, stby = (32, 33) if mcu == "esp32" else (6, 7)
    with Bench({"panel": {"chip": "NCS29001", "pwm": pwm, "stby": stby}}, mcu=mcu, version=version) as bench:
        bench.set_voltage(pin, lambda: bench["panel"].vref() / 3)
        names = {}
        exec(re.sub(r"(ADC_PIN = ).*", rf"\g<1>{pwm}, {stby}, {pin}", program), names)
        names["panel"].on()
        assert names["panel"].fault is False
        bench["panel"].trip()
        assert names["panel"].fault is True


@pytest.mark.parametrize("version", [(1, 25), (1, 27)])
def test_a_function_that_takes_an_esp32s_full_scale_for_3_3_volts_misses_the_latch(version):
    with Bench(mcu="esp32c3", version=version) as bench:
        rig, adc = Rig(bench, "panel"), machine.ADC(3)
        bench.set_voltage(3, lambda: rig.model.vref() / 2)
        rig.build(vref=lambda: adc.read_u16() / 65535 * 6.6)
        rig.light.on()
        rig.model.trip()
        assert rig.light.fault is False


def test_restart_does_not_light_a_panel_that_is_off(bench):
    rig = Rig(bench, "panel")
    rig.light.restart()
    assert rig.model.starts == 0


def test_effects_pass_through_dark_without_a_soft_start(any_port):
    rig = Rig(any_port, "panel")
    rig.light.blink(100, n=5)
    rig.light.wait()
    assert (rig.model.starts, rig.model.standby) == (1, True)


def test_a_short_blink_waits_for_the_standby_to_end(bench):
    rig = Rig(bench, "panel")
    seen = rig.record()
    rig.light.blink(50, n=1)
    rig.light.wait()
    assert max(seen) == approx((95,), abs=0.1)


def test_stop_in_a_dark_phase_enters_standby(bench):
    rig = Rig(bench, "panel")
    bench.advance(60)
    rig.light.blink(100)
    bench.advance(150)
    assert not rig.model.standby
    rig.light.stop()
    assert rig.model.standby


@pytest.mark.parametrize("max_duty", [0.03, 0.0301, 0.0303, 0.031, 0.25, 0.5, 0.9499, 0.95])
def test_any_max_duty_lights_within_the_models_rules(any_port, max_duty):
    rig = Rig(any_port, "panel", max_duty=max_duty)
    rig.light.on()
    assert rig.model.duty == approx(max_duty, abs=0.0003)


def test_a_max_ma_just_under_the_full_current_keeps_the_duty_at_95_percent(bench):
    """The datasheet allows no duty between 95 and 100 %, so 98 of the string's 100 mA cannot be had."""
    rig = Rig(bench, "panel", max_duty=1.0, max_ma=98)
    rig.light.on()
    assert rig.model.duty == approx(0.95, abs=0.001)
    with pytest.raises(ValueError, match="to 95, not 97"):
        rig.light.current_ma = 97
