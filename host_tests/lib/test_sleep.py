"""suspend() and resume()."""

import time
from contextlib import suppress

import machine
import pytest
from pytest import approx

from onsemi_led import resume, suspend
from onsemi_led_sim import Bench, Reset
from rigs import KINDS, Rig, ctrl_c, timers_are_released


@pytest.mark.parametrize("kind", KINDS)
def test_a_light_is_dark_through_a_sleep_and_then_as_it_was(any_port, kind):
    rig = Rig(any_port, kind)
    rig.light.brightness = 0.4
    lit, seen = rig.model.ma, rig.record()
    suspend()
    assert rig.model.standby and "suspended" in repr(rig.light)
    machine.lightsleep(300)
    assert rig.model.standby and rig.light.brightness == 0.4
    resume()
    assert rig.model.ma == lit and max(map(max, seen)) == max(lit)


def test_pwm_pins_are_parked_at_their_dark_level(any_port):
    for kind in ("local", "panel"):
        Rig(any_port, kind).light.pulse()
    any_port.advance(300)
    suspend()
    wires = [any_port.circuit.wire(pin) for pin in (0, 12, 13)]
    assert [(wire.duty, wire.freq) for wire in wires] == [(1, 0), (0, 0), (1, 0)]
    assert not any(any_port.mcu.pad(pin).channel for pin in (0, 12))


@pytest.mark.parametrize("version", [(1, 25), (1, 28)])
@pytest.mark.parametrize("kind", KINDS)
def test_an_effect_stands_still_and_does_not_cut_the_sleep_short(kind, version):
    with Bench(version=version) as bench:
        rig = Rig(bench, kind)
        rig.light.fade(1, 1000)
        bench.advance(400)
        suspend()
        began = time.ticks_ms()
        machine.lightsleep(300)
        assert time.ticks_diff(time.ticks_ms(), began) >= 300 and not bench.mcu.timers.running
        resume()
        bench.advance(310)
        assert rig.light.brightness == approx(0.7, abs=0.03)
        rig.light.wait()
        assert rig.light.brightness == 1


@pytest.mark.parametrize("sleep", [machine.lightsleep, machine.deepsleep])
@pytest.mark.parametrize("mcu", ["rp2040", "rp2350"])
def test_the_alarm_of_an_effects_stopped_timer_does_not_end_the_sleep(mcu, sleep):
    with Bench(mcu=mcu, version=(1, 27)) as bench:
        rig = Rig(bench, "rgb")
        rig.light.pulse()
        time.sleep_ms(100)
        suspend()
        began = bench.now_ms
        with suppress(Reset):
            sleep(60_000)
        assert bench.now_ms - began >= 60_000 and rig.model.standby


@pytest.mark.parametrize("kind", ["local", "panel"])
def test_pwm_is_timed_afresh_after_a_change_of_clock(bench, kind):
    rig = Rig(bench, kind)
    rig.light.brightness = 0.5
    suspend()
    machine.freq(48_000_000)
    resume()
    assert bench.circuit.wire(0 if kind == "local" else 12).freq == 200


def test_a_change_in_between_shows_at_resume(rig):
    suspend()
    events = rig.bench.mcu.events
    rig.light.brightness = 0.3
    rig.light.refresh()
    rig.light.blink(100, n=1)
    rig.bench.advance(1000)
    assert rig.bench.mcu.events == events and not rig.bench.mcu.timers.running
    with pytest.raises(RuntimeError, match="resume"):
        rig.light.wait()
    resume()
    edges = rig.edges()
    assert rig.light.brightness == 0.3 and rig.ma > 0
    rig.light.wait()
    assert edges == approx([100], abs=2)


def test_a_strobe_or_a_ramp_in_between_lights_nothing(bench):
    rgb, torch = Rig(bench, "rgb"), Rig(bench, "torch")
    seen = rgb.record(), torch.record()
    suspend()
    rgb.light.ramp(20, 40)
    torch.light.strobe(20)
    assert seen == ([], [])
    resume()
    assert rgb.model.step == 20 and torch.model.standby


