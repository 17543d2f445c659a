"""Reads what a project's modules import, and moves modules in and out of sys.modules."""

import ast
import re
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from types import ModuleType

from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.parsing import parsed_with_mixed_indents
from onsemi_led_sim.source.scanning import scan

ABSENT = object()  # None will not do, since sys.modules can hold None

_PROBES = {"find_spec", "getattr", "hasattr", "importorskip"}
_ERRORS_OF_A_MISSING_NAME = re.compile(r"\b(Import|ModuleNotFound|Attribute)Error\b")


def exchange(modules: Mapping[str, object]) -> dict[str, object]:
    """Put these in sys.modules, or remove those that are ABSENT. Return what undoes that."""
    before = {name: sys.modules.get(name, ABSENT) for name in modules}
    for name, module in modules.items():
        package, _, child = name.rpartition(".")
        _put(sys.modules, name, module)
        if package not in modules:  # `from package import child` looks in the package first
            _put(namespace_of(sys.modules.get(package)), child, module)
    return before


def namespace_of(module: object) -> dict:
    """A real module's variables. A mock has none."""
    return vars(module) if issubclass(type(module), ModuleType) else {}


def importers(names: Collection[str], files: Mapping[str, Path]) -> set[str]:
    """Those of the modules in `files` that import one of `names`, directly or through each other."""
    found: set[str] = set()
    needs = {name: _needs(name, file) for name, file in files.items()} if names else {}
    while more := {name for name in needs.keys() - found if needs[name] & {*names, *found}}:
        found |= more
    return found


def imported_at_the_top(file: Path) -> set[str]:
    statements = [each for each in scan(_tree(file)) if not each.in_function and not each.level]
    return {name for each in statements for name in _loaded_by(each.parts, each.names)}


@cache
def lines_with_a_fallback(file: Path) -> set[int]:
    """The lines that are ready for a module or a name to be missing, as with `except ImportError` or hasattr()."""
    return {
        line
        for node in ast.walk(_tree(file))
        for guarded in _guarded_by(node)
        for line in range(guarded.lineno, (guarded.end_lineno or 0) + 1)
    }


def _guarded_by(node: ast.AST) -> Sequence[ast.stmt | ast.expr]:
    match node:
        case ast.Call(ast.Name(id=name) | ast.Attribute(attr=name)) if name in _PROBES:
            return [node]
        case ast.With(items, body) if _ERRORS_OF_A_MISSING_NAME.search(ast.unparse(items[0])):
            return body
        case ast.Try(body, handlers):
            caught = " ".join(ast.unparse(each.type) if each.type else "Exception" for each in handlers)
            if _ERRORS_OF_A_MISSING_NAME.search(caught):
                return body
            if "Exception" in caught:  # this may be meant for any fault, so only an import counts
                return [each for each in body if isinstance(each, ast.Import | ast.ImportFrom)]
    return []


@cache
def _needs(name: str, file: Path) -> set[str]:
    """Every module that importing this one may load, with the packages above it."""
    package = name.split(".")[: None if file.stem == "__init__" else -1]
    needs = set(_loaded_by(package, []))
    for each in scan(_tree(file)):
        start = package[: len(package) + 1 - each.level] if each.level else []
        needs.update(_loaded_by(start + each.parts, each.names))
    return needs


def _loaded_by(parts: list[str], names: list[str]) -> Iterator[str]:
    """For `from a.b import c`, these are a, a.b and a.b.c."""
    yield from (".".join(parts[: count + 1]) for count in range(len(parts)))
    yield from (".".join([*parts, name]) for name in names)


def _tree(file: Path) -> ast.Module:
    try:
        return parsed_with_mixed_indents(decode(file.read_bytes())) or ast.Module([], [])
    except OSError:
        return ast.Module([], [])


def _put(names: dict, name: str, value: object) -> None:
    if value is ABSENT:
        names.pop(name, None)
    else:
        names[name] = value
