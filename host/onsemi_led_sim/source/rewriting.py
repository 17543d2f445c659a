"""Adds calls to a program's source, through which the simulator keeps control of the running program.

With them, time passes in every `while` loop, and a reset skips `finally` and `except` clauses as on a board. The calls
go into existing lines, so that the line numbers in a traceback stay right.
"""

import ast
from collections.abc import Iterator

from ..portable.program.hooks import ASSEMBLER, LOOP_TURN, SHOW_LEDS, STILL_RUNNING
from .parsing import indented_by_spaces, parsed

_Insertion = tuple[int, int, str]  # line, byte column, text


def rewritten(source: str, show_leds: bool = False) -> str:
    """The source with the calls added. With `show_leds`, the LEDs are also shown after each simple top-level line."""
    source = indented_by_spaces(source)
    tree = parsed(source)
    if tree is None:
        return source
    lines = source.encode(errors="replace").splitlines(keepends=True)
    for row, column, text in sorted([*_hooks(tree), *(_shows(tree) if show_leds else ())], reverse=True):
        lines[row - 1] = lines[row - 1][:column] + text.encode() + lines[row - 1][column:]
    return b"".join(lines).decode()


def _hooks(node: ast.AST) -> Iterator[_Insertion]:
    match node:
        case ast.FunctionDef(decorator_list=decorators) if any("viper" in ast.unparse(each) for each in decorators):
            return  # viper code cannot mix objects into its conditions
        case ast.FunctionDef(decorator_list=decorators):
            for each in decorators:
                if ast.unparse(each).startswith("micropython.asm_"):  # unix MicroPython would refuse the whole file
                    yield each.lineno, each.col_offset, f"{ASSEMBLER}  # "
        case ast.While(test=test):  # time must pass in each turn, even in `while True: pass`
            yield test.lineno, test.col_offset, f" {LOOP_TURN}() and ("
            yield test.end_lineno or 0, test.end_col_offset or 0, ")"
        # The simulator's reset is an exception. On a board, a reset runs no `finally` or `except` clause.
        case (
            ast.Try(finalbody=[first, *_]) | ast.ExceptHandler(type=None | ast.Name("BaseException"), body=[first, *_])
        ):
            yield from _guard(first)
    for child in ast.iter_child_nodes(node):
        yield from _hooks(child)


def _guard(statement: ast.stmt) -> Iterator[_Insertion]:
    """Make a clause's first statement raise Reset again if the board has been reset."""
    if isinstance(statement, ast.If):
        yield statement.test.lineno, statement.test.col_offset, f" {STILL_RUNNING}() and ("
        yield statement.test.end_lineno or 0, statement.test.end_col_offset or 0, ")"
    elif not hasattr(statement, "body") and not isinstance(statement, ast.Match):
        yield statement.lineno, statement.col_offset, f"{STILL_RUNNING}(); "


def _shows(tree: ast.Module) -> Iterator[_Insertion]:
    for statement, following in zip(tree.body, tree.body[1:], strict=False):
        row = statement.end_lineno or 0
        if isinstance(statement, ast.Expr | ast.Assign | ast.AugAssign) and following.lineno > row:
            yield row, statement.end_col_offset or 0, f"; {SHOW_LEDS}()"
