"""Loads the onsemi_led package so that one copy of it works both on a bench and on a project's mock of `machine`."""

import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from onsemi_led_sim.cpython.additions import ATTRIBUTES, BOARD_MODULES
from onsemi_led_sim.portable.runtime.stand_in import StandIn

from .imports import exchange


class _MachineInUse:
    """Takes each name from whichever `machine` is in place at that moment.

    A project's stub has only the names that its own code needed, so the simulator gives the rest.
    """

    def __getattr__(self, name: str) -> object:
        with suppress(AttributeError, ImportError):
            if not is_loading_a_driver():
                return getattr(__import__("machine"), name)
        return getattr(BOARD_MODULES["machine"], name)


# The drivers always get the simulator's `micropython` and ticks, since they cannot compute with what a mock returns.
_FOR_THE_DRIVERS = {
    "machine": _MachineInUse(),
    "micropython": BOARD_MODULES["micropython"],
    "time": StandIn(time, **ATTRIBUTES[time]),
}


def is_loading_a_driver() -> bool:
    return sys.modules.get("machine") is _FOR_THE_DRIVERS["machine"]


class DriverFinder:
    def install(self) -> None:
        sys.meta_path.insert(0, self)

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name.startswith("onsemi_led.") else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _DriverLoader(name, spec.loader.path)
        return spec


class _DriverLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        before = {} if is_loading_a_driver() else exchange(_FOR_THE_DRIVERS)
        try:
            super().exec_module(module)
        finally:
            exchange(before)
