"""Every operation, with something going wrong at each of its frames and edges, or at each of its lines."""

import dis
import itertools
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import machine
import pytest
from pytest import approx

import onsemi_led
from onsemi_led import effects
from onsemi_led._patterns import Effect
from onsemi_led_sim import Bench
from rigs import I2C_KINDS, KINDS, Rig, ctrl_c

LIB = str(Path(onsemi_led.__file__).parent)


def assign(name, value):
    return lambda rig: setattr(rig.light, name, value)


def tick(rig):
    rig.bench.clock.spend(300_000_000)
    effects.poll()


LIT, DARK = assign("brightness", 0.6), lambda rig: None
# name: (the kinds that have it, how the light is found, the operation)
OPERATIONS = {
    "on": (KINDS, DARK, lambda rig: rig.light.on()),
    "raise": (KINDS, LIT, assign("brightness", 1)),
    "lower": (KINDS, LIT, assign("brightness", 0.2)),
    "current_ma": (KINDS, LIT, lambda rig: setattr(rig.light, "current_ma", 6 if rig.kind == "local" else 9)),
    "off": (KINDS, LIT, lambda rig: rig.light.off()),
    "refresh": (KINDS, LIT, lambda rig: rig.light.refresh()),
    "blink": (KINDS, DARK, lambda rig: rig.light.blink(5000)),
    "tick": (KINDS, lambda rig: rig.light.fade(0.9, 200), tick),
    "off in mid-effect": (KINDS, lambda rig: rig.light.blink(5000), lambda rig: rig.light.off()),
    "deinit": (KINDS, LIT, lambda rig: rig.light.deinit()),
    "build": (KINDS, LIT, lambda rig: rig.build()),
    "step": (["ncp5008", "torch", "rgb"], LIT, assign("step", 3)),
    "color": (["rgb"], assign("color", (255, 200, 0)), assign("color", (0, 90, 130))),
    "color after channels": (["rgb"], lambda rig: rig.light.channels[0].blink(5000), assign("color", "blue")),
    "channel after color": (["channel"], lambda rig: rig.driver.cycle(10**7), assign("brightness", 0.9)),
    "pwm": (["rgb"], LIT, assign("pwm", (31, 0, 9))),
    "ramp": (["rgb"], LIT, lambda rig: rig.light.ramp(5, 8)),
    "ramp to dark": (["rgb"], LIT, lambda rig: rig.light.ramp(0, 8)),
    "off in mid-ramp": (["rgb"], lambda rig: rig.light.ramp(20, 40), lambda rig: rig.light.off()),
    "strobe": (["torch"], LIT, lambda rig: rig.light.strobe(30)),
    "restart": (["panel"], LIT, lambda rig: rig.light.restart()),
}
CASES = [(kind, name) for name, (kinds, _, _) in OPERATIONS.items() for kind in kinds if kind != "ncp5009"]
ON_PORTS = [
    (kind, name, mcu)
    for kind, name in CASES
    for mcu in (("rp2040", "esp32") if kind in ("local", "panel") else ("rp2040",))
]


@contextmanager
def prepared(kind, name, mcu="rp2040"):
    with Bench(mcu=mcu) as bench:
        effects.use_timer(None)  # so that ticks come only where a test puts them
        rig = Rig(bench, kind, **({"max_strobe_ms": 300} if kind == "torch" else {}))
        bench.advance(60)
        OPERATIONS[name][1](rig)
        yield rig, OPERATIONS[name][2]


def undisturbed(kind, name, mcu="rp2040"):
    """How many frames and edges the operation has, and the currents that it ends with."""
    with prepared(kind, name, mcu) as (rig, operation):
        before = rig.bench.mcu.events
        operation(rig)
        return rig.bench.mcu.events - before, settled(rig)


def settled(rig):
    rig.bench.advance(1000)
    effects.poll()
    return rig.model.ma


def assert_recovers(rig, name):
    """Nothing is left half done, and the next call puts the chip where the driver says it is."""
    rig.bench.check()
    if rig.kind == "torch":
        assert rig.ma <= 25
    if name in ("deinit", "build"):
        rig.build()
    rig.light.brightness = 0.45
    assert rig.light.brightness == 0.45 and rig.ma > 0
    assert rig.light.current_ma == approx(rig.ma, rel=1e-3)
    rig.driver.off()
    assert max(settled(rig)) == 0 and rig.model.standby and not any(effects._jobs)


@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
@pytest.mark.parametrize("kind, name", [case for case in CASES if case[0] in I2C_KINDS])
def test_a_bus_fault_at_each_frame(kind, name, fault):
    frames, expected = undisturbed(kind, name)
    assert frames
    for index, times in itertools.product(range(frames), (1, 4)):
        with prepared(kind, name) as (rig, operation):
            rig.bench.fail_i2c(fault, after=index, times=times)
            try:
                operation(rig)
                if name == "tick":
                    rig.light.wait()
            except OSError as error:
                assert rig.entry["chip"] in str(error)
            else:
                assert settled(rig) == expected
            rig.bench.fail_i2c(fault, times=0)
            assert_recovers(rig, name)


@pytest.mark.parametrize("kind, name, mcu", ON_PORTS)
def test_ctrl_c_at_each_frame_and_edge(kind, name, mcu):
    events, expected = undisturbed(kind, name, mcu)
    assert events
    for index in range(events):
        with prepared(kind, name, mcu) as (rig, operation):
            before, seen = rig.model.ma, rig.record()
            rig.bench.interrupt(ctrl_c, after=index)
            with pytest.raises(KeyboardInterrupt):
                operation(rig)
            if name != "strobe":
                assert max(map(max, seen), default=0) <= max(before + expected)
            assert_recovers(rig, name)


@pytest.mark.parametrize("kind, name, mcu", ON_PORTS)
def test_a_tick_at_each_frame_and_edge(kind, name, mcu):
    events, expected = undisturbed(kind, name, mcu)
    for index in range(events):
        with prepared(kind, name, mcu) as (rig, operation):
            rig.bench.interrupt(effects.poll, after=index)
            operation(rig)
            assert settled(rig) == expected


@pytest.mark.parametrize("kind, name", [case for case in CASES if case[1] not in ("deinit", "build")])
def test_a_power_cut_at_each_frame_and_edge(kind, name):
    events, expected = undisturbed(kind, name)
    for index in range(events):
        with prepared(kind, name) as (rig, operation):
            # No driver can time its frames around a reset that it cannot see, so only the currents count here.
            rig.model.require = lambda kept, rule: None
            seen = rig.record()
            rig.bench.interrupt(rig.model.power_cycle, after=index)
            operation(rig)
            settled(rig)
            del rig.model.require
            assert max(map(max, seen), default=0) <= {"torch": 100, "panel": 95}.get(kind, 35)
            rig.light.restart() if kind == "panel" else rig.light.refresh()
            assert settled(rig) == expected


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


def test_no_integer_outgrows_a_32_bit_ports_small_int():
    """Such an integer is a heap object there, so a tick that made one would allocate."""
    with Bench() as bench:
        lights = [Rig(bench, kind).light for kind in ("local", "backlight", "panel")]
        rgb = Rig(bench, "rgb", r_set=200_000, max_total_ma=90).light
        products = []
        show = Effect.show
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Effect, "show", lambda *call: (products.append(call[2] * call[4]), show(*call)))
            for light in lights:
                light.fade(1, 259_200_000)
            bench.advance(100)
        assert products and max(products) < 1 << 30 and rgb._mixer.max_total * 4096 < 1 << 30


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
