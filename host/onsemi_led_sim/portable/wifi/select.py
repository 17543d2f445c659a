"""The board's select module. It takes the board's sockets, and this computer's streams such as sys.stdin."""

import errno

from ..clock import MS, SECOND
from ..interpreter import whole
from . import host
from .host import POLLERR, POLLHUP, POLLIN, POLLOUT
from .socket import IOCTL_POLL
from .stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

__all__ = ["POLLERR", "POLLHUP", "POLLIN", "POLLOUT", "poll", "select"]

_ONE_SHOT = 1


class poll:
    def __init__(self) -> None:
        self._watched: dict[int, tuple[Any, int]] = {}

    def register(self, stream: "Any", eventmask: int = POLLIN | POLLOUT) -> None:
        self._watched[id(stream)] = (stream, eventmask)

    def unregister(self, stream: "Any") -> None:
        self._watched.pop(id(stream), None)

    def modify(self, stream: "Any", eventmask: int) -> None:
        if id(stream) not in self._watched:
            raise OSError(errno.ENOENT, "the stream is not registered")
        self.register(stream, eventmask)

    def poll(self, timeout: "int | None" = -1) -> "list[tuple[Any, int]]":
        """As on a board, the result holds the streams themselves and not their file descriptors."""
        return _wait(self._ready, None if timeout is None or whole(timeout) < 0 else timeout * MS) or []

    def ipoll(self, timeout: "int | None" = -1, flags: int = 0) -> "Iterator[tuple[Any, int]]":
        ready = self.poll(timeout)
        if flags & _ONE_SHOT:
            for stream, _ in ready:
                self.modify(stream, 0)
        return iter(ready)

    def _ready(self) -> "list[tuple[Any, int]] | None":
        found = [(stream, _events(stream, wanted)) for stream, wanted in self._watched.values()]
        return [pair for pair in found if pair[1]] or None


def select(readers: list, writers: list, others: list, timeout: "float | None" = None) -> "tuple[list, list, list]":
    def ready() -> "tuple[list, list, list] | None":
        found = (
            [stream for stream in readers if _events(stream, POLLIN)],
            [stream for stream in writers if _events(stream, POLLOUT)],
            [stream for stream in others if _events(stream, 0)],
        )
        return found if any(found) else None

    return _wait(ready, None if timeout is None or timeout < 0 else round(timeout * SECOND)) or ([], [], [])


def _wait(ready: "Callable[[], Any]", timeout_ns: "int | None") -> "Any":
    stack = current_stack()
    stack.clock.poll()
    return ready() if timeout_ns == 0 else stack.wait(ready, timeout_ns)


def _events(stream: "Any", wanted: int) -> int:
    return stream.ioctl(IOCTL_POLL, wanted) if hasattr(stream, "ioctl") else host.events_of(stream, wanted)