@pytest.mark.parametrize("kind", ["ncp5008", "backlight", "rgb", "channel"])
def test_a_kept_light_holds_its_level(bench, kind):
    rig = Rig(bench, kind)
    rig.light.pulse()
    bench.advance(500)
    held = rig.ma
    suspend(rig.light)
    machine.lightsleep(5000)
    assert rig.ma == held and not bench.mcu.timers.running
    resume()
    bench.advance(300)
    assert rig.ma > held


def test_a_bank_or_a_channel_is_kept_alone_and_a_chip_whole(bench):
    duo, rgb = Rig(bench, "torch"), Rig(bench, "rgb")
    for light in (duo.driver.backlight, duo.driver.flash, rgb.light):
        light.on()
    suspend(duo.driver)
    assert min(duo.model.ma) == approx(25) and rgb.model.standby
    resume()
    suspend(duo.driver.backlight, rgb.light.channels[2])
    assert (duo.model.ma[0], duo.model.ma[4], rgb.model.pwm) == (approx(30), 0, [0, 0, 25])
    resume()
    assert rgb.model.pwm == [25, 25, 25]


@pytest.mark.parametrize("kind", ["local", "panel"])
def test_keeping_a_pwm_light_or_something_else_is_refused(bench, kind):
    other, rig = Rig(bench, "rgb"), Rig(bench, kind)
    other.light.on()
    with pytest.raises(ValueError, match="needs PWM"):
        suspend(rig.light)
    with pytest.raises(TypeError, match="keep must be lights"):
        suspend([other.light])
    assert other.model.lit


def test_both_can_be_called_twice_or_alone(rig):
    rig.light.on()
    resume()
    suspend()
    suspend()
    assert rig.model.standby
    resume()
    resume()
    assert rig.light.current_ma == approx(rig.ma, rel=1e-3) and rig.ma > 0


def test_a_ramp_is_dark_at_once_and_shut_down_before_the_sleep(bench):
    rig = Rig(bench, "rgb")
    rig.light.ramp(29, 80)
    edges = rig.edges()
    suspend()
    assert edges == approx([0], abs=1) and rig.model.standby and timers_are_released(bench)
    resume()
    assert rig.model.step == 29


def test_a_switched_supply_goes_off_unless_a_kept_chip_needs_it(bench):
    one = Rig(bench, "rgb", enable=8)
    bench.add("two", "NCP5623B", address=0x3A, enable=8)
    two = type(one.light)(machine.I2C(0), address=0x3A, enable=8)
    one.light.on()
    suspend(two)
    assert bench.circuit.wire(8).duty == 1
    suspend()
    assert bench.circuit.wire(8).duty == 0
    resume()
    assert one.model.lit


def test_a_dead_chip_keeps_no_other_from_going_dark(bench):
    dead, panel = Rig(bench, "rgb"), Rig(bench, "panel")
    dead.light.on()
    panel.light.on()
    dead.model.connected = False
    with pytest.raises(OSError, match="NCP5623B"):
        suspend()
    assert panel.model.standby


def test_a_chip_that_never_answered_is_no_trouble(bench):
    rig = Rig(bench, "rgb")
    with pytest.raises(OSError):
        rig.build(address=0x3A)
    rig.light.on()
    suspend()
    assert rig.model.standby


def test_an_effect_that_was_begun_in_between_shows_no_flash_of_the_old_level(rig):
    dim = rig.record()
    rig.light.brightness = 0.1
    rig.light.brightness = 1
    suspend()
    rig.light.play([(0.1, 0), (0.1, 500)])
    seen = rig.record()
    resume()
    rig.light.wait()
    assert max(map(max, seen)) == rig.ma < max(map(max, dim))


@pytest.mark.parametrize("kind", KINDS)
def test_after_ctrl_c_another_resume_does_the_rest(bench, kind):
    rig = Rig(bench, kind)
    rig.light.on()
    rig.light.fade(0, 500)
    suspend()
    bench.interrupt(ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        resume()
    resume()
    bench.advance(700)
    assert rig.model.standby


def test_a_chip_that_does_not_answer_still_loses_its_switched_supply(bench):
    rig = Rig(bench, "rgb", enable=8)
    rig.light.on()
    rig.model.connected = False
    with pytest.raises(OSError):
        suspend()
    assert not rig.model.lit
