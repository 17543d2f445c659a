"""The error that the command reports in words, without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class ToolError(Exception):
    pass


def nearest(typed: object, known: Iterable[str]) -> str:
    """A remedy for a name that is not among `known`."""
    by_lower = {name.lower(): name for name in known}
    match = get_close_matches(str(typed).lower(), by_lower, n=1)
    return f"Did you mean {by_lower[match[0]]!r}?" if match else f"Use one of: {', '.join(by_lower.values())}."
