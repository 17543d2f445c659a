"""This computer's IPv4 sockets, the same on both Pythons. Nothing else in the simulator touches them."""

import errno
import select
import socket
import time

from ..interpreter import ON_MICROPYTHON

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

POLLIN, POLLOUT, POLLERR, POLLHUP, POLLNVAL = 1, 4, 8, 16, 32
_IPPROTO_IP, _IPPROTO_TCP, _TCP_NODELAY = 0, 6, 1
_NOT_YET = (errno.EAGAIN, errno.EINPROGRESS, getattr(errno, "EWOULDBLOCK", errno.EAGAIN))

# The real functions, saved before a bench replaces them.
sleep = time.sleep
now_ns = getattr(time, "monotonic_ns", time.time_ns)


class HostSocket:
    """A socket that never blocks: a call that would have to wait returns None. An address is ("1.2.3.4", port)."""

    def __init__(self, is_stream: bool, accepted: "Any" = None) -> None:
        self._socket = accepted or socket.socket(socket.AF_INET, socket.SOCK_STREAM if is_stream else socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        if is_stream and not accepted:  # an accepted socket inherits these options
            self._socket.setsockopt(_IPPROTO_TCP, _TCP_NODELAY, 1)  # or a small write could wait 40 ms of real time
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # or the last run would hold the port

    def bind(self, address: "tuple[str, int]") -> None:
        self._socket.bind(_packed(address))

    def listen(self, backlog: int) -> None:
        self._socket.listen(backlog)

    def accept(self) -> "tuple[HostSocket, tuple[str, int]] | None":
        found = _at_once(self._socket.accept)
        return found and (HostSocket(True, found[0]), _unpacked(found[1]))

    def connect(self, address: "tuple[str, int]") -> None:
        _at_once(self._socket.connect, _packed(address))

    def raise_pending_error(self) -> None:
        _at_once(self._socket.recv, 1, socket.MSG_PEEK)  # MicroPython has no getsockopt

    def send(self, data: bytes) -> "int | None":
        return _at_once(self._socket.send, data)

    def sendto(self, data: bytes, address: "tuple[str, int]") -> "int | None":
        return _at_once(self._socket.sendto, data, _packed(address))

    def recv(self, size: int, peek: bool = False) -> "bytes | None":
        return _at_once(self._socket.recv, size, socket.MSG_PEEK if peek else 0)

    def recvfrom(self, size: int, peek: bool = False) -> "tuple[bytes, tuple[str, int]] | None":
        found = _at_once(self._socket.recvfrom, size, socket.MSG_PEEK if peek else 0)
        return found and (found[0], _unpacked(found[1]))

    def allow_broadcast(self, allowed: bool) -> None:
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, int(allowed))

    def join_group(self, request: bytes) -> None:
        self._socket.setsockopt(_IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)

    def events(self, wanted: int) -> int:
        return events_of(self._socket, wanted)

    def close(self) -> None:
        self._socket.close()


def look_up(name: str) -> str:
    """The IP address of a host name. This may send a DNS query."""
    return _unpacked(socket.getaddrinfo(name, 0, socket.AF_INET, socket.SOCK_STREAM)[0][-1])[0]


def events_of(stream: "Any", wanted: int) -> int:
    """What poll() would report now for one of this computer's streams."""
    if hasattr(select, "poll"):
        poller = select.poll()
        poller.register(stream, wanted)
        found = poller.poll(0)
        return found[0][1] if found else 0
    readable, writable, failed = select.select([stream], [stream], [stream], 0)  # Windows
    return wanted & (POLLIN * len(readable) | POLLOUT * len(writable)) | POLLERR * len(failed)


def _at_once(call: "Any", *arguments: object) -> "Any":
    try:
        return call(*arguments)
    except OSError as error:
        if error.errno in _NOT_YET:
            return None
        raise


def _packed(address: "tuple[str, int]") -> "Any":
    """Unix MicroPython takes a C structure, where CPython and the boards take a tuple."""
    return socket.getaddrinfo(address[0], address[1], socket.AF_INET)[0][-1] if ON_MICROPYTHON else address


def _unpacked(address: "Any") -> "tuple[str, int]":
    if not ON_MICROPYTHON:
        return address
    return "%d.%d.%d.%d" % tuple(address[4:8]), address[2] << 8 | address[3]
