"""The rarer forms of a colour: text, bytes and floats. It is imported on first use."""

from . import const, late, refusals

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence


def parse_other(color: object) -> int:
    if isinstance(color, (tuple, list)):
        return _from_numbers(color, color)
    if isinstance(color, str):
        return _from_text(color, color)
    if isinstance(color, (bytes, bytearray, memoryview)):
        data = bytes(color)
        if len(data) == 3 and data.lower() not in (b"red", b"tan"):
            return _from_numbers(data, color)
        if data and max(data) < 128:
            return _from_text(data.decode(), color)
    raise refusals().wrong_color(color, ())


def _from_numbers(values: "Sequence[float]", given: object) -> int:
    color = 0
    for value in values:
        if len(values) != 3 or type(value) not in (int, float) or not 0 <= value <= 255 or value % 1:
            raise refusals().wrong_color(given, values)
        color = color << 8 | int(value)
    if not values or (max(values) == 1 and float in map(type, values)):  # (1.0, 0.0, 0.0) is surely meant as full red
        raise refusals().wrong_color(given, values)
    return color


def _from_text(text: str, given: object) -> int:
    text = text.strip().lower()
    digits = text[1:] if text[:1] == "#" else text[2:] if text[:2] == "0x" else text
    if not digits.strip("0123456789abcdef"):
        if len(digits) == 6:
            return int(digits, 16)
        if len(digits) == 3 and text[0] == "#":
            return int(digits[0] * 2 + digits[1] * 2 + digits[2] * 2, 16)
    name = "".join(text.replace("_", " ").replace("-", " ").split())
    if name.isalpha():
        return late(_names_loader)(name, given)
    try:
        numbers = text[3:] if text[:3] == "rgb" else text
        words = numbers.strip(" ()[]").replace(",", " ").split()
        values = [float(word) if "." in word else int(word) for word in words]
    except ValueError:
        values = []
    return _from_numbers(values, given)


def _names_loader() -> "Callable[[str, object], int]":
    from .color_names import look_up

    return look_up
