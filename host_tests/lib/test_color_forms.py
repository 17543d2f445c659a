"""Colours as people have them."""

import colorsys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import CSS4_COLORS
from pytest import approx

from onsemi_led import hsv, kelvin
from rigs import Rig


@pytest.fixture
def light(bench):
    return Rig(bench, "rgb").light


TEXTS = ["#f80", "#FF8800", " #F80 ", "ff8800", "0xFF8800", "255, 136, 0", "255,136,0\r\n", "RGB(255, 136, 0)"]
TEXTS += ["rgb(255 136 0)", "[255, 136, 0]", "(255.0, 136.0, 0.0)"]
OTHERS = [(255, 136, 0), [255, 136, 0], 0xFF8800, (255.0, 136.0, 0.0), b"\xff\x88\0", memoryview(b"\xff\x88\0")]
MALFORMED = [(256, 0, 0), (-1, 0, 0), (1, 2), (1, 2, 3, 4), {1, 2, 3}, -1, 1 << 24, 0.5, None, True, (), b""]
MALFORMED += ["#ff88", "#ggg", "#-12", "", "f80", "255", "0x", "1, 2", "300, 0, 0", "rgb(50%, 0, 0)", "é"]
MALFORMED += [b"\xff\x88\0\0", (127.5, 0, 0), (float("nan"), 0, 0), ("1", "2", "3")]


@pytest.mark.parametrize("typed", TEXTS + [text.encode() for text in TEXTS] + [bytearray(b"ff8800")] + OTHERS)
def test_each_form(light, typed):
    light.color = typed
    assert light.color == (255, 136, 0)


def test_every_css_name_but_green(light):
    for name, code in (CSS4_COLORS | {"green": "#00ff00"}).items():
        light.color = name
        assert light.color == tuple(bytes.fromhex(code[1:])), name


@pytest.mark.parametrize(
    "name, color",
    [
        ("Dark Slate Grey", (47, 79, 79)),
        ("LIGHT_BLUE", (173, 216, 230)),
        ("amber", (255, 191, 0)),
        (b"red", (255, 0, 0)),
        (b"Tan", (210, 180, 140)),
        (b"hot pink", (255, 105, 180)),
        (b"abc", (97, 98, 99)),
        ((1, 0, 0), (1, 0, 0)),
        ((0.0, 0.0, 0.0), (0, 0, 0)),
    ],
)
def test_names_and_the_edges_of_the_forms(light, name, color):
    light.color = name
    assert light.color == color


def test_warm_white_is_3000_kelvin(light):
    light.color = "warm white"
    assert light.color == kelvin(3000)


@pytest.mark.parametrize(
    "typed, cause",
    [
        ((1.0, 0.5, 0.0), "fractions"),
        ([1.0, 0.0, 0.0], "fractions"),
        ("1.0, 0.5, 0", "fractions"),
        ("rde", "nearest names are red, [a-z]+, [a-z]+$"),
        ("turqoise", "nearest names are turquoise"),
        ("dark", "nearest names"),
    ]
    + [(typed, "") for typed in MALFORMED],
)
def test_what_is_unclear_gets_its_cause_and_changes_nothing(light, typed, cause):
    for use in (lambda: setattr(light, "color", typed), lambda: light.fade_color(typed, 100)):
        with pytest.raises((ValueError, TypeError), match="color.*0-255.*" + cause):
            use()
    assert light.color == (255, 255, 255) and not light.is_on


@given(hue=st.floats(-1000, 1000), saturation=st.floats(0, 1), value=st.floats(0, 1))
def test_hsv_agrees_with_colorsys(hue, saturation, value):
    expected = [255 * part for part in colorsys.hsv_to_rgb(hue % 360 / 360, saturation, value)]
    assert hsv(hue, saturation, value) == approx(expected, abs=0.8)


# Points of the Planckian locus in CIE 1931 x and y. 2856 K is CIE illuminant A.
@pytest.mark.parametrize(
    "temperature, x, y",
    [(2000, 0.5267, 0.4133), (2856, 0.4476, 0.4074), (6500, 0.3135, 0.3237), (10_000, 0.2807, 0.2884)],
)
def test_kelvin_lies_on_the_planckian_locus(temperature, x, y):
    light = [((part / 255 + 0.055) / 1.055) ** 2.4 for part in kelvin(temperature)]
    rows = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))
    xyz = [sum(weight * part for weight, part in zip(row, light, strict=True)) for row in rows]
    assert (xyz[0] / sum(xyz), xyz[1] / sum(xyz)) == approx((x, y), abs=0.003) and max(kelvin(temperature)) == 255


@pytest.mark.parametrize(
    "function, arguments, message",
    [
        (kelvin, (999,), "1000 to 12000"),
        (kelvin, (12_001,), "temperature"),
        (kelvin, (370,), "mireds"),
        (hsv, (0, 100), "saturation.*50 % is 0.5"),
        (hsv, (0, 1, 255), "value"),
        (hsv, (float("inf"),), "hue"),
    ],
)
def test_values_out_of_range(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)


def test_the_common_names_agree_with_the_whole_table():
    from onsemi_led.core.color import COMMON, parse

    assert {name: parse(name.upper()) for name in COMMON} == COMMON
