"""Registers, currents and limits, with no hardware and no time. Internal to the package.

This file is what every chip needs, in one module because each costs a board some 300 bytes of RAM:
the range check, and CIE 1976 lightness in integers, so that an effect's tick allocates nothing.
"""

try:
    from micropython import const as const
    from micropython import schedule as schedule
except ImportError:  # CPython
    const = lambda value: value  # type: ignore[assignment,unused-ignore]  # noqa: E731
    schedule = lambda function, value: function(value)  # type: ignore[assignment,unused-ignore]  # noqa: E731

# Single-precision floats put a value that is exactly at a limit a hair to either side of it.
SLACK = 1.000001

# Levels and luminances run from 0 to FULL, whose square is still a small int on a 32-bit port.
# A "root" is the CIE function f(Y), in which lightness is linear.
FULL = const(30_000)
_KNEE = const(6207)  # 6/29 of FULL: below it the curve is a straight line
_BLACK = const(4138)  # 4/29 of FULL


def number(name: str, value: float, low: float, high: float, integer: bool = False) -> float:
    if (type(value) is int or (not integer and isinstance(value, float))) and low <= value <= high:
        return value
    raise refusal(name, value, low, high, integer)


def refusal(name: str, *args: object) -> Exception:
    from ._refuse import explain  # only now: the wording is long

    return explain(name, *args)


def luminance(level: int, root: int) -> int:
    """The share of full output at `level`, on a scale that starts at the dimmest output's root."""
    root += level * (FULL - root) // FULL
    if root > _KNEE:
        return root * root // FULL * root // FULL
    return (root - _BLACK) * 108 // 841


def root_of(share: float) -> int:
    return round(FULL * share ** (1 / 3) if share > 216 / 24389 else FULL * share * 841 / 108 + _BLACK)
