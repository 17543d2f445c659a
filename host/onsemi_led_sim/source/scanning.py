"""Finds the imports in a module's source without running it, and says how sure each one is to run.

`onsemi-led flash` uses this to find the files that a program needs, `onsemi-led sim` to find the modules that it must
rewrite, and cpython/lacking.py to warn of an import that would fail on a board.
"""

import ast
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from .parsing import parsed

# An `except` clause for one of these does not catch a SyntaxError in the imported module.
_NARROW_HANDLERS = {"ImportError", "KeyboardInterrupt", "OSError"}
_CATCH_AN_IMPORT_ERROR = {"ImportError", "Exception", "BaseException"}

_Function = ast.FunctionDef | ast.AsyncFunctionDef


class Runs(IntEnum):
    """How sure a statement is to run when its module does."""

    NEVER = -1  # it is in a branch that a board does not take, such as `if TYPE_CHECKING:`
    MAYBE = 0  # it is in a branch, in a function that may not be called, or in a `try` that catches a SyntaxError
    FIRST_IN_TRY = 1  # it starts to run, but a caught ImportError may end it part way
    ALWAYS = 2


@dataclass
class Import:
    level: int  # the number of leading dots
    parts: list[str]  # the module's name, split at its dots
    names: list[str]  # the names after `from ... import`, which may be submodules
    line: int
    runs: Runs
    is_optional: bool  # it is in a `try` that catches ImportError
    in_function: bool
    is_call: bool  # it is `__import__("name")` and not an import statement

    @property
    def module(self) -> str:
        return ".".join(self.parts)


@dataclass(frozen=True)
class _Context:
    """What surrounds the statements that are being scanned."""

    is_script: bool
    functions: dict[str, _Function]  # a call of one of these is followed into its body
    is_optional: bool = False
    in_function: bool = False


def scan(tree: ast.Module | None, is_script: bool = False) -> list[Import]:
    """Every import in a module. A script is boot.py or main.py, whose `__name__` is "__main__".

    An import in a function that the module calls is listed twice: for the definition, and for the call.
    """
    statements = tree.body if tree else []
    return list(_imports(statements, Runs.ALWAYS, _Context(is_script, _plain_functions(statements))))


def imports_in(source: bytes, is_script: bool) -> list[Import]:
    """The import statements that a board might run. There are none if CPython cannot parse the source."""
    return [each for each in scan(parsed(source), is_script) if each.runs is not Runs.NEVER and not each.is_call]


def may_define(source: bytes, name: str) -> bool:
    """Whether `from package import name` might find the name in this __init__.py, and so import no submodule."""
    tree = parsed(source)
    return not {name, "*", "__getattr__"}.isdisjoint(_bound_names(tree.body if tree else []))


def _bound_names(statements: list[ast.stmt]) -> Iterator[str]:
    """Every name that the statements assign, define or import, in any scope, once for each time that they do.

    `from . import a` is left out, since that loads the submodule.
    """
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
    """The top-level functions whose body is sure to run when their name is called, so no generator or decorated one."""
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


def _imports(nodes: Iterable[ast.AST], runs: Runs, context: _Context) -> Iterator[Import]:
    """The imports in a block. `runs` holds for its first statement, and the later ones may be less sure to run."""

    def found(
        line: int, module: str | None, level: int = 0, names: Iterable[str] = (), is_call: bool = False
    ) -> Import:
        parts = module.split(".") if module else []
        return Import(level, parts, list(names), line, runs, context.is_optional, context.in_function, is_call)

    unsure = replace(context, functions={})  # following a call tells nothing new where the call itself may not run
    in_function = replace(unsure, in_function=True)
    for node in nodes:
        maybe = min(runs, Runs.MAYBE)
        match node:
            case ast.Import():
                for alias in node.names:
                    yield found(node.lineno, alias.name)
                    runs = after_a_step(runs)
            case ast.ImportFrom():
                names = [alias.name for alias in node.names if alias.name != "*"]
                yield found(node.lineno, node.module, node.level, names)
            case ast.If() if (holds := _is_true(node.test, context.is_script)) is not None:
                yield from _imports(node.body if holds else node.orelse, runs, context)
                yield from _imports(node.orelse if holds else node.body, Runs.NEVER, unsure)
            case ast.Try():
                is_optional = context.is_optional or any(map(_catches_import_error, node.handlers))
                in_try = replace(context, is_optional=is_optional)
                yield from _imports(node.body, min(runs, _under(node.handlers)), in_try)
                yield from _imports([*node.handlers, *node.orelse, *node.finalbody], maybe, unsure)
            case ast.Expr() if function := _called(node.value, context.functions):
                yield from _imports([node.value], maybe, unsure)
                yield from _imports(function.body, runs, in_function)
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                yield from _imports(ast.iter_child_nodes(node), maybe, in_function)
            case ast.expr():
                yield from (found(line, module, is_call=True) for line, module in _import_calls(node))
            case _:
                yield from _imports(ast.iter_child_nodes(node), maybe, unsure)
        runs = maybe if _may_stop(node) else after_a_step(runs)


def _import_calls(expression: ast.expr) -> Iterator[tuple[int, str]]:
    """The line and the module of each `__import__("name")`."""
    for node in ast.walk(expression):
        match node:
            case ast.Call(func=ast.Name(id="__import__"), args=[ast.Constant(value=str(module)), *_]):
                yield node.lineno, module


def after_a_step(runs: Runs) -> Runs:
    """How sure the next step is to run. In a `try`, only the first step is sure to."""
    return Runs.MAYBE if runs is Runs.FIRST_IN_TRY else runs


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    if handler.type is None:
        return True
    return any(isinstance(node, ast.Name) and node.id in _CATCH_AN_IMPORT_ERROR for node in ast.walk(handler.type))


def _under(handlers: list[ast.ExceptHandler]) -> Runs:
    """How sure the first statement of a `try` with these handlers is to run, and to let a SyntaxError through."""
    caught = [handler.type for handler in handlers]
    kinds = [kind for one in caught for kind in (one.elts if isinstance(one, ast.Tuple) else [one])]
    if not all(isinstance(kind, ast.Name) and kind.id in _NARROW_HANDLERS for kind in kinds):
        return Runs.MAYBE
    return Runs.FIRST_IN_TRY if handlers else Runs.ALWAYS


def _may_stop(node: ast.AST) -> bool:
    """Whether the program may be meant to stop in this statement, as in an endless loop or at a reset."""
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
    """The outcome of a condition on a board, or None if only running the program would tell."""
    match test:
        case ast.Constant():
            return bool(test.value)
        case ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING"):
            return False
        case ast.Compare(ast.Name(id="__name__"), [ast.Eq()], [ast.Constant("__main__")]):
            return is_script
    return None
