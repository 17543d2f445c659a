"""Gathers what a person types, or a pipe brings, into whole statements for the REPL."""

import codeop
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

from onsemi_led_sim.source.parsing import parsed_with_mixed_indents

CTRL_D, CTRL_E = "\x04", "\x05"
_CLAUSES = ("else", "elif", "except", "finally")


class Statement(NamedTuple):
    source: str
    # The mode for compile(): "single" prints the value of an expression, and paste mode uses "exec".
    mode: str = "single"


def read_statements(read: Callable[[str], str]) -> Iterator[Statement]:
    """Gather statements from `read`, which is called with the unfinished block.

    `read` returns one line, several pasted lines, or CTRL_E followed by the text of paste mode.
    """
    block = ""
    while True:
        try:
            text = read(block)
        except KeyboardInterrupt:
            block = ""
            continue
        except EOFError:
            break
        if text.startswith(CTRL_E):
            if block:
                yield Statement(block + "\n")
            block = ""
            yield Statement(textwrap.dedent(text[1:]) + "\n", "exec")
        elif "\n" in text and not block and (pasted := _split(textwrap.dedent(text))):
            yield from pasted
        else:
            for line in text.split("\n"):
                whole, block = _add_line(block, line)
                yield from map(Statement, whole)
    if block:
        yield Statement(block + "\n")


def read_piped(block: str = "") -> str:
    line = read_piped_line()
    if not line.startswith(CTRL_E):
        return line
    while CTRL_D not in line and (more := sys.stdin.readline()):
        line += "\n" + more.rstrip("\r\n")
    return line.partition(CTRL_D)[0]


def read_piped_line() -> str:
    line = sys.stdin.readline()
    if not line:
        raise EOFError
    return line.rstrip("\r\n").lstrip("\ufeff")


def _split(source: str) -> list[Statement]:
    """Split pasted code into its top-level statements. A blank line inside a statement does not end it."""
    tree = parsed_with_mixed_indents(source)
    if tree is None:
        return []
    lines = source.split("\n")
    ends = sorted({node.end_lineno or 0 for node in tree.body})
    ends = [end for end in ends if not any(node.lineno <= end < (node.end_lineno or 0) for node in tree.body)]
    statements = []
    for start, end in zip([0, *ends], ends, strict=False):
        while _is_blank(lines[start]):
            start += 1
        statements.append(Statement("\n".join(lines[start:end]) + "\n\n"))
    return statements


def _add_line(block: str, line: str) -> tuple[list[str], str]:
    """Return the statements that are now whole, and the block that is not."""
    whole = []
    # Piped code ends a block by its indentation, without a blank line.
    if block and line[:1].strip() and not line.startswith(_CLAUSES) and _is_whole(block + "\n"):
        whole.append(block + "\n")
        block = ""
    if block or not _is_blank(line):
        block += line + "\n"
        if _is_whole(block[:-1]):
            return [*whole, block], ""
    return whole, block


def _is_blank(line: str) -> bool:
    return line.lstrip()[:1] in ("", "#")


def _is_whole(source: str) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return codeop.compile_command(source) is not None
    except (SyntaxError, ValueError, OverflowError):
        return True  # the board's own interpreter says what is wrong
