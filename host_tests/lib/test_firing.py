"""`with flash.firing():`, and what it shares with strobe(). The chip has no time-out, so the driver is the only one."""

import asyncio
import time

import pytest
from pytest import approx

from onsemi_led import effects, resume, suspend
from rigs import Rig, after, bus, ctrl_c, timers_are_released


@pytest.fixture
def flash(bench):
    return Rig(bench, "torch", max_strobe_ms=200)


@pytest.mark.parametrize("asked, ma", [(None, 100), (60, 60), (0, 0)])
def test_it_is_lit_for_the_block_and_goes_back_to_the_torch(flash, asked, ma):
    flash.light.current_ma = 10
    with flash.light.firing(asked):
        assert (flash.ma, flash.light.current_ma) == approx((ma, ma))
        time.sleep_ms(150)
        assert flash.ma == approx(ma)
    assert flash.ma == approx(10) and timers_are_released(flash.bench)


def test_the_timer_ends_a_long_block_on_every_port(any_port):
    flash = Rig(any_port, "torch", max_strobe_ms=203)
    edges = flash.edges()
    with flash.light.firing():
        time.sleep_ms(1000)
        assert edges == approx([0, 203], abs=2) and timers_are_released(any_port)
    assert len(edges) == 2


@pytest.mark.parametrize("ma", [101, 0.5, "50"])
def test_a_current_beyond_the_limits_is_refused(flash, ma):
    seen = flash.record()
    with pytest.raises((ValueError, TypeError), match="current_ma"), flash.light.firing(ma):
        pytest.fail("the block ran")
    assert not seen and timers_are_released(flash.bench)


@pytest.mark.parametrize("error", [KeyError, KeyboardInterrupt])
def test_an_exception_ends_it_and_passes(flash, error):
    with pytest.raises(error), flash.light.firing():
        raise error
    assert flash.model.standby


@pytest.mark.parametrize(
    "ending",
    [
        lambda duo: duo.flash.off(),
        lambda duo: duo.off(),
        lambda duo: duo.flash.set(on=False),
        lambda duo: duo.flash.deinit(),
        lambda duo: duo.deinit(),
        lambda duo: type(duo)(bus()),
        lambda duo: suspend(),
        lambda duo: (suspend(), resume()),
        lambda duo: suspend(duo),
    ],
)
class TestWhatEndsAFlashAtOnce:
    def test_in_a_block(self, flash, ending):
        with flash.light.firing():
            ending(flash.driver)
            assert flash.model.standby
        assert flash.model.standby and timers_are_released(flash.bench)

    def test_from_a_callback_in_a_strobe(self, flash, ending):
        edges, began, ma = flash.edges(), flash.bench.now_ms, []
        button = after(30, lambda: (ending(flash.driver), ma.append(flash.ma)))
        flash.light.strobe(200)
        button.deinit()
        assert edges == approx([0, 30], abs=1) and ma == [0] and flash.bench.now_ms - began < 36


def test_suspend_leaves_no_timer(flash):
    with flash.light.firing():
        suspend()
        assert timers_are_released(flash.bench)


@pytest.mark.parametrize("faults, latest_ms", [(15, 202), (50, 405)])
def test_the_end_outlives_bus_faults(bench, faults, latest_ms):
    flash = Rig(bench, "torch")
    flash.build(max_strobe_ms=200)  # the model would complain of the longer burst
    edges = flash.edges()
    with flash.light.firing():
        bench.fail_i2c("nack", times=faults)
        time.sleep_ms(1000)
        assert 200 <= edges[1] <= latest_ms


def test_a_block_that_cannot_be_ended_says_so(bench):
    flash = Rig(bench, "torch")
    with pytest.raises(OSError, match="NCP5608 at 0x39"), flash.light.firing():
        bench.fail_i2c("nack", times=100)
    bench.fail_i2c("nack", times=0)
    flash.light.refresh()
    assert flash.model.standby


def test_a_second_block_or_a_strobe_neither_extends_it_nor_ends_it(flash, capsys):
    edges = flash.edges()
    with flash.light.firing(50):
        time.sleep_ms(100)
        with flash.light.firing():
            flash.light.strobe(200)
        assert flash.ma == approx(50)
        with flash.light.firing():
            time.sleep_ms(150)
        assert not capsys.readouterr().out
        with flash.light.firing():
            assert "stays dark" in capsys.readouterr().out
    assert edges == approx([0, 200], abs=2)
    flash.light.strobe(10)
    assert len(edges) == 4


def test_with_no_timer_a_poll_or_the_blocks_end_does_it(bench):
    effects.use_timer(None)
    flash = Rig(bench, "torch")
    edges = flash.edges()
    with flash.light.firing():
        time.sleep_ms(600)
        effects.poll()
        time.sleep_ms(100)
    with flash.light.firing():
        time.sleep_ms(600)
    assert edges == approx([0, 600, 700, 1300], abs=2)


def test_an_end_that_is_minutes_past_is_not_taken_for_one_to_come(bench):
    effects.use_timer(None)
    flash = Rig(bench, "torch")
    with flash.light.firing():
        time.sleep(600)  # over half a wrap of ticks_us
        effects.poll()
        assert flash.model.standby


