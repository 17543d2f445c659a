"""Colours by hue, by temperature and by linear light."""

from . import number
from .lightness import fraction

_XYZ_TO_SRGB = ((3.2406, -1.5372, -0.4986), (-0.9689, 1.8758, 0.0415), (0.0557, -0.2040, 1.0570))


def srgb(light: float) -> int:
    """The value from 0 to 255 for a linear light from 0 to 1."""
    return round(255 * (12.92 * light if light < 0.0031308 else 1.055 * light ** (1 / 2.4) - 0.055))


def hsv(hue: float, saturation: float = 1, value: float = 1) -> "tuple[int, int, int]":
    """The (r, g, b) of a hue in degrees, which wraps. Saturation and value are from 0 to 1."""
    sixths = number("hue", hue, -1e30, 1e30) % 360 / 60
    saturation = fraction("saturation", saturation)
    top = 255 * fraction("value", value)

    def primary(peak: int) -> int:
        # Red, green and blue are each full within 60 degrees of their own hue, and fade beyond that.
        distance = abs((sixths - peak + 3) % 6 - 3)
        return round(top * (1 - saturation * min(1, max(0, distance - 1))))

    return primary(0), primary(2), primary(4)


def hue_of(red: int, green: int, blue: int) -> float:
    """In degrees from 0 to 360. Greys have 0."""
    top = max(red, green, blue)
    span = top - min(red, green, blue)
    if not span:
        return 0
    if top == red:
        return 60 * (green - blue) / span % 360
    return 120 + 60 * (blue - red) / span if top == green else 240 + 60 * (red - green) / span


def kelvin(temperature: float) -> "tuple[int, int, int]":
    """The brightest (r, g, b) with the colour of a black body at 1000 to 12000 K, against sRGB's white."""
    t = number("temperature", temperature, 1000, 12_000) / 1000
    # Krystek's fit of the Planckian locus, in CIE 1960 u and v.
    u = (0.860118 + 0.154118 * t + 0.128641 * t * t) / (1 + 0.842420 * t + 0.708145 * t * t)
    v = (0.317399 + 0.0422806 * t + 0.0420482 * t * t) / (1 - 0.0289742 * t + 0.161456 * t * t)
    x, y, z = 3 * u, 2 * v, 4 - u - 10 * v
    red, green, blue = [max(0, a * x + b * y + c * z) for a, b, c in _XYZ_TO_SRGB]
    top = max(red, green, blue)
    return srgb(red / top), srgb(green / top), srgb(blue / top)
