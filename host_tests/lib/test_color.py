import colorsys
import itertools
import math
from statistics import mean

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from onsemi_led_sim import Bench
from rigs import Rig

SRGB_TO_XYZ = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))
WEB_SAFE = [color for color in itertools.product(range(0, 256, 51), repeat=3) if max(color) == 255]
HUE_CIRCLE = [tuple(round(255 * part) for part in colorsys.hsv_to_rgb(hue / 1530, 1, 1)) for hue in range(1530)]


def linear(color):
    return [
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4 for value in (c / 255 for c in color)
    ]


def uv(rgb):
    x, y, z = (sum(weight * part for weight, part in zip(row, rgb, strict=True)) for row in SRGB_TO_XYZ)
    return 4 * x / (x + 15 * y + 3 * z), 9 * y / (x + 15 * y + 3 * z)


def errors(rig, colors):
    for color, brightness in itertools.product(colors, (1, 0.75, 0.5, 0.25)):
        rig.light.color, rig.light.brightness = color, brightness
        yield math.dist(uv(rig.model.ma), uv(linear(color)))


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


@pytest.mark.parametrize(
    "colors, average, worst", [(WEB_SAFE, 0.002, 0.01), (HUE_CIRCLE, 0.0025, 0.019)], ids=["web-safe", "hue circle"]
)
def test_chromaticity_error(rgb, colors, average, worst):
    found = list(errors(rgb, colors))
    print(f"{len(colors)} colours: mean {mean(found):.4f}, worst {max(found):.4f}")
    assert mean(found) <= average and max(found) <= worst


def test_one_primary_has_130_levels(rgb):
    rgb.light.color = "red"
    levels = set()
    for level in range(1, 30_001):
        rgb.light.brightness = max(0.0005, level / 30_000)
        levels.add(round(rgb.ma, 9))
    print(f"{len(levels)} levels")
    assert len(levels) >= 130


@given(
    color=st.tuples(*[st.integers(0, 255)] * 3).filter(any),
    r_set=st.sampled_from([30_000, 39_000, 48_000, 200_000]),
    limits=st.sampled_from([{}, {"max_ma": 7}, {"max_total_ma": 20}, {"max_ma": 0.06}, {"max_total_ma": 0.16}]),
    balance=st.sampled_from([(1, 1, 1), (1, 0.4, 0.7), (0.01, 0.01, 1)]),
)
def test_any_colour_is_lit_and_never_falls_as_brightness_rises(color, r_set, limits, balance):
    with Bench() as bench:
        rig = Rig(bench, "rgb", r_set=r_set, balance=balance, **limits)
        rig.light.color = color
        currents = []
        for brightness in [0.0005] + [n / 150 for n in range(1, 151)]:
            rig.light.brightness = brightness
            currents.append(round(rig.ma, 9))
    assert currents[0] > 0 and currents == sorted(currents)


def test_white_has_no_dead_stretch_at_the_top(rgb):
    totals = []
    for brightness in (0.92, 0.94, 0.96, 0.98, 1):
        rgb.light.brightness = brightness
        totals.append(sum(rgb.model.ma))
    assert totals == sorted(set(totals)) and 72 < totals[-1] <= 75


def test_a_darker_colour_draws_less(rgb):
    rgb.light.color = (128, 0, 0)
    assert rgb.ma == approx(30 * 0.2159, rel=0.04)


def test_balance_scales_each_colour_wherever_it_is_wired(bench):
    rig = Rig(bench, "rgb", order="BRG", balance=(1, 0.5, 0.25))
    rig.light.on()
    assert rig.model.ma == approx((7.5, 30, 15), abs=0.5)
    assert rig.light.color == (255, 255, 255)


@pytest.mark.parametrize("typed", [(255, 136, 0), [255, 136, 0], 0xFF8800, "#f80", "#FF8800", " #F80 "])
def test_colours_as_people_type_them(rgb, typed):
    rgb.light.color = typed
    assert rgb.light.color == (255, 136, 0)


@pytest.mark.parametrize("name, color", [("Red", (255, 0, 0)), ("GREEN", (0, 255, 0)), ("orange", (255, 165, 0))])
def test_names_in_any_case(rgb, name, color):
    rgb.light.color = name
    assert rgb.light.color == color


@pytest.mark.parametrize(
    "typed",
    [(1.0, 0.5, 0.0), (256, 0, 0), (-1, 0, 0), (1, 2), (1, 2, 3, 4), {1, 2, 3}, -1, 1 << 24, 0.5, None, True]
    + ["#ff88", "#ggg", "#-12", "", "f80", "rde", ("1", "2", "3")],
)
def test_a_bad_colour_says_0_to_255_and_changes_nothing(rgb, typed):
    for use in (lambda: setattr(rgb.light, "color", typed), lambda: rgb.light.fade_color(typed, 100)):
        with pytest.raises((ValueError, TypeError), match="color.*0-255"):
            use()
    assert rgb.light.color == (255, 255, 255) and rgb.model.standby


def test_a_colour_lights_at_the_last_lit_brightness_and_black_is_dark(rgb):
    rgb.light.brightness = 0.4
    rgb.light.color = "black"
    assert rgb.model.standby and not rgb.light.is_on and rgb.light.brightness == 0
    rgb.light.off()
    rgb.light.color = "blue"
    assert rgb.light.brightness == 0.4


@pytest.mark.parametrize("orange", ["orange", "#f80", (255, 100, 0)])
def test_orange_does_not_turn_red_on_the_way_down(rgb, orange):
    rgb.light.color = orange
    wanted = linear(rgb.light.color)[1]
    rgb.light.fade(0, 20_000)
    while rgb.light.busy:
        red, green, _ = rgb.model.ma
        assert 0.66 * wanted < green / red < 1.4 * wanted
        rgb.bench.advance(20)


def test_fade_color_moves_the_hue_and_keeps_the_brightness(rgb):
    rgb.light.color, rgb.light.brightness = "red", 0.6
    rgb.light.fade_color("blue", 1000)
    rgb.bench.advance(505)
    assert rgb.light.color == approx((188, 0, 188), abs=3) and rgb.light.brightness == 0.6
    rgb.light.wait()
    assert rgb.light.color == (0, 0, 255) and rgb.model.ma[0] == 0


def test_fade_color_from_dark_fades_the_new_colour_in(rgb):
    rgb.light.fade_color("blue", 1000)
    rgb.bench.advance(505)
    assert (rgb.light.color, rgb.light.brightness) == ((0, 0, 255), approx(0.5, abs=0.01))


def test_cycle_goes_round_the_hues(rgb):
    rgb.light.cycle(600, n=2)
    for color in [(255, 0, 0), (0, 255, 0), (0, 0, 255)] * 2:
        assert rgb.light.color == approx(color, abs=20)
        rgb.bench.advance(200.5)
    assert not rgb.light.busy and rgb.model.ma == approx((30, 0, 0))
