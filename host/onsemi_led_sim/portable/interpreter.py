"""What differs between the two Pythons that run the simulator."""

import io
import sys

ON_MICROPYTHON = sys.implementation.name == "micropython"


def traceback_of(error: BaseException) -> str:
    if not ON_MICROPYTHON:
        return "".join(__import__("traceback").format_exception(error))
    text = io.StringIO()
    __import__("sys").print_exception(error, text)
    return text.getvalue()


def whole(value: int) -> int:
    """Return `value` if it is an int. Otherwise raise the TypeError that a board raises for such an argument."""
    if not isinstance(value, int):
        raise TypeError("can't convert %s to int" % type(value).__name__)
    return value
