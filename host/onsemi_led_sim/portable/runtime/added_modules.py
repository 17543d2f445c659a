"""The modules that a user adds with bench.add_module(), as stand-ins for what is not simulated."""

import sys

from ..interpreter import ON_MICROPYTHON
from .patching import patch, patch_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The test and pytest need CPython's standard modules. A stand-in for one is given only to the program's own imports.
_HOSTS_OWN = getattr(sys, "stdlib_module_names", ())
# A name such as "network.LAN" adds to the simulator's module, which on CPython may have to be imported first.
_LOADED_LATE = () if ON_MICROPYTHON else ("framebuf", "network", "uctypes")

ADDED: "dict[str, Any]" = {}  # the stand-ins of the bench that is in use


class _Package:
    """An empty package, which holds the stand-in for a dotted name such as "umqtt.simple"."""

    __path__ = ()


def add(name: str, module: object) -> None:
    parent, _, child = name.rpartition(".")
    if parent:
        if parent in _LOADED_LATE:
            __import__(parent)
        if parent not in ADDED and (parent not in sys.modules or parent in _HOSTS_OWN):
            add(parent, _Package())
        patch(ADDED[parent] if parent in ADDED else sys.modules[parent], child, module)
    ADDED[name] = module
    if name.partition(".")[0] not in _HOSTS_OWN:
        patch_module(name, module)
