"""dimmer, nudge(), and brightness in equal steps."""

import struct

import pytest
from pytest import approx

from rigs import Rig


def ma_at(rig, brightness):
    rig.light.brightness = brightness
    return rig.ma


def test_the_dimmer_multiplies_what_is_shown_and_not_what_is_read(rig):
    dimmed = ma_at(rig, 0.4)
    full = ma_at(rig, 0.8)
    rig.light.dimmer = 0.5
    assert (rig.ma, rig.light.brightness, rig.light.dimmer) == (dimmed, 0.8, 0.5)
    rig.light.dimmer = 0
    assert rig.model.standby and rig.light.is_on and rig.light.current_ma == 0
    rig.light.dimmer = 1
    assert rig.ma == full


def test_the_dimmer_acts_on_an_effect_at_once_and_leaves_it_running(rig):
    dimmed = ma_at(rig, 0.3)
    rig.light.brightness = 1
    rig.light.blink(1000)
    rig.bench.advance(100)
    rig.light.dimmer = 0.3
    assert rig.ma == dimmed
    rig.bench.advance(2000)
    assert rig.ma == dimmed and rig.light.busy and rig.light.brightness == 1


def test_the_dimmer_leaves_a_current_exact(rig):
    rig.light.current_ma = 0.9 * ma_at(rig, 1)
    exact = rig.ma
    rig.light.dimmer = 0.2
    assert rig.ma == exact
    rig.light.current_ma = rig.light.current_ma
    assert rig.ma == exact
    rig.light.brightness = rig.light.brightness
    assert rig.ma < exact


def test_the_dimmer_leaves_a_strobe_exact(bench):
    rig = Rig(bench, "torch")
    rig.light.dimmer = 0.1
    seen = rig.record()
    rig.light.strobe(10)
    assert [ma[4] for ma in seen] == approx([100, 0])


@pytest.mark.parametrize("delta", [1e-6, 0.01, 0.1, 5])
def test_every_nudge_shows_until_the_end_of_the_scale(bench, delta):
    for kind in ("ncp5008", "backlight", "rgb", "channel"):
        rig = Rig(bench, kind, **({"address": 0x3A} if kind == "channel" else {}))
        up, down = [0], []
        while rig.light.brightness < 1:
            rig.light.nudge(delta)
            up.append(rig.ma)
        while rig.light.is_on:
            down.append(rig.ma)
            rig.light.nudge(-delta)
        assert up[:-1] == sorted(set(up[:-1])) and up[-1] == max(up)
        assert down == sorted(set(down), reverse=True) and rig.model.standby


def test_seven_small_nudges_are_the_seven_steps(bench):
    rig = Rig(bench, "ncp5008")
    steps = []
    for delta in [0.01] * 9 + [-0.01] * 9:
        rig.light.nudge(delta)
        steps.append(rig.model.step)
    assert steps == [1, 2, 3, 4, 5, 6, 7, 7, 7, 6, 5, 4, 3, 2, 1, 0, 0, 0]


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


@pytest.mark.parametrize("precision", [float, single])
@pytest.mark.parametrize("clicks", [3, 7, 9, 10, 100, 255])
def test_equal_steps_end_at_full_and_at_off(rig, clicks, precision):
    for sign, end in ((1, 1), (-1, 0)):
        for _ in range(clicks):
            rig.light.brightness = precision(rig.light.brightness + sign * precision(1 / clicks))
        assert rig.light.brightness == end and rig.model.lit == bool(end)


def test_only_rounding_is_forgiven(rig):
    assert ma_at(rig, 0.001) > 0 == ma_at(rig, -1e-7)
    for brightness in (1.001, -0.001):
        with pytest.raises(ValueError, match="0 to 1"):
            rig.light.brightness = brightness


def test_the_dimmest_setting_reads_as_a_brightness_that_is_lit(rig):
    rig.light.nudge(1e-9)
    assert ma_at(rig, rig.light.brightness) > 0


def test_a_fade_in_to_an_exact_level_under_the_dimmer_does_not_jump_at_its_end(rig):
    rig.light.current_ma = 0.9 * ma_at(rig, 1)
    rig.light.off()
    rig.light.dimmer = 0.2
    rig.light.set(on=True, ms=500)
    rig.light.wait()
    assert rig.ma == ma_at(rig, rig.light.brightness)


@pytest.mark.parametrize("least", [1e-5, 1 / 65535, 1 / 4095, 0.0004])
def test_the_least_brightness_is_lit(rig, least):
    assert ma_at(rig, single(least)) > 0 and rig.light.brightness == single(least)
    rig.light.off()
    rig.light.play([(least, 0)])
    rig.light.wait()
    assert rig.ma > 0
    rig.light.brightness, rig.light.dimmer = 1, least
    assert rig.ma > 0


def test_what_single_precision_leaves_of_any_number_of_steps_down_is_off(bench):
    rig = Rig(bench, "ncp5008")
    for clicks in range(1, 257):
        left = 1.0
        for _ in range(clicks):
            left = single(left - single(1 / clicks))
        assert ma_at(rig, left) == 0
