"""Stands in for MicroPython's `time` under CPython, so that the bare I2C drivers work. A board never loads this."""

import time


def ticks_ms() -> int:
    return time.monotonic_ns() // 1_000_000  # type: ignore[attr-defined,unused-ignore]


def ticks_add(ticks: int, delta: int) -> int:
    return ticks + delta


def ticks_diff(later: int, earlier: int) -> int:
    return later - earlier


def sleep_us(us: int) -> None:
    time.sleep(us / 1e6)


class _NoMachine:
    def __getattr__(self, name: str) -> None:
        raise ImportError("CPython has no machine.%s, so only the bare I2C drivers work outside the simulator" % name)


machine = _NoMachine()
