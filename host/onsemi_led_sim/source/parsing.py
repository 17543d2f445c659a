"""Parses a board's program with CPython's parser."""

import ast
import re
import warnings


def parsed(source: str | bytes) -> ast.Module | None:
    """The syntax tree, or None if CPython cannot parse the source. The board's own compiler reports syntax errors."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def parsed_with_mixed_indents(source: str) -> ast.Module | None:
    """As parsed(), but the source may indent with both tabs and spaces, which MicroPython allows."""
    return parsed(source) or parsed(indented_by_spaces(source))


def indented_by_spaces(source: str) -> str:
    """Replace the tabs in each indent with spaces, as MicroPython counts them: a tab stop every 8 columns.

    Tabs inside a string of several lines are left alone.
    """
    spaced = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(8), source)
    tree = parsed(spaced) if spaced != source else None
    if tree is None:
        return source
    lines, as_written = spaced.split("\n"), source.split("\n")
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant | ast.JoinedStr):
            lines[node.lineno : node.end_lineno] = as_written[node.lineno : node.end_lineno]
    return "\n".join(lines)
