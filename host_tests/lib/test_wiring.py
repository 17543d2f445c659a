"""Wiring that people have: multiplexers, shared clocks, and buses that fail in their own ways."""

import machine
import pytest
from pytest import approx

from onsemi_led import NCP5008, NCP5623B, NCS29001, effects
from onsemi_led_sim import Bench
from rigs import I2C_KINDS, Rig, bus


class Wrapper:
    """Passes frames on, and returns what `answer` makes of the count."""

    def __init__(self, answer=lambda count: count):
        self.bus, self.answer = bus(), answer

    def writeto(self, address, frame):
        return self.answer(self.bus.writeto(address, frame))


class Multiplexer:
    """Chips at 0x38 behind it are the bench's at 0x40 and 0x41. Choosing one takes a frame's time."""

    def __init__(self, bench):
        self.bench, self.bus, self.chosen = bench, bus(), None

    def port(self, number):
        mux = self

        class Port:
            def writeto(self, address, frame):
                mux.chosen = number
                mux.bench.advance(0.05)
                return mux.bus.writeto(0x40 + mux.chosen, frame)

            def __repr__(self):
                return f"<port of {mux.bus!r}>"

        return Port()


def test_two_chips_behind_a_multiplexer_keep_their_frames_apart(bench):
    models = [bench.add(str(number), "NCP5623B", address=0x40 + number) for number in range(2)]
    mux = Multiplexer(bench)
    steady, pulsing = NCP5623B(mux.port(0)), NCP5623B(mux.port(1))
    pulsing.color = "blue"
    pulsing.pulse(300)
    for _ in range(500):
        for color in ("red", "green"):
            steady.color = color
            bench.advance(0.1)
            assert models[0].ma == approx((30, 0, 0) if color == "red" else (0, 30, 0))
            assert models[1].ma[:2] == (0, 0)
    assert len(models[1].frames) > 12


def test_the_same_wrapper_twice_is_the_same_chip(bench):
    rig, wrapper = Rig(bench, "rgb"), Wrapper()
    first = NCP5623B(wrapper)
    NCP5623B(wrapper).on()
    assert "closed" in repr(first) and rig.model.lit


@pytest.mark.parametrize("kind", I2C_KINDS)
@pytest.mark.parametrize("answer", [None, True, "ok", 99])
def test_only_a_short_count_is_a_fault(bench, kind, answer):
    rig = Rig(bench, kind)
    rig.build(i2c=Wrapper(lambda _: answer))
    rig.light.on()
    assert rig.ma > 0
    with pytest.raises(OSError, match="did not answer"):
        rig.build(i2c=Wrapper(lambda count: count - 1))


@pytest.mark.parametrize("second", [{"sda": 6, "scl": 5}, {"sda": 4, "scl": 7}])
def test_soft_buses_that_share_one_line_are_two_buses(second):
    first = {"sda": 4, "scl": 5}
    lights = {"one": {"chip": "NCP5623B"}, "two": {"chip": "NCP5623B", "bus": 1}}
    with Bench(lights, i2c=[first | {"id": 0}, second | {"id": 1}]) as bench:
        one, two = NCP5623B(machine.SoftI2C(**first)), NCP5623B(machine.SoftI2C(**second))
        one.color, two.color = "red", "blue"
        assert (bench["one"].pwm, bench["two"].pwm) == ([31, 0, 0], [0, 0, 31])


def test_buses_whose_repr_names_no_pins_are_told_apart(monkeypatch):
    lights = {"one": {"chip": "NCP5623B"}, "two": {"chip": "NCP5623B", "bus": 1}}
    monkeypatch.setattr(machine.I2C, "__repr__", lambda bus: "I2C(freq=400000)")
    with Bench(lights, i2c=[{"id": 0, "sda": 4, "scl": 5}, {"id": 1, "sda": 6, "scl": 7}]) as bench:
        one, two = NCP5623B(machine.I2C(0)), NCP5623B(machine.I2C(1))
        one.color, two.color = "red", "blue"
        assert (bench["one"].pwm, bench["two"].pwm) == ([31, 0, 0], [0, 0, 31])
        NCP5623B(machine.I2C(1))
        assert ["closed" in repr(light) for light in (one, two)] == [False, True]


@pytest.fixture
def pair(bench):
    models = [bench.add(str(cs), "NCP5008", cs=cs, clk=3) for cs in (2, 6)]
    return NCP5008(2, 3), NCP5008(6, 3), models


@pytest.mark.parametrize("cutter", ["tick", "callback"])
def test_on_a_shared_clock_no_frame_cuts_into_the_other_chips(bench, pair, cutter):
    one, two, models = pair
    effects.use_timer(None)
    for edge in range(12):
        one.off()
        two.off()
        two.play([(0, 10), (1, 0)])
        bench.advance(20)
        bench.interrupt(effects.poll if cutter == "tick" else two.on, after=edge)
        one.step = 5
        effects.poll()
        assert [model.step for model in models] == [5, 7]


def test_effects_run_on_both_chips_of_a_shared_clock(bench, pair):
    one, two, models = pair
    one.pulse(300)
    two.blink(70)
    seen = set()
    for _ in range(200):
        bench.advance(7)
        assert [model.step for model in models] == [one.step, two.step]
        seen.add((one.step, two.step))
    assert len(seen) > 8


def test_a_chip_select_or_a_clock_that_is_put_to_another_use_still_closes_the_old_driver(pair):
    one, two, _ = pair
    NCP5008(2, 3)
    assert ["closed" in repr(light) for light in (one, two)] == [True, False]
    NCS29001(8, 3)
    assert "closed" in repr(two)


@pytest.mark.parametrize("kind", I2C_KINDS)
@pytest.mark.parametrize("mcu", ["rp2040", "esp32"])
def test_a_time_out_says_that_a_line_is_held_low(kind, mcu):
    with Bench(mcu=mcu) as bench:
        rig = Rig(bench, kind)
        bench.fail_i2c("timeout")
        with pytest.raises(OSError, match="timed out: SDA or SCL is held low$"):
            rig.light.on()


def test_refresh_is_the_remedy_for_frames_that_a_stuck_sda_seemed_to_acknowledge(bench):
    rig = Rig(bench, "rgb")
    rig.build(i2c=machine.SoftI2C(sda=4, scl=5))
    rig.light.on()
    bench.circuit.sda_stuck_low = True
    rig.light.off()
    bench.circuit.sda_stuck_low = False
    assert rig.model.lit
    rig.light.refresh()
    assert rig.model.standby


def test_a_change_that_waits_for_a_ramp_survives_a_callback_to_another_wrapped_chip(bench):
    ramping, other = Rig(bench, "rgb"), Rig(bench, "backlight")
    for rig in (ramping, other):
        rig.build(i2c=Wrapper())
    ramping.light.color = "red"
    ramping.light.step = 5
    ramping.light.ramp(30, 40)
    edges = other.edges()
    button = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=100, callback=lambda _: other.light.on())
    ramping.light.brightness = 0.1
    button.deinit()
    assert edges[0] < 125 and ramping.ma == approx(ramping.light.current_ma) and ramping.ma < 1
