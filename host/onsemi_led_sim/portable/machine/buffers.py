"""Reads and clears the buffers that a program passes to I2C and SPI."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def view_of(buf: "Any") -> memoryview:
    """A memoryview of anything that a board takes as a buffer, which includes a string and a FrameBuffer.

    On CPython the view is indexed by bytes. On MicroPython it is indexed by the buffer's own items.
    """
    if isinstance(buf, str):
        buf = buf.encode()
    elif hasattr(buf, "__buffer__") and not isinstance(buf, memoryview):
        # CPython calls __buffer__ itself only from 3.12. A memoryview has it from then on too, but the view that it
        # returns no longer names the object that owns the memory, which viper's pointers need.
        buf = buf.__buffer__(0)
    try:
        view = memoryview(buf)
    except TypeError:
        raise TypeError("object with buffer protocol required") from None
    return view.cast("B") if hasattr(view, "cast") else view


def size_of(buf: "Any") -> int:
    """The buffer's size in bytes, whatever the size of its items."""
    view = view_of(buf)
    return len(view) * len(bytes(view[:1]))


def clear(buf: "Any") -> None:
    view = view_of(buf)
    try:
        for index in range(len(view)):
            view[index] = 0
    except TypeError:  # it cannot be written to
        raise TypeError("object with buffer protocol required") from None
