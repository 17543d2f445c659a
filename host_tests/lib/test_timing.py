"""Effects keep time, and are good guests in the user's program."""

import asyncio

import machine
import pytest
from pytest import approx

from onsemi_led import NCP5623B, effects
from onsemi_led_sim import Bench
from rigs import I2C_KINDS, KINDS, Rig, ctrl_c, keeps_a_beat, timers_are_released

VIRTUAL_TIMERS = [("rp2040", (1, 25)), ("rp2350", (1, 28)), ("esp32", (1, 29))]


def blink_edges(on_ms, off_ms, n):
    return [lap * (on_ms + off_ms) + ms for lap in range(n) for ms in (0, on_ms)]


def from_the_first(times):
    return [ms - times[0] for ms in times]


@pytest.mark.parametrize("beside_a_pulse", [False, True])
@pytest.mark.parametrize("on_ms, off_ms", [(10, 1000), (50, 50), (13, 94)])
@pytest.mark.parametrize("kind", ["ncp5008", "backlight", "rgb", "channel", "panel"])
def test_every_flash_comes_within_2_ms_of_its_time(any_port, kind, on_ms, off_ms, beside_a_pulse):
    rig, other = Rig(any_port, kind), Rig(any_port, "rgb" if kind == "backlight" else "torch")
    if beside_a_pulse:
        other.light.pulse(700)
    any_port.advance(63.4)
    edges = rig.edges()
    rig.light.blink(on_ms, off_ms, n=12)
    any_port.advance(12 * (on_ms + off_ms) + 100)
    assert from_the_first(edges) == approx(blink_edges(on_ms, off_ms, 12), abs=2)


def test_local_mode_keeps_its_edges_too(bench):
    rig = Rig(bench, "local")
    edges = rig.edges()
    rig.light.blink(10, 1000, n=5)
    rig.light.wait()
    assert from_the_first(edges) == approx(blink_edges(10, 1000, 5), abs=2)


@pytest.mark.parametrize("driver", ["wait", "run", "done"])
def test_edges_are_on_time_without_a_timer(bench, driver):
    effects.use_timer(None)
    rig = Rig(bench, "ncp5008")
    edges = rig.edges()
    rig.light.blink(10, 135, n=5)

    async def main():
        runner = asyncio.create_task(effects.run() if driver == "run" else rig.light.done())
        await asyncio.sleep(1)
        runner.cancel()

    rig.light.wait() if driver == "wait" else asyncio.run(main())
    assert from_the_first(edges) == approx(blink_edges(10, 135, 5), abs=2)


@pytest.mark.parametrize("mcu, version", VIRTUAL_TIMERS + [("esp32c3", (1, 25))])
@pytest.mark.parametrize(
    "start, most",
    [
        (lambda light: light.play([(1, 0), (1, 60_000)]), 61),
        (lambda light: light.blink(1000), 61),
        (lambda light: light.fade(1, 3_600_000), 90),
        (lambda light: light.pulse(), 3000),
    ],
    ids=["hold", "blink", "sunrise", "pulse"],
)
def test_wakes_in_a_minute(mcu, version, start, most):
    with Bench(mcu=mcu, version=version) as bench:
        start(Rig(bench, "rgb").light)
        bench.advance(60_000)
        assert 0 < bench.mcu.timers.wakes <= most


def test_fades_share_their_wakes(bench):
    for kind in ("rgb", "backlight", "ncp5008"):
        Rig(bench, kind).light.pulse()
        bench.advance(7)
    bench.advance(2000)
    assert bench.mcu.timers.wakes <= 102


@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
@pytest.mark.parametrize("kind", I2C_KINDS)
def test_a_passing_fault_anywhere_in_a_fade_out_still_ends_dark(any_port, kind, fault):
    rig = Rig(any_port, kind)
    for at_ms in (1, 300, 585):
        rig.light.on()
        rig.light.fade(0, 600)
        any_port.advance(at_ms)
        any_port.fail_i2c(fault, times=4)
        rig.light.wait()
        assert rig.model.standby and "fault" not in repr(rig.light)


@pytest.mark.parametrize("kind", I2C_KINDS)
def test_a_lasting_fault_ends_the_effect_and_shows_until_the_chip_is_mended(bench, kind):
    rig = Rig(bench, kind)
    rig.light.on()
    rig.light.fade(0, 5000)
    rig.model.connected = False
    bench.advance(1500)
    assert not rig.light.busy and not bench.mcu.timers.running and rig.model.lit
    with pytest.raises(OSError, match="did not answer"):
        rig.light.wait()
    assert "fault: " + rig.entry["chip"] in repr(rig.light)
    rig.model.connected = True
    rig.light.refresh()
    assert rig.model.standby and "fault" not in repr(rig.light)


@pytest.mark.parametrize("mcu, version", VIRTUAL_TIMERS)
def test_a_slow_callback_loses_none_behind_it(mcu, version):
    with Bench(mcu=mcu, version=version) as bench:
        Rig(bench, "rgb").light.pulse()
        ran = []
        slow = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=100, callback=lambda _: bench.advance(200))
        after = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=290, callback=ran.append)
        bench.advance(1000)
        slow.deinit()
        assert ran == [after] and not bench.clock.dropped_callbacks


def test_an_effect_goes_on_after_a_full_queue_drops_its_tick(any_port):
    rig = Rig(any_port, "rgb")
    rig.light.on()
    rig.light.fade(0, 1000)
    while any_port.clock.schedule(lambda _: None, None):
        pass
    any_port.clock.spend(50_000_000)
    assert any_port.clock.dropped_callbacks
    any_port.advance(980)
    assert rig.model.standby and not rig.light.busy


