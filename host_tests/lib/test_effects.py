import asyncio

import machine
import pytest
from pytest import approx

from onsemi_led import effects
from onsemi_led_sim import Bench
from rigs import KINDS, Rig, ctrl_c, keeps_a_beat, lightness, timers_are_released

WRAP_MS = 1 << 30


def samples(rig, count, every_ms):
    """The light's brightness at each of these times from now, after the tick that is due then."""
    found = []
    for index in range(count):
        rig.bench.advance(every_ms + (0 if index else 2))
        found.append(rig.light.brightness)
    return found


def in_callback(bench, action):
    """Run `action` from a user's own timer."""
    timer = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=1, callback=lambda _: action())
    bench.advance(2)
    timer.deinit()


@pytest.mark.parametrize("kind", KINDS)
def test_each_effect_runs_on_each_port_and_then_releases_the_timer(any_port, kind):
    rig = Rig(any_port, kind)
    light = rig.light
    lag = 0.04 if keeps_a_beat(any_port) else 0  # its frames fall on the next 10 ms
    light.fade(0.8, 400)
    assert light.busy and any_port.mcu.timers.running
    assert samples(rig, 5, 100) == approx([0.2, 0.4, 0.6, 0.8, 0.8], abs=0.03)
    light.blink(100, 200, n=2)
    assert samples(rig, 10, 60) == [0.8, 0, 0, 0, 0.8, 0.8, 0, 0, 0, 0]
    light.pulse(400, n=1)
    assert samples(rig, 5, 100) == approx([0.4, 0.8, 0.4, 0, 0], abs=0.04 + lag)
    assert rig.model.standby
    light.play([(1, 0), (0.5, 200), (0.5, 100)], n=2)
    assert samples(rig, 7, 100) == approx([0.75, 0.5, 1, 0.75, 0.5, 0.5, 0.5], abs=0.03 + lag)
    assert not light.busy and timers_are_released(any_port)
    assert light.current_ma == approx(rig.ma, rel=1e-3)


@pytest.mark.parametrize("mcu, timer", [("esp32", 3), ("esp32s3", 3), ("esp32c3", 1)])
def test_on_esp32_the_last_timer_is_taken(mcu, timer):
    with Bench(mcu=mcu, version=(1, 28)) as bench:
        Rig(bench, "rgb").light.blink()
        assert list(bench.mcu.timers.hardware) == [timer]


@pytest.mark.parametrize("kind", ["rgb", "channel", "local"])
@pytest.mark.parametrize("ms", [10_000, 3_600_000])
def test_a_fade_in_is_at_half_lightness_at_half_time(bench, kind, ms):
    effects.use_timer(None)
    rig = Rig(bench, kind)
    rig.light.on()
    full = rig.ma
    rig.light.brightness = 0.0005
    floor = lightness(rig.ma / full)
    rig.light.off()
    rig.light.fade(1, ms)
    bench.advance(ms / 2)
    effects.poll()
    assert lightness(rig.ma / full) == approx((100 + floor) / 2, abs=1.5)


@pytest.mark.parametrize("end", ["off", "stop", "fade", "pulse"])
def test_ending_an_effect_jumps_through_no_other_level(rig, end):
    rig.light.pulse(2000)
    rig.bench.advance(400)
    before, seen = rig.ma, rig.record()
    getattr(rig.light, end)(*((0, 500) if end == "fade" else ()))
    assert all(max(ma) <= before for ma in seen)
    assert rig.ma == (0 if end == "off" else before)
    if end in ("off", "stop"):
        rig.bench.advance(1000)
        assert rig.ma == (0 if end == "off" else before) and not rig.light.busy


def test_a_pulse_peaks_at_the_last_lit_level_and_keeps_it(rig):
    rig.light.brightness = 0.2
    peak, seen = rig.ma, rig.record()
    rig.light.pulse(400, n=2)
    rig.light.wait()
    assert max(map(max, seen)) == peak and rig.model.standby
    rig.light.on()
    assert rig.light.brightness == 0.2


def test_an_effect_started_from_a_callback_runs(rig):
    in_callback(rig.bench, lambda: rig.light.fade(1, 200))
    assert samples(rig, 2, 100) == approx([0.5, 1], abs=0.03)


