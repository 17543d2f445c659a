"""Registers, currents, limits, colours and patterns, with no hardware and no clock."""

try:
    from micropython import const as const
except ImportError:  # CPython
    const = lambda value: value  # type: ignore[assignment,unused-ignore]  # noqa: E731
