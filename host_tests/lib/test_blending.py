"""ColorLight and BlendingOutput, on a made-up chip, since none of ours uses the two together."""

import pytest
from pytest import approx

from onsemi_led.core.lightness import FULL
from onsemi_led.drivers import Driver
from onsemi_led.lights.blending import BlendingOutput
from onsemi_led.lights.color import ColorLight
from onsemi_led.state.chip import Chip
from onsemi_led.state.output import Limits


class Currents:
    """Each of a code's three bytes is one LED's current, in tenths of a mA."""

    def __init__(self, max_total_ma):
        self.total = max_total_ma * 10

    def code_for(self, level, color):
        parts = color.to_bytes(3, "big")
        total = max(3, self.total * level // FULL)
        return int.from_bytes([part * total // sum(parts) for part in parts], "big")

    def ma_of(self, code):
        return max(code.to_bytes(3, "big")) / 10


class StandInChip(Chip):
    driver = Driver()

    def send(self, sent, wanted):
        self.ma = [part / 10 for part in wanted.to_bytes(3, "big")]
        return True


class StandIn(ColorLight):
    def __init__(self, chip):
        super().__init__(BlendingOutput(chip, "StandIn", Limits(Currents, max_total_ma=24)))
        chip.start(self._output)


def test_a_new_colour_light_needs_only_its_currents(bench):
    chip = StandInChip(("its address",))
    light = StandIn(chip)
    light.on()
    assert chip.ma == [8, 8, 8]

    light.color = "red"
    light.fade_color("blue", 1000)
    bench.advance(250)
    light.stop()
    assert chip.ma == approx([18, 0, 6], abs=0.6) and light.color == approx((191, 0, 64), abs=6)
    light.set(color="green", ms=100)
    light.wait()
    assert chip.ma == [0, 24, 0]

    light.color = "white"
    light.current_ma = 4.05
    assert chip.ma == [4, 4, 4] and light.brightness == approx(0.5, abs=0.02)
    for ma in (0.05, 8.1):
        with pytest.raises(ValueError, match=r"current_ma.*0\.1 to 8"):
            light.current_ma = ma

    # A current stays as far as new limits allow, and so does the one that it has become in another colour.
    for total, each in ((6, 2), (18, 4)):
        light.configure(max_total_ma=total)
        assert chip.ma == [each] * 3
    light.color = "red"
    red = light.current_ma
    light.configure(max_total_ma=24)
    assert chip.ma == [red, 0, 0] and red == approx(12, abs=0.3)

    light.cycle(600)
    light.configure(max_total_ma=5)
    bench.advance(200)
    assert chip.ma == approx([0, 5, 0], abs=0.6) and sum(chip.ma) <= 5 and light.busy
    light.current_ma = 0
    assert chip.ma == [0, 0, 0] and not light.busy
