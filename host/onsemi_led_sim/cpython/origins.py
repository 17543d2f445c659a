"""Tells the host's own modules from those that a test or a project supplies."""

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

_STANDARD_LIBRARY = (Path(os.__file__).parent, Path(sys.base_exec_prefix, "DLLs"))
_INSTALLED = {"site-packages", "dist-packages"}


def is_hosts(name: str) -> bool:
    """Whether an import of this top-level name gives a part of CPython, or a package that pip installed."""
    spec = _spec_of(sys.modules[name]) if name in sys.modules else PathFinder.find_spec(name)
    return spec is not None and spec.name == name and _is_installed(spec)


def has_stand_in(name: str, for_module: str) -> bool:
    """Whether sys.modules[name] exists and is something other than the host's own module `for_module`."""
    if name not in sys.modules:
        return False
    spec = _spec_of(sys.modules[name])
    return spec is None or spec.name != for_module or not _is_installed(spec)


def _spec_of(module: object) -> ModuleSpec | None:
    return vars(module).get("__spec__") if issubclass(type(module), ModuleType) else None  # a mock passes isinstance


def _is_installed(spec: ModuleSpec) -> bool:
    if spec.origin in ("built-in", "frozen"):
        return True
    place = Path(spec.origin or next(iter(spec.submodule_search_locations or ()), ""))
    return bool(_INSTALLED & set(place.parts)) or any(map(place.is_relative_to, _STANDARD_LIBRARY))
