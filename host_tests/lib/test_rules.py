"""Cases of the four rules of what a light remembers. test_rules_model.py tries them in any order."""

import pytest
from pytest import approx

from rigs import Rig

FLASH = [(1, 0), (1, 100), (0, 0), (0, 100)]


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


def ma_at(rig, brightness):
    rig.light.brightness = brightness
    return rig.ma


# 1. A move counts from its start.


@pytest.mark.parametrize("then", [lambda light: light.fade_color("blue", 500), lambda light: light.cycle()])
def test_a_colour_effect_keeps_the_brightness_that_a_fade_was_going_to(rgb, then):
    rgb.light.color = "red"
    rgb.light.fade(0.2, 1000)
    rgb.bench.advance(990)
    then(rgb.light)
    rgb.bench.advance(1667)  # when cycle() is at green
    assert rgb.ma == approx(1, abs=0.1)


def test_off_and_on_in_a_colour_fade_give_its_colour(rgb):
    rgb.light.color = "red"
    rgb.light.fade_color("blue", 1000)
    rgb.bench.advance(900)
    rgb.light.off()
    rgb.light.on()
    assert rgb.model.ma == approx((0, 0, 30))


def test_off_and_on_after_a_sensors_fades_give_the_sensors_level(rig):
    wanted = ma_at(rig, 0.2)
    rig.light.brightness = 1
    for _ in range(20):
        rig.light.fade(0.2, 300)
        rig.bench.advance(100)
    rig.light.off()
    rig.light.on()
    assert (rig.light.brightness, rig.ma) == (0.2, wanted)


@pytest.mark.parametrize(
    "kind, every_ms, start, end, level",
    [
        ("panel", 1000, 0.5, 1, 0.816),  # 1 - 0.5 / e
        ("ncp5008", 1000, 0.5, 0, 0.184),
        ("rgb", 1000, 0, 1, 0.632),
        ("channel", 1000, 0.5, 1, 0.816),
        ("backlight", 100, 0.5, 0.51, 0.5063),  # a sixtieth of a level each time
    ],
)
def test_a_slow_fade_that_is_begun_again_and_again_still_moves(bench, kind, every_ms, start, end, level):
    rig = Rig(bench, kind)
    rig.light.brightness = start
    for _ in range(1_800_000 // every_ms):
        rig.light.fade(end, 1_800_000)
        bench.advance(every_ms)
    assert rig.light.brightness == approx(level, abs=0.01 * abs(end - start))
    assert rig.light.current_ma == approx(rig.ma, rel=1e-3)


@pytest.mark.parametrize("ms, every_ms, red_left", [(30_000, 100, 0.018), (600_000, 100, 0.819)])
def test_so_does_a_slow_colour_fade(rgb, ms, every_ms, red_left):
    rgb.light.color = "red"
    for _ in range(120_000 // every_ms):
        rgb.light.fade_color("blue", ms)
        rgb.bench.advance(every_ms)
    assert rgb.model.ma == approx((30 * red_left, 0, 30 * (1 - red_left)), abs=1)
