"""A callback's off() or new limit acts at once and is never dropped, whatever the main program is waiting for."""

import itertools
import time

import machine
import pytest
from pytest import approx

from onsemi_led import suspend
from onsemi_led.playback import jobs
from rigs import Rig, after, bus, timers_are_released


def every(ms, action):
    return machine.Timer(-1, period=ms, callback=lambda _: action())


def ramping(bench):
    """Red, on its way down from 30 mA for seven seconds."""
    rig = Rig(bench, "rgb")
    rig.light.color, rig.light.step = "red", 30
    rig.light.ramp(1, 240)
    return rig


def keep_changing(light, name):
    return every(10, lambda: setattr(light, name, 0.9 if getattr(light, name) == 1 else 1))


WAITS = {
    "a second ramp": lambda light: light.ramp(30, 240),
    "a second ramp to dark": lambda light: light.ramp(0, 240) or light.ramp(9, 8),
    "a brightness": lambda light: setattr(light, "brightness", 1),
    "a channel": lambda light: light.channels[1].on(),
    "wait": lambda light: light.wait(),
    "a sleep": lambda light: time.sleep(1),
}


@pytest.mark.parametrize("noise", [None, "dimmer", "brightness"])
@pytest.mark.parametrize("wait", WAITS)
def test_off_does_not_wait_for_a_ramp(bench, wait, noise):
    rig, seen = ramping(bench), []
    began, others = bench.now_ms, noise and keep_changing(rig.light, noise)

    def press():
        others and others.deinit()
        rig.light.off()
        seen.append((bench.now_ms - began, rig.model.lit))

    button = after(503, press)
    WAITS[wait](rig.light)
    time.sleep(1)
    button.deinit()
    assert seen == [(approx(503, abs=2), False)] and bench.now_ms - began < 2100
    bench.advance(9000)
    assert rig.model.standby and not rig.light.is_on and timers_are_released(bench)


@pytest.mark.parametrize("wait", WAITS)
def test_a_limit_neither_waits_for_a_ramp_nor_gets_lost_among_others(bench, capsys, wait):
    rig, seen = ramping(bench), []
    total = every(100, lambda: setattr(rig.light, "max_total_ma", 60))
    battery = after(250, lambda: (setattr(rig.light, "max_ma", 2), seen.append(rig.record())))
    WAITS[wait](rig.light)
    bench.advance(20_000)
    total.deinit(), battery.deinit()
    assert rig.light.max_ma == 2 and 0 < rig.ma <= 2 and max(map(max, seen[0])) <= 2 and not capsys.readouterr().out


def test_a_callbacks_change_shows_when_the_programs_ramp_has_ended(bench):
    rig = ramping(bench)
    button = after(100, lambda: rig.light.ramp(21, 8))
    bench.advance(200)
    button.deinit()
    assert bench.now_ms < 210
    bench.advance(9000)
    assert rig.model.ma == approx((3, 0, 0)) and timers_are_released(bench)


def test_a_callbacks_own_ramps_follow_each_other(bench):
    rig = Rig(bench, "rgb")
    rig.light.color, seen = "red", rig.record()
    button = after(1, lambda: [rig.light.ramp(step, 8) for step in (1, 30, 21)])
    bench.advance(2000)
    button.deinit()
    ma = [each[0] for each in seen]
    assert max(ma[ma.index(approx(1)) :]) == approx(30) and rig.ma == approx(3)


@pytest.mark.parametrize("ending", [lambda light: suspend(), lambda light: light.deinit()])
def test_another_chip_on_the_users_bus_goes_dark_while_a_ramp_is_waited_out(bench, ending):
    class Port:
        writeto = bus().writeto

    backlight, rgb, seen = Rig(bench, "backlight"), Rig(bench, "rgb"), []
    rgb.build(i2c=Port())
    backlight.build(i2c=Port())
    backlight.light.on()
    rgb.light.ramp(29, 240)
    button = after(100, lambda: (backlight.light.off(), rgb.light.on(), seen.append(backlight.ma)))
    ending(rgb.light)
    button.deinit()
    assert seen == [0] and rgb.model.standby


def test_a_callback_does_not_wait_for_its_own_ramp_once_the_program_does(bench):
    rig, seen = Rig(bench, "rgb"), []
    began = bench.now_ms
    first = after(1, lambda: rig.light.ramp(29, 240))
    second = after(100, lambda: (rig.light.on(), seen.append(bench.now_ms - began)))
    bench.advance(50)
    rig.light.brightness = 0.2
    first.deinit(), second.deinit()
    assert seen == [approx(100, abs=2)]


