"""The error that the command reports in words, without a traceback."""

from collections.abc import Iterable
from difflib import SequenceMatcher


class ToolError(Exception):
    advice = ""  # a paragraph to print below the error


def nearest(typed: object, known: Iterable[str]) -> str:
    """A remedy for a name that is not among `known`."""
    likeness = {name: SequenceMatcher(None, str(typed).lower(), name.lower()).ratio() for name in known}
    best = max(likeness, key=likeness.__getitem__)  # of equals, the first
    return f"Did you mean {best!r}?" if likeness[best] >= 0.6 else f"Use one of: {', '.join(likeness)}."
