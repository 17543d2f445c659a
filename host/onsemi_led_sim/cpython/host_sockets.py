"""Holds the host's own sockets to the fence when a program reaches them. Only CPython imports this.

It can, through a module that is not its own: one that pip installed, or one that the test imported before boot().
"""

import inspect
import sys
from functools import cache
from typing import Any

from ..portable.program.hooks import LOOP_TURN
from ..portable.wifi import host
from ..portable.wifi.stack import current_stack

_SENDS = ("socket.connect", "socket.sendto", "socket.sendmsg")
_LOOK_UPS = ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")
_WATCHED = frozenset((*_SENDS, *_LOOK_UPS, "socket.bind"))


@cache
def watch() -> None:
    """An audit hook cannot be removed, so there is one, which acts only below a program's frame."""
    sys.addaudithook(_audit)


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _WATCHED or not _is_called_by_program():
        return
    fence = current_stack().fence
    address = arguments[:1] if event in _LOOK_UPS else arguments[1]
    if fence.is_open() or not isinstance(address, tuple) or address[0] in (None, "::1"):
        return
    if event != "socket.bind":
        fence.to_reach(address[0])
    elif fence.to_bind(address[0]) != fence.resolve(address[0]):  # the hook cannot move it to loopback
        fence.require_open("the network of a host's socket that is bound to %r" % (address[0],))


def _is_called_by_program() -> bool:
    frame = inspect.currentframe()
    while frame and frame.f_globals is not vars(host):  # the board's sockets have passed the fence already
        if LOOP_TURN in frame.f_builtins:
            return True
        frame = frame.f_back
    return False
