"""Finds the globals that a program uses and does not define, without running it."""

import ast
import symtable
import warnings
from collections.abc import Iterator

from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.parsing import indented_by_spaces, parsed

from .interpreter import PICO_W_MODULES
from .payload import PACKAGES
from .program import Program

# Through one of these, a module can reach the globals of boot.py and main.py.
_SHARED = ("boot", "__main__", "builtins")
# With one of these, a script can define any name.
_DYNAMIC = ("eval", "exec", "execfile", "globals", "locals")
_HOLD_NO_LIGHT = {*PICO_W_MODULES, *(package.name for package in PACKAGES)}


class _CannotTell(Exception):
    pass


def undefined_globals(program: Program, scripts: list[str]) -> set[str]:
    """The `scripts` share their globals, as boot.py and main.py do. If only a run would tell, the set is empty."""
    try:
        symbols = [symbol for script in scripts for symbol in _globals(program, script, set())]
    except _CannotTell:
        return set()
    used = {name for name, is_defined in symbols if not is_defined}
    defined = {name for name, is_defined in symbols if is_defined}
    for path in {*program.reached, *scripts}:
        for node in _nodes(_text(program, path)):
            match node:
                case ast.ImportFrom(module) if module in _SHARED:
                    used.update(alias.name for alias in node.names)
                case ast.Attribute(ast.Name(module), name, context) if module in _SHARED:
                    (defined if isinstance(context, ast.Store) else used).add(name)
    return used - defined


def _globals(program: Program, path: str, seen: set[str]) -> Iterator[tuple[str, bool]]:
    """Each global that a file mentions or takes with `import *`, and whether the file defines it."""
    if not path.endswith(".py"):
        raise _CannotTell
    text = _text(program, path)
    passed_on: set[str] = set()
    harmless: list[ast.expr] = []
    for node in _nodes(text):
        match node:
            case ast.ImportFrom(module) if module in _SHARED:
                passed_on.update(alias.name for alias in node.names if not alias.asname)
            case ast.ImportFrom(module, [ast.alias("*")]):
                yield from ((name, True) for name in _all_of(program, module or "", seen))
            case ast.Call(ast.Name("start") | ast.Attribute(attr="start")) if "onsemi_repl" in text:
                harmless += node.args  # start(globals()) defines only what the board file names
            case ast.Call(ast.Name(name)) if name in _DYNAMIC and node not in harmless:
                raise _CannotTell
    for symbol in _global_symbols(text):
        name = symbol.get_name()
        yield name, symbol.is_assigned() or (symbol.is_imported() and name not in passed_on)


def _all_of(program: Program, module: str, seen: set[str]) -> list[str]:
    """The names that `from module import *` defines, as far as one of them may be a light."""
    if module in seen or not _HOLD_NO_LIGHT.isdisjoint((module.partition(".")[0], module.removeprefix("u"))):
        return []
    seen.add(module)
    return [name for name, is_defined in _globals(program, program.file_of(module), seen) if is_defined]


def _global_symbols(text: str) -> Iterator[symtable.Symbol]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            top = symtable.symtable(text, "program", "exec")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise _CannotTell from error
    tables = [top]
    for table in tables:
        tables += table.get_children()
        yield from (symbol for symbol in table.get_symbols() if table is top or symbol.is_global())


def _text(program: Program, path: str) -> str:
    return indented_by_spaces(decode(program.source(path)))


def _nodes(text: str) -> Iterator[ast.AST]:
    """A node comes before those inside it."""
    return ast.walk(parsed(text) or ast.Module([], []))
