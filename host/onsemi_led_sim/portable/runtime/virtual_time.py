"""The time module's functions, on the bench's clock.

An argument whose name starts with an underscore cannot be passed by keyword on a board.
"""

import time as host_time

from ..clock import MS
from ..interpreter import whole
from ..machine.microcontroller import current
from ..machine.rtc import localtime, mktime, time, time_ns
from .stand_in import StandIn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

TICKS_PERIOD = 1 << 30


def ticks_us() -> int:
    return _read_ticks(1000)


def ticks_ms() -> int:
    return _read_ticks(MS)


def ticks_add(_ticks: int, _delta: int) -> int:
    if not -TICKS_PERIOD // 2 < whole(_delta) < TICKS_PERIOD // 2:
        raise OverflowError("ticks interval overflow")
    return (_ticks + _delta) % TICKS_PERIOD


def ticks_diff(_end: int, _start: int) -> int:
    return (_end - _start + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


def sleep_ms(_ms: int) -> None:
    current().clock.sleep(whole(_ms) * MS)


def sleep_us(_us: int) -> None:
    if whole(_us) >= 5 or current().rp2:
        current().clock.sleep(_us * 1000)


def sleep(_seconds: float) -> None:
    current().clock.sleep(round(_seconds * 1000) * MS)


def module() -> StandIn:
    """The time module as a board has it."""
    names = {"sleep": sleep, "time": time, "time_ns": time_ns, "localtime": localtime, "gmtime": localtime}
    return StandIn(host_time, mktime=mktime, **(names | ADDITIONS))


def _read_ticks(unit_ns: int) -> int:
    mcu = current()
    mcu.clock.poll(unit_ns < MS)
    return (mcu.ticks_offset_ns + mcu.clock.now_ns) // unit_ns % TICKS_PERIOD


# The functions that CPython's time module lacks.
ADDITIONS: "dict[str, Callable]" = {
    "sleep_ms": sleep_ms,
    "sleep_us": sleep_us,
    "ticks_add": ticks_add,
    "ticks_cpu": ticks_us,
    "ticks_diff": ticks_diff,
    "ticks_ms": ticks_ms,
    "ticks_us": ticks_us,
}
