"""Compiles a board's program for CPython, with MicroPython's own features turned into calls of support.py.

Line numbers stay as they are.
"""

import __future__

import ast
from types import CodeType

from . import support

_SUPPORT = "_sim_dialect"
# The compiled code needs these names among its globals or its built-ins.
NAMES = {_SUPPORT: support, "const": support.const}

DECORATORS = ("native", "viper", "asm_rv32", "asm_thumb", "asm_xtensa")
_VIPER_CASTS = ("ptr", "ptr8", "ptr16", "ptr32", "uint")


def compiled(source: str, file: str, mode: str = "exec") -> CodeType:
    tree = ast.fix_missing_locations(_Dialect().visit(ast.parse(source, file, mode)))
    never_evaluated = __future__.annotations.compiler_flag
    return compile(tree, file, mode, never_evaluated, dont_inherit=True)


class _Dialect(ast.NodeTransformer):
    def __init__(self) -> None:
        self._in_viper = False
        self._depth = 0  # how many functions and classes enclose the current node

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef) -> ast.AST:
        """Replace @micropython.viper and the like.

        On a board they need no import, and act before any other decorator.
        """
        was_in_viper = self._in_viper
        for decorator in list(node.decorator_list):
            match decorator:
                case ast.Attribute(value=ast.Name(id="micropython"), attr=name) if name in DECORATORS:
                    node.decorator_list.remove(decorator)
                    node.decorator_list.append(_ours(name, decorator))
                    self._in_viper |= name == "viper"
        self._depth += 1
        self.generic_visit(node)
        self._depth -= 1
        self._in_viper = was_in_viper
        return node

    visit_AsyncFunctionDef = visit_ClassDef = visit_FunctionDef

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        """Make `X = const(1)` a global too.

        On a board the whole module sees it, even if a class or a function declares it.
        """
        self.generic_visit(node)
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call(func=ast.Name(id="const"))) if self._depth:
                node.value = _call("declare", node.value, ast.Constant(name))
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        match node.func:
            case ast.Name(id=name) if self._in_viper and name in _VIPER_CASTS:
                node.func = _ours(name, node.func)
            case ast.Name(id="__import__"):
                node.func = _call("lenient_import", node.func)
            case ast.Name(id=name) | ast.Attribute(attr=name) if name in support.LENIENT_NAMES:
                node.func = _call("lenient", node.func)
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Store) and not isinstance(node.slice, ast.Slice):
            node.value = _call("wrapping", node.value)
        return node


def _ours(name: str, in_place_of: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Attribute(ast.Name(_SUPPORT, ast.Load()), name, ast.Load()), in_place_of)


def _call(name: str, first: ast.expr, *more: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(_ours(name, first), [first, *more], []), first)
