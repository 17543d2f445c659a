"""Checks of the user's arguments. The wording of the errors is long, so it loads with the first one."""

from . import const
from .lightness import FULL

# Single-precision floats put a value that is exactly at a limit a hair to either side of it.
SLACK = 1.000001

_MAX_MS = const(259_200_000)  # three days: well inside half a wrap of ticks_ms
ROUNDING = 0.0005  # what a long run of `brightness += 1 / n` may be off by
_NEARLY_ONE = 1 - ROUNDING
_LEAST_LIT = 0.9e-5  # under a 16-bit ADC's least reading, and over what 256 steps down leave in single precision


def number(name: str, value: float, low: float, high: float, integer: bool = False) -> float:
    if (type(value) is int or (not integer and isinstance(value, float))) and low <= value <= high:
        return value
    from .refusals import out_of_range

    raise out_of_range(name, value, low, high, integer)


def refusal(name: str, value: object) -> Exception:
    """The error for a value that does not have the form which that argument takes."""
    from .refusals import wrong_form

    return wrong_form(name, value)


def is_zero(value: object) -> bool:
    return value == 0 and value is not False


def milliseconds(name: str, ms: float, lowest: int = 0) -> int:
    return round(number(name, ms, lowest, _MAX_MS))


def fraction(name: str, value: float) -> float:
    """A number from 0 to 1. One that misses either end only by rounding is that end."""
    if isinstance(value, float):
        if _LEAST_LIT <= value <= _NEARLY_ONE:
            return value
        if -ROUNDING < value < 1 + ROUNDING:
            return 0.0 if value < 0.5 else 1.0
    return float(number(name, value, 0, 1))


def checked_level(name: str, value: float) -> int:
    return level_for(fraction(name, value))


def level_for(brightness: float) -> int:
    return round(brightness * FULL) or (1 if brightness else 0)
