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
from collections.abc import Callable, Sequence
from functools import partial
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, NamedTuple

from ..portable import machine
from ..portable.clock import MS, SECOND
from ..portable.machine.microcontroller import current, has_current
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


def _on_either_clock(simulated: Callable, real: Callable) -> Callable:
    return lambda *arguments: (simulated if has_current() else real)(*arguments)


def _real_ticks(unit_ns: int) -> Callable[[], int]:
    return lambda: time.monotonic_ns() // unit_ns % virtual_time.TICKS_PERIOD


def _micropython() -> ModuleType:
    module = ModuleType("micropython")
    vars(module).update({name: getattr(support, name) for name in ("const", *DECORATORS)}, schedule=schedule)
    vars(module)["__getattr__"] = lacks("micropython")
    for name in ("alloc_emergency_exception_buf", "heap_lock", "heap_unlock", "kbd_intr", "mem_info", "opt_level"):
        setattr(module, name, lambda *_: None)
    return module


# The modules for the hardware and the clock. While there is a bench, these are in sys.modules in place of any mock.
BOARD_MODULES = {"machine": machine, "micropython": _micropython(), "time": time, "asyncio": asyncio}
BOARD_MODULES |= {"u" + name: module for name, module in BOARD_MODULES.items() if name in _U_NAMES}
# Where there is no bench, the ticks and the sleeps use this computer's clock.
_WITHOUT_A_BENCH: dict[str, Callable] = {
    "sleep_ms": lambda ms: time.sleep(max(ms, 0) / 1e3),
    "sleep_us": lambda us: time.sleep(max(us, 0) / 1e6),
    "ticks_cpu": _real_ticks(1000),
    "ticks_ms": _real_ticks(MS),
    "ticks_us": _real_ticks(1000),
}
# What MicroPython's modules have, and CPython's modules of the same name lack.
ATTRIBUTES: dict[ModuleType, dict[str, Any]] = {
    time: virtual_time.ADDITIONS
    | {name: _on_either_clock(virtual_time.ADDITIONS[name], real) for name, real in _WITHOUT_A_BENCH.items()},
    asyncio: {
        "ThreadSafeFlag": ThreadSafeFlag,
        "sleep_ms": lambda ms: asyncio.sleep(ms / 1000),
        "wait_for_ms": lambda awaitable, ms: asyncio.wait_for(awaitable, ms / 1000),
    },
}


class LastResort:
    """Gives a module such as `machine` or `utime`, or a name such as time.ticks_ms, when nothing else has it.

    So a real package or a test's own mock always wins. `agrees` is asked first, with the module's name, and can refuse.
    """

    def __init__(self, agrees: Callable[[str], bool] = lambda module: True) -> None:
        self._agrees = agrees
        self._own_hooks: dict[ModuleType, dict[str, Any]] = {}

    def install(self) -> None:
        sys.meta_path.append(self)
        for module in ATTRIBUTES:
            hooks = {"__getattr__": partial(self._attribute, module), "__dir__": partial(_names, module)}
            self._own_hooks[module] = {name: vars(module)[name] for name in hooks if name in vars(module)}
            vars(module).update(hooks)

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)
        for module, hooks in self._own_hooks.items():
            del vars(module)["__getattr__"], vars(module)["__dir__"]
            vars(module).update(hooks)

    def gave(self, name: str) -> bool:
        """Whether sys.modules holds the module that this finder gives by that name."""
        return sys.modules.get(name) is _module(name)

    def is_found_elsewhere(self, name: str) -> bool:
        """Whether another finder has the module. A test may have added one after this one."""
        others = [each for each in sys.meta_path if not isinstance(each, LastResort) and hasattr(each, "find_spec")]
        return any(finder.find_spec(name, None) for finder in others)

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if (name in BOARD_MODULES or name in _ALIASES) and not self.is_found_elsewhere(name) and self._agrees(name):
            loader: Any = self
            return ModuleSpec(name, loader)
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = _module(module.__name__)

    def _attribute(self, module: ModuleType, name: str) -> object:
        if name in ATTRIBUTES[module] and self._agrees(module.__name__):
            return ATTRIBUTES[module][name]
        if name == "__all__":  # for `from time import *`
            return [each for each in _names(module) if not each.startswith("_")]
        if "__getattr__" in self._own_hooks[module]:
            return self._own_hooks[module]["__getattr__"](name)
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def _module(name: str) -> ModuleType:
    return BOARD_MODULES.get(name) or importlib.import_module(_ALIASES[name])


def _names(module: ModuleType) -> list[str]:
    return list(vars(module) | ATTRIBUTES[module])


def install() -> None:
    """Add the names that a module may import where there is no bench. Nothing is replaced."""
    if not any(isinstance(finder, LastResort) for finder in sys.meta_path):
        LastResort().install()


def patches() -> list[tuple[object, str, object]]:
    """The attributes to replace inside `with Bench(...)`, each as an object, a name and the new value."""
    sysconfig.get_config_vars()  # let it cache the host's values before sys.platform is replaced
    platform.uname()  # likewise, before os.uname() is replaced
    return [
        *((module, name, value) for module, added in ATTRIBUTES.items() for name, value in added.items()),
        (os, "uname", identity.uname),
        (asyncio.events, "new_event_loop", Loop),
        (time, "sleep", virtual_time.sleep),
        (sys, "print_exception", lambda error, file=None: traceback.print_exception(error, file=file or sys.stdout)),
    ]
