"""Colours as people type them."""

from . import refusal

# The CSS values, except green: an LED's green is the whole green channel.
_NAMES = {
    "amber": 0xFFBF00,
    "black": 0x000000,
    "blue": 0x0000FF,
    "cyan": 0x00FFFF,
    "gold": 0xFFD700,
    "green": 0x00FF00,
    "lime": 0x00FF00,
    "magenta": 0xFF00FF,
    "orange": 0xFFA500,
    "pink": 0xFFC0CB,
    "purple": 0x800080,
    "red": 0xFF0000,
    "teal": 0x008080,
    "violet": 0xEE82EE,
    "white": 0xFFFFFF,
    "yellow": 0xFFFF00,
}


def parse(color: object) -> int:
    """Return 0xRRGGBB."""
    if isinstance(color, str):
        return _from_text(color)
    if type(color) is int and 0 <= color <= 0xFFFFFF:
        return color
    if isinstance(color, (tuple, list)) and [type(part) is int and 0 <= part <= 255 for part in color] == [True] * 3:
        return color[0] << 16 | color[1] << 8 | color[2]
    raise refusal("color", color)


def _from_text(color: str) -> int:
    text = color.strip().lower()
    if text in _NAMES:
        return _NAMES[text]
    digits = text[1:]
    if not text.startswith("#"):
        raise ValueError("%s. The names are %s" % (refusal("color", color), ", ".join(sorted(_NAMES))))
    if len(digits) not in (3, 6) or digits.strip("0123456789abcdef"):
        raise refusal("color", color)
    return int(digits if len(digits) == 6 else "".join(digit * 2 for digit in digits), 16)
