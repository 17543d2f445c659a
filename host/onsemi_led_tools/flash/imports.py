"""Reads a module's import statements without running it, and tells those that always run from those that may."""

import ast
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

# Handlers that let a SyntaxError pass.
_NARROW_HANDLERS = {"ImportError", "KeyboardInterrupt", "OSError"}


class Runs(IntEnum):
    MAYBE = 0  # in a function or a branch, or where a handler would catch a SyntaxError
    FIRST_IN_TRY = 1  # it runs, but an ImportError may end it part way without ending the program
    ALWAYS = 2


@dataclass
class Import:
    level: int  # the number of leading dots
    parts: list[str]  # of the module's dotted name
    names: list[str]  # what `from` takes out of it, which may be submodules
    runs: Runs


def imports_in(source: bytes, is_script: bool) -> list[Import]:
    """A script is boot.py or main.py, whose `__name__` is "__main__"."""
    return list(_imports(_statements(source), Runs.ALWAYS, is_script))


def may_define(source: bytes, name: str) -> bool:
    """Whether `from package import name` might find the name in this __init__.py, and so import no submodule."""
    for node in ast.walk(ast.Module(_statements(source), [])):
        match node:
            case ast.Name(id=bound, ctx=ast.Store()) | ast.FunctionDef(name=bound) | ast.ClassDef(name=bound):
                names = [bound]
            case ast.ImportFrom(module=None):
                names = [alias.asname or "" for alias in node.names]
            case ast.Import() | ast.ImportFrom():
                names = [alias.asname or alias.name for alias in node.names]
            case _:
                names = []
        if {name, "*", "__getattr__"} & set(names):
            return True
    return False


def parsed(source: bytes) -> ast.Module | None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _statements(source: bytes) -> list[ast.stmt]:
    """Empty if CPython cannot read it. Whether a board can is for mpy-cross to say."""
    return module.body if (module := parsed(source)) else []


def _imports(nodes: Iterable[ast.AST], runs: Runs, is_script: bool) -> Iterator[Import]:
    for node in nodes:
        match node:
            case ast.Import():
                for alias in node.names:
                    yield Import(0, alias.name.split("."), [], runs)
                    runs = after_a_step(runs)
            case ast.ImportFrom():
                names = [alias.name for alias in node.names if alias.name != "*"]
                yield Import(node.level, node.module.split(".") if node.module else [], names, runs)
            case ast.If() if (holds := _is_true(node.test, is_script)) is not None:
                yield from _imports(node.body if holds else node.orelse, runs, is_script)
            case ast.Try():
                yield from _imports(node.body, min(runs, _under(node.handlers)), is_script)
                yield from _imports([*node.handlers, *node.orelse, *node.finalbody], Runs.MAYBE, is_script)
            case ast.expr():
                pass
            case _:
                yield from _imports(ast.iter_child_nodes(node), Runs.MAYBE, is_script)
        runs = Runs.MAYBE if _may_stop(node) else after_a_step(runs)


def after_a_step(runs: Runs) -> Runs:
    """How surely the next step runs."""
    return Runs.MAYBE if runs is Runs.FIRST_IN_TRY else runs


def _under(handlers: list[ast.ExceptHandler]) -> Runs:
    caught = [handler.type for handler in handlers]
    kinds = [kind for one in caught for kind in (one.elts if isinstance(one, ast.Tuple) else [one])]
    if not all(isinstance(kind, ast.Name) and kind.id in _NARROW_HANDLERS for kind in kinds):
        return Runs.MAYBE
    return Runs.FIRST_IN_TRY if handlers else Runs.ALWAYS


def _may_stop(node: ast.AST) -> bool:
    """Whether the program may never get past this statement, by design."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return False
    for part in ast.walk(node):
        match part:
            case ast.Raise() | ast.Attribute(attr="exit" | "reset" | "deepsleep" | "run" | "run_forever"):
                return True
            case ast.While(test=ast.Constant()) if not any(isinstance(inner, ast.Break) for inner in ast.walk(part)):
                return True
    return False


def _is_true(test: ast.expr, is_script: bool) -> bool | None:
    """None unless it is a test whose outcome on a board is plain."""
    match test:
        case ast.Constant():
            return bool(test.value)
        case ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING"):
            return False
        case ast.Compare(ast.Name(id="__name__"), [ast.Eq()], [ast.Constant("__main__")]):
            return is_script
    return None
