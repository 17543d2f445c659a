"""Every operation, with a user's callback at each of its lines and Ctrl-C at each of its jumps."""

import dis
import itertools
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import machine
import pytest
from operations import CASES, ON_PORTS, assert_recovers, assign, prepared, settled
from pytest import approx

import onsemi_led
from onsemi_led import effects, resume
from onsemi_led_sim import Bench
from rigs import Rig, ctrl_c

LIB = str(Path(onsemi_led.__file__).parent)


@contextmanager
def at_point(index, action, point="line"):
    """Run `action` at that line or jump of lib/. On a board, callbacks and Ctrl-C come only at jumps."""
    points = itertools.count()
    reached = []

    def trace(frame, event, _):
        if not frame.f_code.co_filename.startswith(LIB) or frame.f_code.co_name == "<module>":
            return None
        frame.f_trace_opcodes = point == "jump"
        if event == "opcode" and "JUMP" in dis.opname[frame.f_code.co_code[frame.f_lasti]]:
            event = "jump"
        if event == point and next(points) == index:
            reached.append(frame.f_lineno)
            sys.settrace(None)  # the rest runs at full speed
            action()
        return trace

    sys._getframe().f_trace_opcodes = point == "jump"  # Python 3.12 wants this before settrace
    sys.settrace(trace)
    try:
        yield reached
    finally:
        sys.settrace(None)


@pytest.mark.parametrize("wish", ["off", "brightness", "fade"])
@pytest.mark.parametrize("kind, name", [case for case in CASES if case[1] not in ("deinit", "build")])
def test_a_users_callback_at_each_line_ends_as_one_order_of_the_two_calls(kind, name, wish):
    callback = {
        "off": lambda rig: rig.light.off(),
        "brightness": assign("brightness", 0.35),
        "fade": lambda rig: rig.light.fade(0.1, 100),
    }[wish]
    orders = []
    for swap in (False, True):
        with prepared(kind, name) as (rig, operation):
            for call in (callback, operation) if swap else (operation, callback):
                call(rig)
            orders.append(settled(rig))
    stride = 1 if name != "current_ma" else 7  # its search is the same lines many times over
    for index in itertools.count(0, stride):
        with prepared(kind, name) as (rig, operation):
            with at_point(index, lambda: callback(rig)) as reached:
                operation(rig)
            if not reached:
                break
            assert settled(rig) in orders, f"line {reached}"
            resume()
            assert rig.light.current_ma == approx(rig.ma, rel=1e-3)
    assert index > 10


@pytest.mark.parametrize("kind, name, mcu", [case for case in ON_PORTS if case[1] != "current_ma"])
def test_ctrl_c_at_each_jump(kind, name, mcu):
    for index in itertools.count():
        with prepared(kind, name, mcu) as (rig, operation):
            effects.use_timer(machine.Timer(-1 if mcu == "rp2040" else 0))
            with at_point(index, ctrl_c, "jump") as reached, suppress(KeyboardInterrupt):
                operation(rig)
            if not reached:
                break
            rig.bench.clock.callback_errors.clear()  # the Ctrl-C, if a tick took it
            assert_recovers(rig, name)
            assert not rig.bench.mcu.timers.running and not rig.light.busy
    assert index > 3


def test_two_callbacks_in_one_change_run_in_their_order():
    for index in itertools.count():
        with Bench() as bench:
            rig = Rig(bench, "ncp5008")
            calls = []

            def ask(step, light=rig.light, calls=calls):
                light.step = step
                calls.append(step)

            bench.interrupt(lambda: ask(2))
            with at_point(index, lambda calls=calls: calls and ask(5)) as reached:
                rig.light.on()
            if not reached:
                break
            assert rig.model.step == calls[-1]
    assert index > 10


def test_a_callback_cannot_rebuild_a_chip_that_is_in_mid_change(bench):
    rig = Rig(bench, "rgb")

    def rebuild():
        with pytest.raises(RuntimeError, match="callback"):
            rig.build()

    bench.interrupt(rebuild, after=2)
    rig.light.color = "red"
    assert rig.model.ma == approx((30, 0, 0))


def test_a_callback_cannot_take_the_budget_that_the_main_program_is_taking():
    for index in itertools.count():
        with Bench() as bench:
            duo = Rig(bench, "torch", torch_ma=100).driver
            with at_point(index, duo.flash.on) as reached, suppress(ValueError):
                duo.backlight.step = 30
            if not reached:
                break
            assert (duo.backlight.step, duo.flash.step) in ((30, 95), (0, 100))
    assert index > 10


def test_calls_from_callbacks_keep_their_order_and_outlive_a_fault(bench, capsys):
    rig = Rig(bench, "rgb")

    def callbacks():
        rig.light.color = "red"
        rig.light.step = 2.5
        rig.light.blink(n=1)
        rig.light.wait()
        rig.light.off()
        bench.fail_i2c("nack")

    bench.interrupt(callbacks)
    with pytest.raises(OSError):
        rig.light.on()
    assert rig.light.color == (255, 0, 0) and rig.model.standby and not rig.light.busy
    assert "step must be" in capsys.readouterr().out