def test_a_ramp_that_is_still_to_come_keeps_to_a_new_limit(bench):
    rig, seen = Rig(bench, "rgb"), []
    rig.light.color, rig.light.step = "red", 1
    rig.light.ramp(30, 40)
    battery = after(100, lambda: (rig.light.configure(max_ma=2), seen.append(rig.record())))
    rig.light.ramp(0, 40)
    bench.advance(4000)
    battery.deinit()
    assert max(map(max, seen[0])) <= 2 and rig.model.standby


def test_a_colour_stays_lit_until_the_ramp_lets_the_next_one_show(bench):
    rig = ramping(bench)
    seen = rig.record()
    rig.light.color = "green"
    dark_ms = next(ms for ms, ma in rig.model.history[-len(seen) :] if not ma[0])
    assert bench.now_ms - dark_ms < 2 and rig.model.ma[1] > 0


def test_a_channel_goes_dark_while_another_waits_for_the_ramp(bench):
    rig, seen = ramping(bench), []
    red, green, _ = rig.light.channels
    button = after(100, lambda: (red.off(), seen.append(rig.model.lit)))
    green.on()
    button.deinit()
    assert seen == [False] and rig.model.ma == approx((0, 30, 0))


def test_no_callback_lights_a_chip_while_deinit_waits_for_its_ramp(bench):
    rig, steps, began = ramping(bench), itertools.cycle((30, 5, 20)), bench.now_ms
    others = every(100, lambda: (rig.light.on(), rig.light.ramp(next(steps), 40)))
    edges = rig.edges()
    rig.light.deinit()
    others.deinit()
    assert edges == approx([0], abs=1) and bench.now_ms - began < 9000
    assert rig.model.standby and not rig.light.is_on and timers_are_released(bench)


@pytest.mark.parametrize("ending", [lambda light: suspend(), lambda light: light.deinit()])
@pytest.mark.parametrize("kind", ["local", "panel"])
def test_an_effect_that_is_ended_while_its_pwm_starts_leaves_nothing_running(bench, kind, ending):
    rig = Rig(bench, kind)
    bench.advance(100 if kind == "panel" else 0)  # either light now waits for one period of its PWM
    button = after(2, lambda: ending(rig.light))
    rig.light.blink()
    bench.advance(100)
    button.deinit()
    assert not rig.model.lit and timers_are_released(bench)
    assert not any(job.output.closed or job.due is not None for job in jobs.jobs)


@pytest.mark.parametrize(
    "call, most_ma", [(lambda light: light.off(), 0), (lambda light: light.configure(max_ma=10), 10)]
)
def test_a_panel_that_is_still_starting_never_shows_the_older_duty(bench, call, most_ma):
    panel = Rig(bench, "panel")
    seen, button = panel.record(), after(20, lambda: call(panel.light))
    panel.light.on()  # waits for the 50 ms of standby
    bench.advance(200)
    button.deinit()
    assert max(map(max, seen), default=0) == panel.ma == approx(most_ma, rel=0.002)


def test_off_does_not_wait_for_an_effects_pwm_to_start(bench):
    rig = Rig(bench, "local", freq=50)
    began, seen, button = bench.now_ms, rig.record(), after(2, rig.light.off)
    rig.light.blink()  # waits for one period of 20 ms
    assert bench.now_ms - began < 5 and not rig.light.busy
    bench.advance(200)
    button.deinit()
    assert not any(map(any, seen))


def test_off_ends_a_strobe_that_has_calls_queued_behind_it(bench):
    flash = Rig(bench, "torch")
    edges, button = flash.edges(), after(30, flash.light.off)
    bench.interrupt(lambda: (flash.light.strobe(400), flash.driver.backlight.off()))
    flash.driver.backlight.on()
    button.deinit()
    assert edges == approx([0, 30], abs=2)


@pytest.mark.parametrize("kind, other", [("rgb", {"max_total_ma": 60}), ("backlight", {"flash_ma": 50})])
def test_a_full_queue_keeps_every_limit(bench, capsys, kind, other):
    rig = Rig(bench, kind)
    bench.interrupt(lambda: [rig.driver.configure(**limits) for limits in [{"max_ma": 2}] + [other] * 100])
    rig.light.on()
    assert rig.driver.max_ma == 2 and 0 < rig.ma <= 2 and "skips calls" in capsys.readouterr().out


def test_a_full_queue_keeps_an_off(bench):
    rig = Rig(bench, "ncp5008")
    seen = rig.record()
    bench.interrupt(lambda: (rig.light.off(), [rig.light.on() for _ in range(100)]))
    rig.light.step = 1
    assert (0,) in seen
