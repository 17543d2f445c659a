"""Any order of public calls, on any port, with any resistor, across the wrap of ticks_ms."""

import json
from contextlib import suppress

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from pytest import approx

from onsemi_led import resume, suspend
from onsemi_led_sim import Bench
from rigs import PORTS, Rig, let_pwm_start, timers_are_released

FRACTIONS = st.just(0) | st.just(1) | st.floats(0.001, 0.999)
MS = st.integers(6, 600)
REPEATS = st.none() | st.integers(1, 3)
COLORS = st.tuples(*[st.integers(0, 255)] * 3)
WHICH = st.integers(0, 3)


def entries(required=(), **optional):
    return st.fixed_dictionaries(dict(required), optional=optional)


class Lights(RuleBasedStateMachine):
    """The models check the limits after every frame and edge. This checks the rest after every call."""

    bench = None
    ramp_over_ms = 0  # a chip that went dark in a ramp is shut down by then

    @initialize(port=st.sampled_from(PORTS), to_wrap=st.integers(1, 2000), data=st.data())
    def wire(self, port, to_wrap, data):
        self.bench = Bench(mcu=port[0], version=port[1], ticks_ms=(1 << 30) - to_wrap).__enter__()
        self.rig = Rig(self.bench, self.kind, **data.draw(self.options))
        self.seen = self.rig.record()

    def teardown(self):
        if self.bench:
            self.bench.__exit__(None, None, None)

    def lights(self):
        """Each light, with its LEDs in the model."""
        return [(self.rig.light, (0,))]

    def light(self, which):
        return self.lights()[which % len(self.lights())][0]

    def assign(self, light, name, value):
        """Either it is refused and nothing is sent, or no LED is brighter on the way than at both ends."""
        steady = not any(light.busy for light, _ in self.lights()) and not getattr(self.rig.model, "ramping", False)
        before, events = self.rig.model.ma, self.bench.mcu.events
        self.seen.clear()
        try:
            setattr(light, name, value)
        except ValueError:
            assert self.bench.mcu.events == events or not steady
            return False
        for currents in self.seen if steady else ():
            assert all(now <= max(ends) for now, *ends in zip(currents, before, self.rig.model.ma, strict=True))
        return True

    @rule(which=WHICH, brightness=FRACTIONS)
    def brightness(self, which, brightness):
        light = self.light(which)
        assert self.assign(light, "brightness", brightness)
        assert light.is_on == (brightness > 0 and getattr(light, "color", 1) != (0, 0, 0))

    @rule(which=WHICH, ma=st.floats(0, 120) | st.floats(0, 5))
    def current_ma(self, which, ma):
        if self.assign(self.light(which), "current_ma", ma):
            assert bool(ma) == self.light(which).is_on and self.light(which).current_ma <= ma * 1.00001

    @rule(which=WHICH, verb=st.sampled_from(["on", "off", "toggle", "stop", "refresh"]))
    def call(self, which, verb):
        getattr(self.light(which), verb)()

    @rule(which=WHICH, verb=st.sampled_from(["blink", "pulse"]), ms=MS, n=REPEATS)
    def repeat(self, which, verb, ms, n):
        getattr(self.light(which), verb)(ms, n=n)

    @rule(which=WHICH, pattern=st.lists(st.tuples(FRACTIONS, MS), min_size=1, max_size=3), wait=st.booleans())
    def play(self, which, pattern, wait):
        light = self.light(which)
        light.play(pattern)
        if wait:
            light.wait()
            assert light.brightness == approx(pattern[-1][0], abs=1e-4) or light.color == (0, 0, 0)

    @rule(which=WHICH, on=st.none() | st.booleans(), brightness=st.none() | FRACTIONS, ms=st.just(0) | MS)
    def set(self, which, on, brightness, ms):
        light = self.light(which)
        light.set(on=on, brightness=brightness, ms=ms)
        assert not brightness or light.state["brightness"] == approx(brightness, abs=5e-4)
        assert on is None or light.state["on"] == (on and brightness != 0)

    @rule(which=WHICH)
    def restore(self, which):
        light = self.light(which)
        state = json.loads(json.dumps(light.state))
        light.set(**state)
        assert light.state == state | {"brightness": approx(state["brightness"], abs=5e-4)}
        assert light.is_on == state["on"]

    @rule(which=WHICH, pattern=st.lists(st.tuples(FRACTIONS, MS), min_size=1, max_size=2), wait=st.booleans())
    def notify(self, which, pattern, wait):
        light = self.light(which)
        was_busy, brightness = any(light.busy for light, _ in self.lights()), light.brightness
        light.notify(pattern)
        if wait and not was_busy:
            light.wait()
            assert light.brightness == brightness

    @rule(which=WHICH, dimmer=FRACTIONS)
    def dimmer(self, which, dimmer):
        light = self.light(which)
        before = self.rig.model.ma
        was_dimmer, light.dimmer = light.dimmer, dimmer
        if not any(light.busy for light, _ in self.lights()) and not getattr(self.rig.model, "ramping", False):
            assert light.dimmer > was_dimmer or light.current_ma <= max(before) * 1.002

    @rule(which=WHICH, delta=st.floats(-1, 1))
    def nudge(self, which, delta):
        light = self.light(which)
        ma, was_busy = light.current_ma, any(light.busy for light, _ in self.lights())
        light.nudge(delta)
        if delta and all(each.dimmer == 1 for each, _ in self.lights()) and not was_busy:
            assert (light.current_ma > ma if delta > 0 else light.current_ma < ma) or light.brightness == (delta > 0)

    @rule(ms=MS, which=WHICH, brightness=st.none() | FRACTIONS)
    def sleep(self, ms, which, brightness):
        suspend()
        if brightness is not None:
            self.light(which).brightness = brightness
        self.bench.advance(ms)
        assert self.rig.model.standby and timers_are_released(self.bench)
        resume()

    @rule(ms=st.integers(1, 700))
    def time_passes(self, ms):
        self.bench.advance(ms)

    @rule(reset=st.booleans())
    def rebuild(self, reset):
        if reset and not getattr(self.rig.model, "ramping", False):
            if self.kind == "local":  # a reset can stop its PWM on the lit level, whatever max_ma says
                self.rig.light.off()
            self.bench.soft_reset()
        self.rig.build()
        assert self.rig.model.standby

    @invariant()
    def the_driver_reports_what_the_model_does(self):
        if self.kind == "panel" and self.rig.light.is_on and self.rig.light.busy and self.rig.model.standby:
            self.bench.advance(51)  # the effect reads as its first level, while the chip has its 50 ms of standby
        let_pwm_start(self.rig)
        self.bench.check()
        busy = [light.busy for light, _ in self.lights()]
        if getattr(self.rig.model, "ramping", False):
            return
        for light, leds in self.lights():
            ma = max(self.rig.model.ma[led] for led in leds)
            assert light.current_ma == approx(ma, rel=2e-3, abs=1e-9)
            assert light.is_on == (light.brightness > 0)
            assert light.is_on == (ma > 0) or (light.is_on and not light.dimmer)
        if not any(busy) and self.bench.now_ms >= self.ramp_over_ms:
            assert timers_are_released(self.bench)
            assert self.rig.model.standby == (not self.rig.model.lit)


