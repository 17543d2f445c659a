"""Puts the fakes where a program looks for machine, time, sys.platform and asyncio's clock."""

import sys
import time

from .. import machine
from ..interpreter import ON_MICROPYTHON
from ..machine.microcontroller import Microcontroller, make_current
from . import event_loop, virtual_time
from .scheduling import schedule
from .stand_in import StandIn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GARBAGE_BYTES = 256 * 1024  # allocating slows tenfold as a large heap fills with it

_undo: "list[tuple[object, str, object]]" = []


def install() -> None:
    """Make `import machine` and time.ticks_ms work. They act only while a bench is entered."""
    modules: Any = sys.modules
    if modules.get("machine") is machine:
        return
    modules["machine"] = machine
    if ON_MICROPYTHON:
        __import__("gc").threshold(_GARBAGE_BYTES)
        event_loop.patch_micropython()  # first: asyncio keeps the real ticks_diff
        clocks = {"sleep": virtual_time.sleep, "time": virtual_time.time} | virtual_time.ADDITIONS
        modules["time"] = modules["utime"] = StandIn(time, **clocks)
        modules["sys"] = StandIn(sys, path=sys.path, implementation=StandIn(sys.implementation))
        modules["micropython"] = StandIn(__import__("micropython"), schedule=schedule)
    else:
        for name, function in virtual_time.ADDITIONS.items():
            setattr(time, name, function)
        modules.setdefault("utime", time)
        modules.setdefault("uasyncio", __import__("asyncio"))
        modules.setdefault("micropython", StandIn(None, const=lambda value: value, schedule=schedule))


def enter(mcu: Microcontroller) -> None:
    make_current(mcu)
    install()
    version: Any = mcu.version + (0, "")
    if not ON_MICROPYTHON:
        __import__("sysconfig").get_config_vars()  # cached now, while sys.platform is true
        fields = "major minor micro releaselevel serial"
        version = __import__("collections").namedtuple("version", fields)(*version, 0)
        for target, name, value in event_loop.cpython_patches():
            _patch(target, name, value)
        _patch(time, "sleep", virtual_time.sleep)
    _patch(sys.modules["sys"], "platform", mcu.platform)
    _patch(sys.modules["sys"].implementation, "version", version)


def leave() -> None:
    make_current(None)
    while _undo:
        setattr(*_undo.pop())


def _patch(target: object, name: str, value: object) -> None:
    _undo.append((target, name, getattr(target, name, None)))
    setattr(target, name, value)
