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


class _Idle:
    """A pin, a PWM output or a timer that does nothing."""

    IN = OUT = ONE_SHOT = PERIODIC = 0

    def __init__(self, *arguments: object, **options: object) -> None:
        pass

    def __call__(self, *arguments: object, **options: object) -> int:
        return 0

    def __getattr__(self, name: str) -> "_Idle":
        return self


class _MachineInUse:
    """Takes each name from whichever `machine` is in place at that moment.

    A project's stub has only the classes that its own code needed, and those of a MagicMock are not classes at all.
    The drivers get an idle class in place of these, so that the project's tests run on with a light in the program.
    """

    def __getattr__(self, name: str) -> object:
        in_use = simulated = BOARD_MODULES["machine"]
        with suppress(ImportError):  # the code that has called the drivers may have a fallback for `machine`
            in_use = simulated if is_loading_a_driver() else __import__("machine")
        if isinstance(vars(simulated).get(name), type) and not isinstance(getattr(in_use, name, None), type):
            return _Idle
        return getattr(in_use, name)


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
