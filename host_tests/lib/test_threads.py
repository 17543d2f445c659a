"""On esp32 a callback that lets another thread run may never get the processor back."""

import time

import pytest
from pytest import approx

from onsemi_led import resume, suspend
from onsemi_led.lights.light import outputs_of
from rigs import KINDS, Rig, ctrl_c


def sleeps_in_callbacks(bench, monkeypatch, *names):
    """Return a list that gets the name of each of these functions of `time` that a callback calls."""
    called = []

    def spy(name, real):
        def sleep(length):
            if bench.clock.in_callback:
                called.append(name)
            real(length)

        return sleep

    for name in names:
        monkeypatch.setattr(time, name, spy(name, getattr(time, name)))
    return called


@pytest.mark.parametrize("kind", KINDS)
def test_no_tick_sleeps(any_port, kind, monkeypatch):
    called = sleeps_in_callbacks(any_port, monkeypatch, "sleep", "sleep_ms", "sleep_us")
    rig = Rig(any_port, kind, **({"max_duty": 1.0} if kind == "panel" else {}))
    starts = [
        lambda light: light.blink(45, n=2),  # in a panel's standby, and with edges between an ESP32's beats
        lambda light: light.pulse(200, n=2),  # PWM starts in a tick, and starts again after a static level
        lambda light: light.play([(0, 70), (1, 0), (0.4, 70)]),
        lambda light: (light.off(), light.fade(0.5, 10)),
        lambda light: (light.blink(45, n=2), light.notify([(0, 0), (0, 33)]), suspend(), resume()),
        lambda light: (light.pulse(200, n=1), any_port.interrupt(ctrl_c, after=1)),  # then the state is unknown
    ]
    if kind == "rgb":
        starts.append(lambda light: (setattr(light, "step", 20), light.ramp(0, 8), light.blink(45, n=1)))
    for start in starts:
        seen = rig.record()
        start(rig.light)
        any_port.advance(1200)
        assert any(map(any, seen)) and not rig.light.busy and rig.light.current_ma == approx(rig.ma, rel=1e-3)
    any_port.clock.callback_errors.clear()  # the Ctrl-C
    assert not called
    any_port.clock.schedule(time.sleep_ms, 1)
    any_port.advance(1)
    assert called == ["sleep_ms"]


BLOCKING_CALLS = {
    "torch": (lambda rig: rig.light.strobe(40), 40),
    "panel": (lambda rig: (rig.light.on(), rig.light.restart()), 100),
    "local": (lambda rig: (rig.light.on(), rig.light.off(), rig.light.on()), 5),
    "rgb": (lambda rig: (rig.light.ramp(20, 8), setattr(rig.light, "step", 3)), 150),
    "ncp5008": (lambda rig: (rig.light.fade(1, 300), rig.light.wait()), 299),
}


@pytest.mark.parametrize("kind", BLOCKING_CALLS)
def test_a_blocking_call_in_a_users_callback_lets_no_thread_in(any_port, kind, monkeypatch):
    called = sleeps_in_callbacks(any_port, monkeypatch, "sleep", "sleep_ms")  # sleep_us() keeps the GIL
    call, least_ms = BLOCKING_CALLS[kind]
    rig, began = Rig(any_port, kind), any_port.now_ms
    any_port.clock.schedule(call, rig)
    any_port.advance(0)
    assert any_port.now_ms - began >= least_ms
    assert not called or any_port.mcu.platform == "rp2"


def test_in_the_main_program_it_leaves_other_threads_the_processor(any_port, monkeypatch):
    rig = Rig(any_port, "torch")
    monkeypatch.setattr(time, "sleep_us", None)
    edges = rig.edges()
    rig.light.strobe(40)
    assert edges == approx([0, 40], abs=1)


def test_waiting_in_a_callback_takes_at_most_one_place_in_the_queue(any_port):
    rig, room = Rig(any_port, "torch"), []

    def strobes(_):
        for _ in range(20):
            rig.light.strobe(1)
        room.extend(any_port.clock.schedule(lambda _: None, None) for _ in range(7))

    any_port.clock.schedule(strobes, None)
    any_port.advance(1)
    assert room == [True] * 7


@pytest.mark.parametrize("kind, name, values", [("rgb", "dimmer", (0.2, 0.5)), ("channel", "step", (3, 9))])
def test_calls_that_flood_a_change_take_bounded_room_and_the_last_one_counts(bench, capsys, kind, name, values):
    rig, lengths = Rig(bench, kind), []
    other = rig.driver.channels[0]
    other.on()

    def second_core():
        other.off()
        for value in [values[0]] * 2000 + [values[1]]:
            setattr(rig.light, name, value)
        lengths.append(len(outputs_of(rig.light)[0].chip.turns.waiting))

    bench.interrupt(second_core)
    rig.driver.channels[1].on()
    assert lengths[0] < 50 and getattr(rig.light, name) == values[1] and rig.model.ma[0] == 0
    assert capsys.readouterr().out.count("main core") == 1