def test_restarting_100_times_neither_stutters_nor_leaks(bench):
    restarted, other = Rig(bench, "rgb"), Rig(bench, "backlight")
    other.light.fade(1, 1000)
    levels = []
    for _ in range(100):
        restarted.light.pulse(200)
        bench.advance(5)
        levels.append(restarted.light.brightness)
    assert levels == sorted(levels) and other.light.brightness == approx(0.5, abs=0.04)
    assert len(bench.mcu.timers.running) == 2  # the alarm and its guard
    assert max(samples(restarted, 20, 20)) > 0.9


@pytest.mark.parametrize("lead_ms", [1, 330, 1000])
def test_time_survives_the_wrap_of_ticks_ms(lead_ms):
    with Bench(ticks_ms=WRAP_MS - lead_ms) as bench:
        rig = Rig(bench, "panel")
        rig.light.pulse(400)
        assert samples(rig, 16, 100) == approx([0.5, 1, 0.5, 0] * 4, abs=0.03)


def test_a_late_tick_catches_up_without_drift(bench):
    effects.use_timer(None)
    rig = Rig(bench, "rgb")
    rig.light.pulse(1000, n=100_000)
    bench.advance(86_400_250)
    effects.poll()
    bench.advance(100)
    effects.poll()
    assert rig.light.brightness == approx(0.7, abs=0.01)


def test_a_queued_tick_does_not_undo_a_newer_call(rig):
    rig.light.blink(20)
    rig.bench.clock.spend(100_000_000)  # five ticks are now queued
    rig.light.brightness = 0.3
    rig.bench.advance(100)
    assert rig.light.brightness == 0.3


def test_an_error_ends_that_effect_alone_and_wait_raises_it_once(bench):
    dying, other = Rig(bench, "rgb"), Rig(bench, "backlight")
    dying.light.pulse(n=5)
    other.light.fade(1, 1000)
    dying.model.connected = False
    with pytest.raises(OSError, match="NCP5623B"):
        dying.light.wait()
    dying.light.wait()
    assert other.light.busy and not dying.light.busy
    other.light.wait()
    assert other.ma == approx(30) and not bench.mcu.timers.running


def test_an_effect_that_cannot_start_raises_at_once(bench):
    rig = Rig(bench, "rgb")
    rig.model.connected = False
    with pytest.raises(OSError, match="NCP5623B"):
        rig.light.blink()
    assert not rig.light.busy and not bench.mcu.timers.running


