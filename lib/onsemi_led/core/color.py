"""Colours. Inside the package each is an sRGB 0xRRGGBB."""

from . import const, late

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Color = int | str | bytes | bytearray | memoryview | Sequence[float]

BLACK = const(0x000000)
WHITE = const(0xFFFFFF)

# The names that need no import. Green is (0, 255, 0), as people expect of an LED, though CSS has it darker.
COMMON = {
    "black": BLACK,
    "white": WHITE,
    "warm white": 0xFFB86D,
    "red": 0xFF0000,
    "orange": 0xFFA500,
    "yellow": 0xFFFF00,
    "green": 0x00FF00,
    "cyan": 0x00FFFF,
    "blue": 0x0000FF,
    "purple": 0x800080,
    "magenta": 0xFF00FF,
    "pink": 0xFFC0CB,
}


def unpack(color: int) -> "tuple[int, int, int]":
    return color >> 16, color >> 8 & 255, color & 255


def parse(color: "Any") -> int:
    """A colour in any of the forms that people have them in."""
    kind = type(color)
    try:  # (r, g, b) is the usual form, so it comes first and allocates nothing
        red, green, blue = color
        if kind is tuple or (kind is list and type(red) is type(green) is type(blue) is int):
            if not (red | green | blue) >> 8:
                return red << 16 | green << 8 | blue
    except (TypeError, ValueError):
        pass
    if kind is int and BLACK <= color <= WHITE:
        return color
    if kind is str and color in COMMON:
        return COMMON[color]
    return late(_other_forms_loader)(color)


def _other_forms_loader() -> "Callable[[object], int]":
    from .color_text import parse_other

    return parse_other
