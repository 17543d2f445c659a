"""Timers, and the queue that their callbacks wait in."""

import gc
import time

import machine
import micropython
import pytest
from machine import Timer

from onsemi_led_sim import Bench


@pytest.mark.parametrize(
    "mcu, bad", [("rp2040", 0), ("esp32", -1), ("esp32", 4), ("esp32c3", 2), ("esp32c6", 2), ("esp32s2", 4)]
)
def test_timer_ids(mcu, bad):
    with Bench(mcu=mcu), pytest.raises(ValueError):
        Timer(bad)


@pytest.mark.parametrize("version, count", [((1, 25), 0), ((1, 26), 3), (None, 3)])
def test_a_c6s_timers_run_from_1_26(version, count):
    with Bench(mcu="esp32c6", version=version) as bench:
        calls = []
        Timer(0, period=10, callback=calls.append)
        bench.advance(35)
        assert len(calls) == count


def test_the_callback_queue_holds_eight_and_outlives_deinit(bench):
    calls = []
    timer = Timer(-1, period=1, callback=calls.append)
    bench.clock.spend(20_000_000)
    timer.deinit()
    bench.advance(20)
    assert len(calls) == 8


def test_an_rp2_timer_that_nothing_refers_to_stops(bench):
    Timer(-1, period=1, callback=lambda _: pytest.fail("it ran"))
    gc.collect()
    bench.advance(10)
    assert not bench.mcu.timers.running


def test_a_callbacks_error_is_swallowed_but_fails_the_bench(capsys):
    with pytest.raises(ZeroDivisionError), Bench() as bench:
        timer = Timer(-1, mode=Timer.ONE_SHOT, period=1, callback=lambda _: 1 / 0)
        bench.advance(5)
        timer.deinit()
        print("went on")
    assert "went on" in capsys.readouterr().out


def test_a_one_shot_that_finds_the_queue_full_is_dead(bench):
    calls = []
    timer = Timer(-1, mode=Timer.ONE_SHOT, period=1, callback=lambda _: calls.append("timer"))
    for number in range(8):
        micropython.schedule(calls.append, number)
    with pytest.raises(RuntimeError, match="queue full"):
        micropython.schedule(calls.append, 8)
    bench.clock.spend(2_000_000)
    bench.advance(100)
    timer.deinit()
    assert calls == list(range(8))
    assert (bench.mcu.timers.inits, bench.mcu.timers.wakes, bench.clock.dropped_callbacks) == (1, 1, 2)


@pytest.mark.parametrize("mcu, ours, users", [("esp32c3", 1, 0), ("esp32", 3, 2)])
@pytest.mark.parametrize("minor, survives", [(25, True), (26, False), (28, False), (29, True)])
def test_an_esp32s_256th_init_resets_the_group(mcu, ours, users, minor, survives):
    with Bench(mcu=mcu, version=(1, minor)) as bench:
        calls = []
        Timer(users).init(period=50, callback=calls.append)
        for inits, alive in ((254, True), (2, survives)):
            for _ in range(inits):
                Timer(ours).init(period=20)
            calls.clear()
            bench.advance(100)
            assert len(calls) == (2 if alive else 0)


def test_a_hard_timer_cuts_into_a_callback_and_a_soft_one_waits():
    with Bench(version=(1, 26)) as bench:
        order = []
        timers = [
            Timer(mode=Timer.ONE_SHOT, period=1, callback=lambda _: (time.sleep_ms(10), order.append("slow"))),
            Timer(mode=Timer.ONE_SHOT, period=2, callback=lambda _: order.append("soft"), hard=False),
            Timer(mode=Timer.ONE_SHOT, period=3, callback=lambda _: order.append("hard"), hard=True),
        ]
        bench.advance(20)
        assert timers and order == ["hard", "slow", "soft"]


@pytest.mark.parametrize(
    "mcu, minor, error", [("rp2040", 25, TypeError), ("esp32", 26, TypeError), ("esp32", 27, ValueError)]
)
def test_where_there_are_no_hard_timers(mcu, minor, error):
    with Bench(mcu=mcu, version=(1, minor)), pytest.raises(error):
        Timer(-1 if mcu == "rp2040" else 0, period=5, hard=True)


def test_callbacks_wait_while_interrupts_are_off(bench):
    calls = []
    timer = Timer(mode=Timer.ONE_SHOT, period=1, callback=calls.append)
    outer = machine.disable_irq()
    machine.enable_irq(machine.disable_irq())
    time.sleep_ms(5)
    assert calls == []
    machine.enable_irq(outer)
    assert calls == [timer]


def test_a_callback_that_came_during_another_runs_right_after_it(bench):
    ran_at = []
    slow = Timer(
        -1, mode=Timer.ONE_SHOT, period=10, callback=lambda _: (time.sleep_ms(50), ran_at.append(bench.now_ms))
    )
    late = Timer(-1, mode=Timer.ONE_SHOT, period=20, callback=lambda _: ran_at.append(bench.now_ms))
    time.sleep(3)
    slow.deinit(), late.deinit()
    assert 0 <= ran_at[1] - ran_at[0] < 1