@pytest.mark.parametrize("timer", [True, False])
@pytest.mark.parametrize("lands_in", ["the sleep", "a tick"])
def test_ctrl_c_leaves_an_endless_wait(bench, lands_in, timer):
    if not timer:
        effects.use_timer(None)
    rig = Rig(bench, "rgb")
    rig.light.pulse()
    if lands_in == "a tick":
        bench.interrupt(ctrl_c, after=20)
    else:
        bench.clock.at(bench.clock.now_ns + 905_000_000, ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        rig.light.wait()
    bench.clock.callback_errors.clear()
    assert rig.light.busy


def test_wait_in_a_callback_runs_the_effect_to_its_end(rig):
    in_callback(rig.bench, lambda: (rig.light.fade(1, 1000), rig.light.wait()))
    assert rig.light.brightness == 1 and not rig.light.busy


@pytest.mark.parametrize("timer", [True, False])
def test_wait_in_a_callback_refuses_an_endless_effect(rig, timer):
    if not timer:
        effects.use_timer(None)
    rig.light.blink()
    in_callback(rig.bench, rig.light.wait)
    assert "endless" in str(rig.bench.clock.callback_errors.pop())


def test_a_users_timer_takes_over_a_running_effect():
    with Bench(mcu="esp32") as bench:
        rig = Rig(bench, "rgb")
        rig.light.fade(1, 200)
        effects.use_timer(machine.Timer(0))
        assert bench.mcu.timers.hardware[0].running and not bench.mcu.timers.hardware[3].running
        bench.advance(220)
        assert rig.light.brightness == 1 and not bench.mcu.timers.running
        with pytest.raises(TypeError, match="timer"):
            effects.use_timer(0)


def test_without_a_timer_only_poll_and_wait_move_an_effect(rig):
    effects.use_timer(None)
    rig.bench.advance(60)
    rig.light.fade(1, 200)
    began = rig.bench.now_ms
    rig.bench.advance(100)
    assert not rig.light.is_on and not rig.bench.mcu.timers.running
    effects.poll()  # which waits for a panel's PWM to start
    assert rig.bench.now_ms - began < 107
    assert rig.light.brightness == approx((rig.bench.now_ms - began) / 200, abs=0.01)
    rig.light.wait()
    assert rig.light.brightness == 1


@pytest.mark.parametrize("driver", ["timer", "run", "done alone"])
def test_done_waits_under_asyncio(rig, driver):
    async def main():
        if driver != "timer":
            effects.use_timer(None)
        runner = asyncio.create_task(effects.run() if driver == "run" else asyncio.sleep(0))
        rig.light.fade(1, 1000)
        await asyncio.sleep(0.5)
        halfway = rig.light.brightness
        await rig.light.done()
        runner.cancel()
        return halfway

    assert asyncio.run(main()) == approx(0 if driver == "done alone" else 0.5, abs=0.03)
    assert rig.light.brightness == 1 and rig.bench.now_ms == approx(1020, abs=25)


def test_done_raises_a_ticks_error(bench):
    rig = Rig(bench, "rgb")
    rig.light.pulse()
    rig.model.connected = False
    with pytest.raises(OSError):
        asyncio.run(rig.light.done())


@pytest.mark.parametrize(
    "effect, arguments, message",
    [
        ("fade", (50, 100), "brightness"),
        ("fade", (1, -1), "ms"),
        ("fade", (1, float("nan")), "ms"),
        ("fade", (1, 1 << 29), "ms"),
        ("blink", (0.5,), "on_ms.*milliseconds"),
        ("blink", (100, "x"), "off_ms"),
        ("blink", (100, 100, 0), "n must.*None"),
        ("pulse", (0,), "period_ms"),
        ("pulse", (100, 1.5), "n must"),
        ("play", ([],), "pattern"),
        ("play", ((1, 100),), "pattern"),
        ("play", ([(1, 100, "red", 3)],), "pattern"),
        ("play", ([(1, 0)], None), "ms"),
        ("cycle", (1,), "period_ms"),
    ],
)
def test_a_bad_effect_leaves_the_running_one_alone(bench, effect, arguments, message):
    rig = Rig(bench, "rgb")
    rig.light.fade(1, 100)
    with pytest.raises((ValueError, TypeError), match=message):
        getattr(rig.light, effect)(*arguments)
    bench.advance(120)
    assert rig.light.brightness == 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_driver_ends_the_old_ones_effect(any_port, kind):
    rig = Rig(any_port, kind)
    old = rig.light
    old.pulse(200)
    any_port.advance(130)
    rig.build(**({"i2c": machine.SoftI2C(sda=4, scl=5)} if "cs" not in rig.entry and kind != "panel" else {}))
    rig.light.brightness = 0.5
    seen = rig.record()
    any_port.advance(500)
    old.deinit()
    assert not seen and rig.light.current_ma == approx(rig.ma, rel=1e-3) and timers_are_released(any_port)
    with pytest.raises(RuntimeError, match="newer driver"):
        old.on()


def test_the_same_address_on_another_bus_is_another_chip(bench):
    rig = Rig(bench, "rgb")
    first = rig.light
    rig.build(i2c=machine.I2C(1, sda=6, scl=7))
    first.on()
    assert first.is_on


@pytest.mark.parametrize("ms, brightness", [(80, 1), (600, 0.5)])
@pytest.mark.parametrize("kind", KINDS)
def test_one_late_poll_brings_the_leds_up_to_date(any_port, kind, ms, brightness):
    effects.use_timer(None)
    rig = Rig(any_port, kind)
    rig.light.fade(1, ms)
    any_port.advance(300)
    effects.poll()
    assert rig.light.brightness == approx(brightness, abs=0.07) and rig.light.busy == (brightness < 1)
    assert rig.ma > 0 and rig.ma == approx(rig.light.current_ma, rel=1e-3)