class SteppedLights(Lights):
    @rule(which=WHICH, step=st.integers(0, 8) | st.integers(0, 128))
    def step(self, which, step):
        if self.assign(self.light(which), "step", step):
            assert self.light(which).step == step


class NCP5008(SteppedLights):
    kind = "ncp5008"
    options = entries(r_ref=st.floats(19_100, 496_000), v_bat=st.floats(2.7, 6), max_ma=st.floats(25, 75))


class NCP5008Local(Lights):
    kind = "local"
    options = entries(r_ref=st.floats(19_100, 496_000), freq=st.integers(50, 2000), max_ma=st.floats(3, 75))


class NCP5008Dac(Lights):
    kind = "dac"
    options = entries(r_ref=st.floats(19_100, 400_000), max_ma=st.floats(0.6, 75))


class NCS29001(Lights):
    kind = "panel"
    options = entries(
        r_sense=st.floats(4, 100),
        freq=st.integers(100, 500),
        max_duty=st.just(1.0) | st.floats(0.04, 0.95),
        max_ma=st.floats(7, 200),
    )

    @rule(duty=FRACTIONS)
    def duty(self, duty):
        if self.assign(self.rig.light, "duty", duty):
            assert self.rig.model.duty == approx(duty, abs=2e-4)

    @rule()
    def restart(self):
        self.rig.light.restart()


