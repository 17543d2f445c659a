"""Finds the globals that a program uses and does not define, without running it."""

import ast
import symtable
import warnings
from collections.abc import Iterator

from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.parsing import parsed_with_mixed_indents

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


class _WithoutHints(ast.NodeTransformer):
    """Removes what only editors read. `rgb: NCP5623B` defines nothing, and no board runs `if TYPE_CHECKING:`."""

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.stmt:
        return node if node.value else ast.Pass()

    def visit_If(self, node: ast.If) -> ast.AST:
        if ast.unparse(node.test) in ("TYPE_CHECKING", "typing.TYPE_CHECKING"):
            node.body = [ast.Pass()]
        return self.generic_visit(node)


def undefined_globals(program: Program, scripts: list[str]) -> set[str]:
    """The `scripts` share their globals, as boot.py and main.py do. If only a run would tell, the set is empty."""
    try:
        symbols = [symbol for script in scripts for symbol in _globals(program, script, set())]
        trees = [_tree(program, path) for path in {*program.reached, *scripts}]
    except (_CannotTell, SyntaxError, ValueError, RecursionError):
        return set()
    used = {name for name, is_defined in symbols if not is_defined}
    defined = {name for name, is_defined in symbols if is_defined}
    for tree in trees:
        for node in ast.walk(tree):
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
    tree = _tree(program, path)
    text = ast.unparse(tree)
    passed_on: set[str] = set()
    harmless: list[ast.expr] = []
    for node in ast.walk(tree):  # a call comes before its arguments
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
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        top = symtable.symtable(text, "program", "exec")
    tables = [top]
    for table in tables:
        tables += table.get_children()
        yield from (symbol for symbol in table.get_symbols() if table is top or symbol.is_global())


def _tree(program: Program, path: str) -> ast.Module:
    tree = parsed_with_mixed_indents(decode(program.source(path)))
    if tree is None:
        raise _CannotTell
    return _WithoutHints().visit(tree)
