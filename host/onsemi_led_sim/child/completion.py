"""What Tab offers at the REPL."""

import builtins


def names_after(path: str, namespace: dict) -> "list[str]":
    """The members of the object at a dotted path, or the globals if that is empty."""
    if not path:
        return _public(list(namespace) + dir(builtins))
    first, *rest = path.split(".")
    try:
        found = namespace[first] if first in namespace else getattr(builtins, first)
        for name in rest:
            found = getattr(found, name)
    except Exception:
        return []
    if isinstance(found, (type, type(builtins))):
        return _public(dir(found))
    # On MicroPython, dir() of the object itself would run its properties.
    return _public(dir(type(found)) + list(getattr(found, "__dict__", ())))


def _public(names: "list[str]") -> "list[str]":
    return sorted({name for name in names if not name.startswith("_")})
