"""Registers, currents, limits, colours and patterns, with no hardware and no clock."""

try:
    from micropython import const as const
except ImportError:  # CPython

    def const(value: int) -> int:  # type: ignore[misc,unused-ignore]
        return value
