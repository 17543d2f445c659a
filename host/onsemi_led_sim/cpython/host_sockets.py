"""Keeps CPython's own sockets on this computer too, when a program uses them. portable/wifi/fence.py has the rule.

A program can reach them through a module that pip installed, or through one that the test imported before boot().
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
    """Install the audit hook. It cannot be removed, so it is installed once and acts only on a program's calls."""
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
    elif fence.to_bind(address[0]) != fence.resolve(address[0]):  # a hook can refuse an address, but not change it
        fence.require_open("the network of a host's socket that is bound to %r" % (address[0],))


def _is_called_by_program() -> bool:
    """Whether the program is on the call stack. Its frames are those that have the simulator's hooks as built-ins."""
    frame = inspect.currentframe()
    while frame and frame.f_globals is not vars(host):  # the board's sockets have passed the fence already
        if LOOP_TURN in frame.f_builtins:
            return True
        frame = frame.f_back
    return False