class NCP5608(SteppedLights):
    kind = "backlight"
    ohms = st.floats(6000, 8000) | st.floats(6000, 600_000)
    options = entries(
        {"max_strobe_ms": st.just(500), "torch_ma": st.just(100) | st.floats(1, 100)},
        r_backlight=ohms,
        r_flash=ohms,
        backlight_leds=st.integers(3, 4),
        max_ma=st.floats(1, 30),
    )

    def lights(self):
        return [(self.rig.driver.backlight, range(4)), (self.rig.driver.flash, range(4, 8))]

    @rule(ms=MS, ma=st.none() | st.floats(0, 110))
    def strobe(self, ms, ma):
        with suppress(ValueError):
            self.rig.driver.flash.strobe(ms, ma)

    @rule(ms=st.integers(0, 700), ma=st.none() | st.floats(0, 110), which=WHICH, brightness=FRACTIONS)
    def firing(self, ms, ma, which, brightness):
        with suppress(ValueError), self.rig.driver.flash.firing(ma):
            self.light(which).brightness = brightness
            self.bench.advance(ms)


class NCP5623(SteppedLights):
    kind = "rgb"
    options = entries(
        r_set=st.floats(30_000, 60_000) | st.floats(30_000, 200_000),
        order=st.permutations("RGB").map("".join),
        max_ma=st.floats(0.1, 37),
        max_total_ma=st.floats(0.2, 90),
        balance=st.tuples(*[st.floats(0.01, 1)] * 3),
        enable=st.just(21),
    )

    def lights(self):
        return [(self.rig.light, range(3))] + [(light, (led,)) for led, light in enumerate(self.rig.light.channels)]

    @rule(keeps=st.booleans(), factor=st.floats(0.8, 1.25))
    def another_specimen(self, keeps, factor):
        self.rig.model.keeps_registers, self.rig.model.ramp_time_factor = keeps, factor

    @rule(color=COLORS)
    def color(self, color):
        assert self.assign(self.rig.light, "color", color) and self.rig.light.color == color

    @rule(pwm=st.tuples(*[st.integers(0, 31)] * 3))
    def pwm(self, pwm):
        if self.assign(self.rig.light, "pwm", pwm):
            assert self.rig.light.pwm == pwm

    @rule(step=st.integers(0, 30), ms=st.integers(8, 40), then_off=st.none() | WHICH, then=st.none() | FRACTIONS)
    def ramp(self, step, ms, then_off, then):
        with suppress(ValueError):
            self.rig.light.ramp(step, ms)
            self.ramp_over_ms = self.bench.now_ms + 30 * (ms + 4) * 1.25 + 30
        if then_off is not None:
            self.light(then_off).off()
        if then is not None:
            self.rig.light.brightness = then**3

    @rule(steps=st.lists(st.tuples(FRACTIONS, MS, COLORS), min_size=1, max_size=3), n=REPEATS, notify=st.booleans())
    def color_pattern(self, steps, n, notify):
        (self.rig.light.notify if notify else self.rig.light.play)(steps, n)

    @rule(color=COLORS, ms=MS, n=REPEATS)
    def color_effect(self, color, ms, n):
        self.rig.light.fade_color(color, ms) if n == 1 else self.rig.light.cycle(ms, n)


@pytest.mark.parametrize("machine", [NCP5008, NCP5008Local, NCP5008Dac, NCS29001, NCP5608, NCP5623])
def test_any_order_of_calls(machine):
    examples = 200 if machine is NCP5623 else 60
    run_state_machine_as_test(machine, settings=settings(max_examples=examples, stateful_step_count=40))
