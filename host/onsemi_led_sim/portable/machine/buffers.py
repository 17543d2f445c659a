"""The buffers that the buses take."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def view_of(buf: "Any") -> memoryview:
    """On a board a string and a FrameBuffer are buffers too. CPython's view is of bytes, and MicroPython's of items."""
    if isinstance(buf, str):
        buf = buf.encode()
    elif hasattr(buf, "__buffer__") and not isinstance(buf, memoryview):
        # CPython calls this by itself only from 3.12. A memoryview has it too from then on, but the view that it
        # returns no longer names the object that owns the memory, which viper's pointers need.
        buf = buf.__buffer__(0)
    try:
        view = memoryview(buf)
    except TypeError:
        raise TypeError("object with buffer protocol required") from None
    return view.cast("B") if hasattr(view, "cast") else view


def size_of(buf: "Any") -> int:
    """In bytes."""
    view = view_of(buf)
    return len(view) * len(bytes(view[:1]))


def clear(buf: "Any") -> None:
    view = view_of(buf)
    try:
        for index in range(len(view)):
            view[index] = 0
    except TypeError:  # it cannot be written to
        raise TypeError("object with buffer protocol required") from None
