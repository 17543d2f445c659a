import colorsys
import itertools
import math
from statistics import mean

import pytest
from hypothesis import example, given, settings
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


@pytest.mark.parametrize("start", [(0, 0, 255), (0, 255, 255), (255, 0, 40), (255, 100, 0)])
@pytest.mark.parametrize("n", [1, 2, None])
def test_cycle_joins_the_hue_circle_where_it_is_and_ends_on_red(rgb, start, n):
    rgb.light.color = start
    rgb.light.cycle(6000, n)
    hues = [colorsys.rgb_to_hsv(*start)[0]]
    for _ in range(60 * (n or 1)):
        rgb.bench.advance(100.1)
        assert min(rgb.model.ma) == 0 and max(rgb.model.ma) > 29
        hues.append(colorsys.rgb_to_hsv(*rgb.light.color)[0])
    turns = [(after - before) % 1 for before, after in itertools.pairwise(hues)]
    assert max(turns) < 1 / 15 and sum(turns) == approx(n or 1, abs=0.51)
    assert n is None or (not rgb.light.busy and rgb.model.ma == approx((30, 0, 0)))


LIT = st.tuples(*[st.sampled_from([0, 255]) | st.integers(0, 255)] * 3).filter(any)


@settings(max_examples=300)
@given(
    start=LIT,
    end=LIT,
    brightness=st.sampled_from([1, 0.5, 0.25]),
    limits=st.sampled_from([{}, {}, {"max_total_ma": 30}, {"max_ma": 7}, {"r_set": 30_000, "balance": (1, 0.4, 0.7)}]),
)
@example(start=(255, 0, 0), end=(0, 255, 0), brightness=1, limits={})
@example(start=(0, 0, 255), end=(255, 255, 0), brightness=0.25, limits={})
def test_a_colour_fade_never_sags(start, end, brightness, limits):
    with Bench() as bench:
        rig = Rig(bench, "rgb", **limits)
        rig.light.set(color=start, brightness=brightness)
        rig.light.fade_color(end, 1000)
        totals = [sum(rig.model.ma)]
        while rig.light.busy:
            bench.advance(20.5)
            totals.append(sum(rig.model.ma))
    assert min(totals) >= 0.85 * min(totals[0], totals[-1])


@pytest.mark.parametrize("start, end", [("red", "green"), ("blue", "yellow"), ("white", "navy")])
def test_a_fade_that_takes_over_from_a_colour_fade_starts_where_that_was(rgb, start, end):
    rgb.light.color = start
    rgb.light.fade_color(end, 1000)
    rgb.bench.advance(505)
    before = rgb.model.ma
    rgb.light.fade_color("red", 1000)
    assert rgb.model.ma == approx(before, rel=0.08)


@pytest.mark.parametrize("start, end", [(("white", 0.1), ((30, 30, 30), 1)), (("red", 0.1), ("blue", 1))])
@pytest.mark.parametrize("back", [False, True])
def test_when_colour_and_brightness_move_together_no_led_overshoots(rgb, start, end, back):
    start, end = (end, start) if back else (start, end)
    rgb.light.set(color=start[0], brightness=start[1])
    seen = [rgb.model.ma]
    rgb.light.set(color=end[0], brightness=end[1], ms=1000)
    while rgb.light.busy:
        rgb.bench.advance(20.5)
        seen.append(rgb.model.ma)
    for currents in seen:
        one_count = max(currents) / 15
        assert all(now <= max(ends) + one_count for now, *ends in zip(currents, seen[0], seen[-1], strict=True))


def test_such_a_move_is_even_to_the_eye(rgb):
    rgb.light.set(color="blue", brightness=0.55)
    halfway = rgb.ma
    rgb.light.set(color="red", brightness=0.1)
    rgb.light.set(color="blue", brightness=1, ms=1000)
    rgb.bench.advance(505)
    assert sum(rgb.model.ma) == approx(halfway, rel=0.1)
