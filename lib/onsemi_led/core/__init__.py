"""Registers, currents and limits, with no hardware and no time. Internal to the package.

This file has the argument checks. Their wording is in _refuse, which loads only when needed.
"""

try:
    from micropython import const as const
except ImportError:  # CPython
    const = lambda value: value  # type: ignore[assignment,unused-ignore]  # noqa: E731

# Single-precision floats put a value that is exactly at a limit a hair to either side of it.
SLACK = 1.000001


def number(name: str, value: float, low: float, high: float, integer: bool = False) -> float:
    if (type(value) is int or (not integer and isinstance(value, float))) and low <= value <= high:
        return value
    raise refusal(name, value, low, high, integer)


def refusal(name: str, *args: object) -> Exception:
    from ._refuse import explain

    return explain(name, *args)