def test_it_works_in_a_callback_and_under_asyncio(flash):
    async def capture():
        with flash.light.firing():
            await asyncio.sleep(0.5)

    def in_callback():
        with flash.light.firing():
            time.sleep_ms(20)

    edges = flash.edges()
    button = after(10, in_callback)
    time.sleep_ms(100)
    button.deinit()
    asyncio.run(capture())
    assert edges == approx([10, 30, 100, 300], abs=2)


def test_a_callback_that_has_cut_into_a_change_is_told(flash):
    def capture():
        with pytest.raises(RuntimeError, match="callback"), flash.light.firing():
            pytest.fail("the block ran in the dark")

    flash.bench.interrupt(capture)
    flash.driver.backlight.on()
    assert flash.ma == 0


def test_a_strobe_that_a_callback_queued_lasts_until_its_next_call(flash):
    edges = flash.edges()
    flash.bench.interrupt(lambda: (flash.light.strobe(50), flash.light.off()))
    flash.driver.backlight.on()
    assert edges == approx([0, 50], abs=1.5)


def test_it_ends_on_time_while_another_chip_on_the_users_bus_has_the_turn(bench):
    class Port:
        writeto = bus().writeto

    flash, rgb = Rig(bench, "torch", max_strobe_ms=200), Rig(bench, "rgb")
    flash.build(i2c=Port())
    rgb.build(i2c=Port())
    edges = flash.edges()
    with flash.light.firing():
        rgb.light.ramp(20, 40)
        rgb.light.step = 3  # waits for the ramp
    assert edges == approx([0, 200], abs=2) and bench.now_ms > 700


def test_the_backlight_goes_on_within_the_500_ma_and_has_its_share_back(flash):
    backlight = flash.driver.backlight
    with flash.light.firing():
        backlight.fade(1, 100)
        backlight.wait()
        assert flash.model.readings() == approx((25, 100))
    assert flash.model.readings() == approx((30, 0))
    with flash.light.firing():
        assert flash.model.readings() == approx((30, 95))


def test_the_torch_changes_and_plays_beneath_it(flash):
    with flash.light.firing():
        flash.light.current_ma = 10
        flash.light.nudge(0.001)
        assert flash.ma == approx(100)
    assert flash.ma == approx(11)
    flash.light.blink(100)
    with flash.light.firing():
        time.sleep_ms(150)
        assert flash.ma == approx(100)
    assert flash.ma == 0
    time.sleep_ms(100)
    assert flash.ma == approx(11)


def test_ctrl_c_in_a_sleep_inside_the_block(flash):
    flash.bench.clock.at(flash.bench.clock.now_ns + 10_000_000, ctrl_c)
    with pytest.raises(KeyboardInterrupt), flash.light.firing():
        time.sleep_ms(100)
    assert flash.model.standby


def test_a_program_that_keeps_changing_the_backlight_cannot_starve_the_end(any_port):
    flash = Rig(any_port, "torch", max_strobe_ms=50)
    edges, end = flash.edges(), any_port.now_ms + 100
    with flash.light.firing():
        while any_port.now_ms < end:
            flash.driver.backlight.step = flash.driver.backlight.step % 20 + 1
    assert edges == approx([0, 50], abs=2)


@pytest.mark.parametrize("ending", [lambda duo: suspend(), lambda duo: duo.deinit(), lambda duo: duo.off()])
def test_an_ending_that_fails_leaves_the_time_out_running(flash, ending):
    edges = flash.edges()
    with flash.light.firing():
        flash.bench.fail_i2c("nack", times=30)
        with pytest.raises(OSError):
            ending(flash.driver)
        flash.bench.fail_i2c("nack", times=0)
        time.sleep_ms(1000)
    assert edges == approx([0, 200], abs=2)


@pytest.mark.parametrize("remedy", [lambda duo: duo.off(), lambda duo: (suspend(), resume())])
def test_a_block_that_is_never_left_does_not_lock_the_flash_for_good(flash, remedy):
    edges = flash.edges()
    flash.light.firing().__enter__()  # as in a task that asyncio.run() has left behind
    time.sleep_ms(300)
    remedy(flash.driver)
    flash.light.strobe(20)
    with flash.light.firing():
        time.sleep_ms(30)
    assert [end - start for start, end in zip(edges[::2], edges[1::2], strict=True)] == approx([200, 20, 30], abs=2)


def test_a_callbacks_strobe_follows_the_one_that_it_cut_into(flash):
    edges = flash.edges()
    button = after(5, lambda: flash.light.strobe(100))
    flash.light.strobe(10)
    button.deinit()
    assert edges == approx([0, 10, 10, 110], abs=1)


def test_a_current_that_only_the_flash_is_in_the_way_of_comes_afterwards(flash):
    seen = []
    button = after(5, lambda: (setattr(flash.driver.backlight, "current_ma", 30), seen.append(flash.model.readings())))
    flash.light.strobe(10)
    button.deinit()
    assert [*seen, flash.model.readings()] == [approx((25, 100)), approx((30, 0))]
