"""Puts the fakes where a program looks for machine, time, sys.platform and asyncio's clock."""

import sys
import time

from ._clock import MS
from ._heap import unlocked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ._bench import Bench

ON_MICROPYTHON = sys.implementation.name == "micropython"
_TICKS_PERIOD = 1 << 30
_TICKS_CALL_NS = 10_000  # so that a loop which only watches the clock still ends

_bench: "Bench | None" = None
_undo: "list[tuple[object, str, object]]" = []


def bench() -> "Bench":
    if _bench is None:
        raise RuntimeError("there is no simulated board: use the led_bench fixture, or `with Bench(...)`")
    return _bench


class Time:
    """MicroPython's additions to the time module, on the bench's clock."""

    @staticmethod
    def ticks_us() -> int:
        return _read_clock(1000)

    @staticmethod
    def ticks_ms() -> int:
        return _read_clock(MS)

    @staticmethod
    def ticks_add(ticks: int, delta: int) -> int:
        if not -_TICKS_PERIOD // 2 < delta < _TICKS_PERIOD // 2:
            raise OverflowError("ticks interval overflow")
        return (ticks + delta) % _TICKS_PERIOD

    @staticmethod
    def ticks_diff(end: int, start: int) -> int:
        return (end - start + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2

    @staticmethod
    def sleep_ms(ms: int) -> None:
        bench()._clock.sleep(_whole(ms) * MS)

    @staticmethod
    def sleep_us(us: int) -> None:
        if _whole(us) >= 5 or bench()._mcu.platform != "esp32":
            bench()._clock.sleep(us * 1000)


def _sleep(seconds: float) -> None:
    bench()._clock.sleep(round(seconds * 1000) * MS)


def _whole(value: int) -> int:
    if not isinstance(value, int):
        raise TypeError("can't convert %s to int" % type(value).__name__)
    return value


def _read_clock(unit_ns: int) -> int:
    clock = bench()._clock
    with unlocked:
        clock.spend(_TICKS_CALL_NS)
        if clock.pace:
            clock.pace()
    clock.run_callbacks()
    return (clock.ticks_start_ms * MS + clock.now_ns) // unit_ns % _TICKS_PERIOD


class _StandIn:
    """A module with some names replaced. MicroPython's own modules cannot be written to."""

    def __init__(self, module: object, **names: object) -> None:
        for name in dir(module):
            if not name.startswith("__") and name != "path":
                setattr(self, name, getattr(module, name))
        for name, value in names.items():
            setattr(self, name, value)


def install() -> None:
    """Make `import machine` and time.ticks_ms work. They act only while a bench is entered."""
    from . import machine

    if sys.modules.get("machine") is machine:
        return
    sys.modules["machine"] = machine
    functions = {name: getattr(Time, name) for name in dir(Time) if not name.startswith("_")}
    modules: Any = sys.modules
    if ON_MICROPYTHON:
        from ._asyncio import patch_micropython

        patch_micropython()  # first: asyncio keeps the real ticks_diff
        modules["time"] = modules["utime"] = _StandIn(time, sleep=_sleep, time=_seconds, **functions)
        modules["sys"] = _StandIn(sys, path=sys.path, implementation=_StandIn(sys.implementation))
    else:
        for name, function in functions.items():
            setattr(time, name, function)
        modules.setdefault("utime", time)
        modules.setdefault("uasyncio", __import__("asyncio"))
        modules.setdefault("micropython", _StandIn(None, const=lambda value: value, schedule=_schedule))


def _seconds() -> int:
    return bench()._clock.now_ns // (1000 * MS)


def _schedule(callback: "Any", argument: object) -> None:
    if not bench()._clock.schedule(callback, argument):
        raise RuntimeError("schedule queue full")


def enter(new: "Bench") -> None:
    global _bench
    if _bench is not None:
        raise RuntimeError("one simulated board at a time: leave the other Bench first")
    install()
    forget_drivers()
    _bench = new
    version: Any = new._version + (0, "")
    if not ON_MICROPYTHON:
        from ._asyncio import cpython_patches

        __import__("sysconfig").get_config_vars()  # cached now, while sys.platform is true
        fields = "major minor micro releaselevel serial"
        version = __import__("collections").namedtuple("version", fields)(*version, 0)
        for target, name, value in cpython_patches():
            _patch(target, name, value)
        _patch(time, "sleep", _sleep)
    _patch(sys.modules["sys"], "platform", new._mcu.platform)
    _patch(sys.modules["sys"].implementation, "version", version)


def leave() -> None:
    global _bench
    forget_drivers()
    _bench = None
    while _undo:
        setattr(*_undo.pop())


def _patch(target: object, name: str, value: object) -> None:
    _undo.append((target, name, getattr(target, name, None)))
    setattr(target, name, value)


def forget_drivers() -> None:
    """Clear what a reset clears. A test keeps its imports, so the modules cannot just be dropped."""
    chip: Any = sys.modules.get("onsemi_led._chip")
    if chip:
        chip._users.clear()
    effects: Any = sys.modules.get("onsemi_led.effects")
    if effects:
        effects._jobs.clear()
        effects._timer = None
        effects._own_timer = True
        effects._ticking = False
