"""Warns of a program's import that works on the host, and would fail on a board. Only CPython imports this."""

import ast
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from ..source.decoding import decode
from ..source.rewriting import parse
from .finders import DialectLoader, ProgramFinder
from .origins import is_hosts

# What both CPython and the stock firmware of rp2 and esp32 have. Most of them have u-names too.
ON_A_BOARD = frozenset(
    "__main__ _thread array asyncio binascii builtins cmath collections errno gc hashlib heapq io json math os "
    "platform random re select socket ssl struct sys time".split()
)
_REMEDY = "Put a copy in lib/ beside the program, if mip has one, or do without it."
_CATCH_AN_IMPORT_ERROR = {"ImportError", "Exception", "BaseException"}


class NotOnABoardWarning(UserWarning):
    pass


def warn_pytest(text: str, file: str, line: int) -> None:
    """It fails no test, even where warnings are errors."""
    try:
        warnings.warn_explicit(text, NotOnABoardWarning, file, line)
    except NotOnABoardWarning as warning:
        warnings.showwarning(warning, NotOnABoardWarning, file, line)


def _unguarded_imports(node: ast.AST, in_functions: bool = True) -> Iterator[tuple[str, int]]:
    """Each name and line, but for those that the program can do without."""
    children = list(ast.iter_child_nodes(node))
    match node:
        case ast.Import(names=aliases):
            yield from ((alias.name, node.lineno) for alias in aliases)
        case ast.ImportFrom(module=str(name), level=0):
            yield name, node.lineno
        case ast.Call(func=ast.Name(id="__import__"), args=[ast.Constant(value=str(name)), *_]):
            yield name, node.lineno
        case ast.Try(handlers=handlers, body=skipped) if any(map(_catches_import_error, handlers)):
            children = [child for child in children if child not in skipped]
        case ast.If(test=ast.Name(id="TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING")):
            children = list(node.orelse)
        case ast.FunctionDef() | ast.AsyncFunctionDef() if not in_functions:
            children = []
    for child in children:
        yield from _unguarded_imports(child, in_functions)


class Lacking:
    """It warns once of each module."""

    def __init__(self, finder: ProgramFinder, warn: Callable[[str, str, int], None]) -> None:
        self._finder = finder
        self._warn = warn
        self._seen: set[str] = set()

    def check(self, name: str, file: str, line: int) -> None:
        """After an import has worked. It counts only if that line asks for it, as CPython's C code imports too."""
        if name in self._seen or name not in sys.modules:
            return
        loader = getattr(sys.modules[name], "__loader__", None)
        if type(loader) is DialectLoader:  # the test imported it, so its own imports have not come this way
            self._seen.add(name)
            for inner, inner_line in _unguarded_imports(_tree(loader.path), in_functions=False):
                self.check(inner, loader.path, inner_line)
        elif self._is_lacking(name) and (name, line) in _unguarded_imports(_tree(file)):
            self._seen.add(name)
            self._warn(f"no board has the module {name}. {_REMEDY}", file, line)

    def _is_lacking(self, name: str) -> bool:
        package = name.partition(".")[0]
        if name in ON_A_BOARD or package.startswith("onsemi_") or not is_hosts(package):
            return False
        return not self._finder.has(package) and not self._finder.has_compiled(package)


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    if handler.type is None:
        return True
    return any(isinstance(node, ast.Name) and node.id in _CATCH_AN_IMPORT_ERROR for node in ast.walk(handler.type))


def _tree(file: str) -> ast.AST:
    with suppress(OSError):  # it was typed
        return parse(decode(Path(file).read_bytes())) or ast.Pass()
    return ast.Pass()
