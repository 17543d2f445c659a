"""Reads a board file that MicroPython cannot run as plain text. This loads only for such a file."""

import sys
from struct import unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

_BLOCK = 1024  # bytes at a time, since unpack() takes twice as many from the heap
_BYTE_ORDER_MARK = 0xFEFF
_FROM_THE_END = 2  # for seek()


def compiled() -> dict:
    """The names in a board file that was compiled to led_board.mpy, or frozen into MicroPython."""
    try:
        import led_board  # type: ignore[import-not-found]
    except ImportError:
        raise ValueError("there is no such file")  # noqa: B904 - MicroPython warns at "from"
    del sys.modules["led_board"]  # this frees its heap, and the next start() reads it afresh
    return led_board.__dict__


def converted(file: "BinaryIO") -> "bytes | memoryview":
    """The text of a file that was saved as UTF-16, or as UTF-8 with a byte order mark."""
    head = file.read(3)
    if head == b"\xef\xbb\xbf":
        return file.read()
    order = ">" if head[0] in (0, 0xFE) else "<"
    text, length = bytearray(file.seek(0, _FROM_THE_END) // 2), 0  # taken now, while the heap is in one piece
    file.seek(0)
    while block := file.read(_BLOCK):
        codes = unpack("%s%dH" % (order, len(block) // 2), block)
        # Only comments can hold characters that are not ASCII, so "?" will do for them.
        piece = bytes([code if code < 128 else 63 for code in codes if code != _BYTE_ORDER_MARK])
        text[length : length + len(piece)] = piece
        length += len(piece)
    return memoryview(text)[:length]
