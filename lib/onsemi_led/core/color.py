"""Colours. Inside the package each is an sRGB 0xRRGGBB."""

from . import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Color = int | str | bytes | bytearray | memoryview | Sequence[float]

BLACK = const(0x000000)
WHITE = const(0xFFFFFF)


def unpack(color: int) -> "tuple[int, int, int]":
    return color >> 16, color >> 8 & 255, color & 255


def srgb(light: float) -> int:
    """The value from 0 to 255 for a linear light from 0 to 1."""
    return round(255 * (12.92 * light if light < 0.0031308 else 1.055 * light ** (1 / 2.4) - 0.055))


def parse(color: "Any") -> int:
    """A colour in any of the forms that people have them in."""
    try:  # the usual form comes first, and allocates nothing
        red, green, blue = color
        if type(color) is tuple and not (red | green | blue) >> 8:
            return red << 16 | green << 8 | blue
    except (TypeError, ValueError):
        pass
    return _from_any(color)


def _from_any(color: object) -> int:
    if type(color) is int and BLACK <= color <= WHITE:
        return color
    if isinstance(color, (tuple, list)):
        return _from_parts(color, color)
    if isinstance(color, str):
        return _from_text(color, color)
    if isinstance(color, (bytes, bytearray, memoryview)):
        data = bytes(color)
        if len(data) == 3 and data.lower() not in (b"red", b"tan"):
            return _from_parts(data, color)
        if data and max(data) < 128:
            return _from_text(data.decode(), color)
    raise _refusal(color)


def _from_parts(parts: "Sequence[Any]", given: object) -> int:
    color = 0
    for part in parts:
        if len(parts) != 3 or type(part) not in (int, float) or not 0 <= part <= 255 or part % 1:
            raise _refusal(given, parts)
        color = color << 8 | int(part)
    if not parts or (max(parts) == 1 and float in map(type, parts)):  # (1.0, 0.0, 0.0) is hardly meant to be dark
        raise _refusal(given, parts)
    return color


def _from_text(text: str, given: object) -> int:
    text = text.strip().lower()
    digits = text[1:] if text[:1] == "#" else text[2:] if text[:2] == "0x" else text
    if not digits.strip("0123456789abcdef"):
        if len(digits) == 6:
            return int(digits, 16)
        if len(digits) == 3 and text[0] == "#":
            return int(digits[0] * 2 + digits[1] * 2 + digits[2] * 2, 16)
    if text == "black":  # going dark never waits for an import
        return BLACK
    name = "".join(text.replace("_", " ").replace("-", " ").split())
    if name.isalpha():
        from .color_names import look_up

        return look_up(name, given)
    try:
        numbers = text[3:] if text[:3] == "rgb" else text
        words = numbers.strip(" ()[]").replace(",", " ").split()
        parts = [float(word) if "." in word else int(word) for word in words]
    except ValueError:
        parts = []
    return _from_parts(parts, given)


def _refusal(given: object, parts: "Sequence[Any]" = ()) -> Exception:
    from .refusals import wrong_color

    return wrong_color(given, parts)
