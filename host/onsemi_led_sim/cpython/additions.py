"""Adds to CPython the names that MicroPython has, such as time.ticks_ms, asyncio.sleep_ms and `import utime`."""

import asyncio
import importlib
import os
import platform
import selectors
import sys
import sysconfig
import time
import traceback
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NamedTuple

from ..portable.clock import SECOND
from ..portable.machine.microcontroller import current
from ..portable.runtime import event_loop, identity, virtual_time
from ..portable.runtime.scheduling import schedule
from ..portable.unsimulated import lacks
from ..source.dialect import support
from ..source.dialect.compiling import DECORATORS

# The modules that MicroPython also gives with a "u" in front.
_U_NAMES = (
    "array asyncio binascii collections errno hashlib heapq io json machine os platform random re select socket "
    "struct sys time"
).split()
# The board's modules that CPython lacks, each with the simulator's module that takes its place.
SUPPLIED = {
    "framebuf": "onsemi_led_sim.cpython.modules.framebuf",
    "network": "onsemi_led_sim.portable.wifi.network",
    "uctypes": "onsemi_led_sim.cpython.modules.uctypes",
}
_ALIASES = {"u" + name: name for name in _U_NAMES} | SUPPLIED


class Version(NamedTuple):
    major: int
    minor: int
    micro: int
    releaselevel: str
    serial: int


class Loop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        super().__init__(_Selector())

    def time(self) -> float:
        return current().clock.now_ns / SECOND


class _Selector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> Any:
        event_loop.wait(None if timeout is None else timeout * 1000)
        return super().select(0)


class ThreadSafeFlag(asyncio.Event):
    """An event that clears itself. The bench's callbacks never run beside a task, so no more is needed."""

    async def wait(self) -> Any:
        await super().wait()
        self.clear()


class _Aliases:
    """Imports `utime` as `time`, and so on. It is the last finder, so a real package or a test's own module wins."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name in _ALIASES else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_ALIASES[module.__name__])


def install() -> None:
    """Add the names that a module may import before there is a bench. Nothing of CPython's is replaced."""
    vars(time).update(virtual_time.ADDITIONS)
    vars(asyncio).update(
        ThreadSafeFlag=ThreadSafeFlag,
        sleep_ms=lambda ms: asyncio.sleep(ms / 1000),
        wait_for_ms=lambda awaitable, ms: asyncio.wait_for(awaitable, ms / 1000),
    )
    micropython = ModuleType("micropython")
    vars(micropython).update({name: getattr(support, name) for name in ("const", *DECORATORS)}, schedule=schedule)
    vars(micropython)["__getattr__"] = lacks("micropython")
    for name in ("alloc_emergency_exception_buf", "heap_lock", "heap_unlock", "kbd_intr", "mem_info", "opt_level"):
        setattr(micropython, name, lambda *_: None)
    sys.modules.setdefault("micropython", micropython)
    sys.meta_path.append(_Aliases())


def patches() -> list[tuple[object, str, object]]:
    """The attributes to replace inside `with Bench(...)`, each as an object, a name and the new value."""
    sysconfig.get_config_vars()  # let it cache the host's values before sys.platform is replaced
    platform.uname()  # likewise, before os.uname() is replaced
    return [
        (os, "uname", identity.uname),
        (asyncio.events, "new_event_loop", Loop),
        (time, "sleep", virtual_time.sleep),
        (sys, "print_exception", lambda error, file=None: traceback.print_exception(error, file=file or sys.stdout)),
    ]
