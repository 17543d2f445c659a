"""Reads a module's import statements without running it, and tells those that always run from those that may."""

import ast
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

# Handlers that let a SyntaxError pass.
_NARROW_HANDLERS = {"ImportError", "KeyboardInterrupt", "OSError"}

_Function = ast.FunctionDef | ast.AsyncFunctionDef


class Runs(IntEnum):
    MAYBE = 0  # in a branch or a function that may not be called, or where a handler would catch a SyntaxError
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
    statements = _statements(source)
    return list(_imports(statements, Runs.ALWAYS, is_script, _plain_functions(statements)))


def may_define(source: bytes, name: str) -> bool:
    """Whether `from package import name` might find the name in this __init__.py, and so import no submodule."""
    return not {name, "*", "__getattr__"}.isdisjoint(_bound_names(_statements(source)))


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


def _bound_names(statements: list[ast.stmt]) -> Iterator[str]:
    """In any scope, once for each binding. `from . import a` is left out, since that loads the submodule."""
    for node in ast.walk(ast.Module(statements, [])):
        match node:
            case ast.Name(id=name, ctx=ast.Store()):
                yield name
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                yield node.name
            case ast.ImportFrom(module=None):
                yield from (alias.asname for alias in node.names if alias.asname)
            case ast.Import() | ast.ImportFrom():
                yield from (alias.asname or alias.name for alias in node.names)


def _plain_functions(statements: list[ast.stmt]) -> dict[str, _Function]:
    """Those whose body is what a call of their name runs."""
    bindings = Counter(_bound_names(statements))
    return {
        node.name: node
        for node in statements
        if isinstance(node, _Function) and not node.decorator_list and bindings[node.name] == 1
        if not any(isinstance(part, ast.Yield | ast.YieldFrom) for part in ast.walk(node))
    }


def _called(value: ast.expr, functions: dict[str, _Function]) -> _Function | None:
    """The function that `main()` or `asyncio.run(main())` runs."""
    match value:
        case ast.Call(ast.Attribute(attr="run"), [ast.Call(ast.Name(id=name))]):
            is_async = True
        case ast.Call(ast.Name(id=name)):
            is_async = False
        case _:
            return None
    function = functions.get(name)
    return function if isinstance(function, ast.AsyncFunctionDef) == is_async else None


def _imports(
    nodes: Iterable[ast.AST], runs: Runs, is_script: bool, functions: dict[str, _Function]
) -> Iterator[Import]:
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
                yield from _imports(node.body if holds else node.orelse, runs, is_script, functions)
            case ast.Try():
                yield from _imports(node.body, min(runs, _under(node.handlers)), is_script, functions)
                yield from _imports([*node.handlers, *node.orelse, *node.finalbody], Runs.MAYBE, is_script, {})
            case ast.Expr() if function := _called(node.value, functions):
                yield from _imports(function.body, runs, is_script, {})
            case ast.expr():
                pass
            case _:
                yield from _imports(ast.iter_child_nodes(node), Runs.MAYBE, is_script, {})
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
    if isinstance(node, _Function | ast.ClassDef):
        return False
    for part in ast.walk(node):
        match part:
            case (
                ast.Raise() | ast.Return() | ast.Attribute(attr="exit" | "reset" | "deepsleep" | "run" | "run_forever")
            ):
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
