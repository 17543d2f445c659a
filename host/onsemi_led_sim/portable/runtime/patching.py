"""Replaces attributes and modules inside `with Bench(...)`, and puts them back afterwards."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_undo: "list[Callable[[], object]]" = []


def patch(target: object, name: str, value: object) -> None:
    had_it = name in target.__dict__  # hasattr() would also find a name that a module's __getattr__ makes up
    before = getattr(target, name) if had_it else None
    setattr(target, name, value)
    _undo.append(lambda: setattr(target, name, before) if had_it else delattr(target, name))


def patch_module(name: str, module: "Any") -> None:
    before = {name: sys.modules[name]} if name in sys.modules else None
    sys.modules[name] = module
    _undo.append(lambda: sys.modules.update(before) if before else sys.modules.pop(name, None))


def undo_all() -> None:
    while _undo:
        _undo.pop()()
