"""The stand-ins that a user gives for what is not simulated."""

import sys

from ..interpreter import ON_MICROPYTHON
from .patching import patch, patch_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# On CPython the test and pytest need the host's own, so only the program gets a stand-in for one of these.
_HOSTS_OWN = getattr(sys, "stdlib_module_names", ())
# A dotted name adds to our module, which CPython may not have imported yet.
_LOADED_LATE = () if ON_MICROPYTHON else ("framebuf", "network", "uctypes")

ADDED: "dict[str, Any]" = {}  # to the bench that is entered


class _Package:
    """Holds the stand-in of a dotted name."""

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