@pytest.mark.parametrize("kind", KINDS)
def test_an_effect_goes_on_after_ticks_that_ran_out_of_stack(any_port, kind):
    def no_stack():
        raise RuntimeError("maximum recursion depth exceeded")

    rig = Rig(any_port, kind)
    rig.light.on()
    rig.light.fade(0, 600)
    any_port.mcu.interruptions = [no_stack] * 60
    any_port.advance(3000)
    assert rig.model.standby and not rig.light.busy and "fault" not in repr(rig.light)


@pytest.mark.parametrize("version", [(1, 25), (1, 26), (1, 27), (1, 28), (1, 29)])
@pytest.mark.parametrize("mcu, users_timer", [("esp32c3", 0), ("esp32", 2)])
def test_the_users_timer_outlives_any_number_of_effects(mcu, users_timer, version):
    with Bench(mcu=mcu, version=version) as bench:
        light, ran = Rig(bench, "rgb").light, []
        machine.Timer(users_timer).init(period=50, callback=ran.append)
        for _ in range(300):
            light.blink()
            light.stop()
        light.pulse(n=4)
        light.wait()
        ran.clear()
        bench.advance(500)
        assert len(ran) == 10
        assert not keeps_a_beat(bench) or bench.mcu.timers.inits == 2


def test_the_fastest_blink_leaves_the_program_a_turn(any_port):
    Rig(any_port, "rgb").light.blink(1)
    began = any_port.now_ms
    any_port.advance(100)
    assert any_port.now_ms - began < 111 and not any_port.clock.dropped_callbacks


@pytest.mark.parametrize("kind", I2C_KINDS)
def test_one_fault_in_an_effects_first_frame_does_not_end_it(bench, kind):
    rig = Rig(bench, kind)
    bench.fail_i2c("nack")
    rig.light.blink()
    assert rig.light.busy and rig.ma > 0


def test_a_notification_that_cannot_start_leaves_the_effect_running(bench):
    rig = Rig(bench, "rgb")
    rig.light.color = "blue"
    rig.light.fade(0, 1000)
    bench.fail_i2c("nack", times=3)
    with pytest.raises(OSError):
        rig.light.notify([(1, 0, "red"), (0, 200)])
    bench.advance(1020)
    assert rig.model.standby and not rig.light.busy


@pytest.mark.parametrize("version", [(1, 25), (1, 27)])
def test_effects_work_again_after_the_program_has_borrowed_their_timer(version):
    with Bench(mcu="esp32c3", version=version) as bench:
        rig = Rig(bench, "rgb")
        rig.light.fade(1, 100)
        bench.advance(200)
        machine.Timer(1, period=50, callback=lambda _: None)
        bench.advance(60)
        machine.Timer(1).deinit()
        rig.light.fade(0, 100)
        bench.advance(120)
        assert rig.model.standby


def test_neither_a_sleep_nor_a_long_callback_starts_the_beat_again():
    with Bench(mcu="esp32c3", version=(1, 27)) as bench:
        light = Rig(bench, "rgb").light
        light.blink()
        machine.lightsleep(500)
        light.blink()
        bench.clock.schedule(lambda _: (bench.advance(40), light.blink()), None)
        bench.advance(100)
        assert bench.mcu.timers.inits == 1


def test_ctrl_c_leaves_wait_wherever_it_lands_in_the_beat():
    for at_us in range(100_000, 150_000, 1700):
        with Bench(mcu="esp32c3", version=(1, 27)) as bench:
            light = Rig(bench, "ncp5008").light
            light.blink(17, n=20)
            bench.clock.at(at_us * 1000, ctrl_c)
            with pytest.raises(KeyboardInterrupt):
                light.wait()
            bench.clock.callback_errors.clear()


class SlowBus:
    """Each frame takes half a millisecond."""

    def __init__(self, bench):
        self.bench, self.times = bench, []

    def writeto(self, address, frame):
        self.bench.clock.spend(500_000)
        self.times.append(self.bench.now_ms)


@pytest.mark.parametrize("count", [16, 64])
def test_a_crowd_of_lights_leaves_the_program_a_quarter_and_ends_on_time(any_port, count):
    buses = [SlowBus(any_port) for _ in range(count)]
    lights, ends = [NCP5623B(bus) for bus in buses], []
    for light in lights:
        light.pulse(4000, n=3)
        ends.append(any_port.now_ms + 12_000)
    began = any_port.now_ms
    any_port.advance(13_000)
    for start in range(0, 4000, 1000):
        frames = [sum(0 < ms - began - start <= 1000 for ms in bus.times) for bus in buses]
        assert sum(frames) * 0.5 <= 750 and min(frames) >= 3
    one_round_ms = count * 2.5 * 7 / 4  # up to five frames for each light, and the rest after them
    late_ms = [bus.times[-1] - end for bus, end in zip(buses, ends, strict=True)]
    assert -50 < min(late_ms) and max(late_ms) < one_round_ms
    assert not any(light.busy for light in lights) and timers_are_released(any_port)


def test_a_slow_callback_during_wait_does_not_make_the_effects_rest(bench):
    effects.use_timer(None)
    rig = Rig(bench, "rgb")
    Rig(bench, "backlight").light.blink()
    rig.light.fade(1, 600)
    began = bench.now_ms
    bench.interrupt(lambda: bench.clock.spend(400_000_000), after=3)
    rig.light.wait()
    assert bench.now_ms - began == approx(600, abs=5)
