"""The board's socket module: IPv4, with MicroPython's stream methods."""

import errno
import io

from ..clock import SECOND
from ..interpreter import ON_MICROPYTHON, whole
from . import host
from .stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

__all__ = [
    "AF_INET", "AF_INET6", "IPPROTO_IP", "IPPROTO_TCP", "IPPROTO_UDP", "IP_ADD_MEMBERSHIP", "MSG_DONTWAIT", "MSG_PEEK",
    "SOCK_DGRAM", "SOCK_RAW", "SOCK_STREAM", "SOL_SOCKET", "SO_BROADCAST", "SO_REUSEADDR", "TCP_NODELAY",
    "getaddrinfo", "socket",
]  # fmt: skip

AF_INET, AF_INET6 = 2, 10
SOCK_STREAM, SOCK_DGRAM, SOCK_RAW = 1, 2, 3
IPPROTO_IP, IPPROTO_TCP, IPPROTO_UDP = 0, 6, 17
SOL_SOCKET, SO_REUSEADDR, SO_BROADCAST, IP_ADD_MEMBERSHIP, TCP_NODELAY = 1, 4, 32, 0x400, 64
MSG_PEEK, MSG_DONTWAIT = 1, 2

IOCTL_POLL, _IOCTL_CLOSE = 3, 4  # of MicroPython's stream protocol
_FIRST_FREE_PORT, _PORT_SHIFT = 1024, 8000
_CHUNK_BYTES = 4096

# MicroPython's asyncio and ssl take only a stream.
_Stream: "Any" = io.IOBase if ON_MICROPYTHON else object


def getaddrinfo(host: str, port: int, af: int = 0, type: int = 0, proto: int = 0, flags: int = 0) -> "list[tuple]":
    return [(AF_INET, type or SOCK_STREAM, proto, "", (current_stack().fence.resolve(host), whole(port)))]


class socket(_Stream):
    def __init__(self, af: int = AF_INET, type: int = SOCK_STREAM, proto: int = 0, _accepted: "Any" = None) -> None:
        if af != AF_INET or type not in (SOCK_STREAM, SOCK_DGRAM):
            raise OSError(errno.EOPNOTSUPP, "the simulator has only TCP and UDP over IPv4")
        self._stack = current_stack()
        self._fence = self._stack.fence
        self._stack.clock.poll()
        self._is_stream = type == SOCK_STREAM
        self._is_bound = False
        self._timeout_ns: int | None = None
        self._host: host.HostSocket | None = _accepted or host.HostSocket(self._is_stream)
        self._stack.sockets.append(self)

    def settimeout(self, seconds: "float | None") -> None:
        self._timeout_ns = None if seconds is None or seconds < 0 else round(seconds * SECOND)

    def setblocking(self, blocking: bool) -> None:
        self.settimeout(None if blocking else 0)

    def setsockopt(self, level: int, option: int, value: "Any") -> None:
        """The other options change nothing that a program could see here."""
        if (level, option) == (SOL_SOCKET, SO_BROADCAST):
            self._open().allow_broadcast(bool(value))
        elif (level, option) == (IPPROTO_IP, IP_ADD_MEMBERSHIP):
            self._fence.require_open("a multicast group")  # joining one sends a packet
            self._open().join_group(bytes(value))

    def bind(self, address: "tuple[str, int]") -> None:
        name, port = _split(address)
        ip = self._fence.to_bind(name)
        try:
            self._open().bind((ip, port))
        except OSError as error:
            if error.errno != errno.EACCES or port >= _FIRST_FREE_PORT:
                raise
            moved = port + _PORT_SHIFT
            self._open().bind((ip, moved))
            self._fence.say_once("This computer keeps port %d for root, so the board's is %s:%d." % (port, ip, moved))
        self._is_bound = True

    def listen(self, backlog: int = 2) -> None:
        self._bind_if_unbound()
        self._open().listen(max(backlog, 0))

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        accepted, address = self._complete(lambda: self._open().accept())
        return socket(_accepted=accepted), address

    def connect(self, address: "tuple[str, int]") -> None:
        target = self._target(address)
        self._stack.clock.poll()
        self._open().connect(target)
        self._is_bound = True
        if self._is_stream:
            if self._timeout_ns == 0:
                raise _error(errno.EINPROGRESS)
            self._complete(lambda: self._open().events(host.POLLOUT) or None)
            self._open().raise_pending_error()

    def send(self, data: "Any", flags: int = 0) -> int:
        return self._complete(lambda: self._open().send(_bytes_of(data)))

    def sendall(self, data: "Any") -> None:
        data = _bytes_of(data)
        while data:
            data = data[self.send(data) :]

    def sendto(self, data: "Any", address: "tuple[str, int]") -> int:
        target = self._target(address)
        self._bind_if_unbound()
        return self._complete(lambda: self._open().sendto(_bytes_of(data), target))

    def recv(self, size: int, flags: int = 0) -> bytes:
        return self._complete(lambda: self._open().recv(size, bool(flags & MSG_PEEK)), bool(flags & MSG_DONTWAIT))

    def recvfrom(self, size: int) -> "tuple[bytes, tuple[str, int]]":
        return self._complete(lambda: self._open().recvfrom(size))

    def write(self, data: "Any", *span: int) -> "int | None":
        """`span` is a length, or an offset and a length. Without blocking it may write a part, or give None."""
        data = _bytes_of(data)
        if span:
            data = data[span[0] if len(span) > 1 else 0 :][: span[-1]]
        self._stack.clock.poll()
        written = 0
        while written < len(data):
            count = self._await(lambda rest=data[written:]: self._open().send(rest))
            if count is None:
                return written or None
            written += count
        return written

    def read(self, size: int = -1) -> "bytes | None":
        """That many bytes, or all up to the end. Without blocking it gives those that have come, or None."""
        return self._read(size, False)

    def readline(self, size: int = -1) -> "bytes | None":
        return self._read(size, True)

    def readinto(self, buffer: "Any", size: "int | None" = None) -> "int | None":
        data = self.read(len(buffer) if size is None else min(size, len(buffer)))
        if data is None:
            return None
        memoryview(buffer)[: len(data)] = data
        return len(data)

    def makefile(self, mode: str = "rb", buffering: int = 0) -> "socket":
        return self

    def close(self) -> None:
        if self._host:
            self._host.close()
            self._host = None
            self._stack.sockets.remove(self)

    def ioctl(self, request: int, argument: int) -> int:
        """How poll(), asyncio and ssl reach a stream."""
        if request == _IOCTL_CLOSE:
            self.close()
            return 0
        if request != IOCTL_POLL:
            return -errno.EINVAL
        events = self._host.events(argument) if self._host else host.POLLNVAL
        if not events:
            self._stack.keep_real_time()
        return events

    def _open(self) -> host.HostSocket:
        if not self._host:
            raise _error(errno.EBADF)
        return self._host

    def _target(self, address: "tuple[str, int]") -> "tuple[str, int]":
        name, port = _split(address)
        return self._fence.to_reach(name), port

    def _bind_if_unbound(self) -> None:
        """The host would choose a port that is open to every network."""
        if not self._is_bound:
            self.bind(("", 0))

    def _read(self, size: int, to_line_end: bool) -> "bytes | None":
        self._stack.clock.poll()
        data = b""
        while len(data) != size and not (to_line_end and data.endswith(b"\n")):
            most = 1 if to_line_end else _CHUNK_BYTES if size < 0 else size - len(data)
            chunk = self._await(lambda most=most: self._open().recv(most))
            if chunk is None:
                return data or None
            if not chunk:
                break
            data += chunk
        return data

    def _await(self, attempt: "Callable[..., Any]") -> "Any":
        """None only if the socket does not block."""
        result = self._stack.wait(attempt, self._timeout_ns)
        if result is None and self._timeout_ns:
            raise _error(errno.ETIMEDOUT)
        return result

    def _complete(self, attempt: "Callable[[], Any]", at_once: bool = False) -> "Any":
        self._stack.clock.poll()
        result = self._stack.wait(attempt, 0) if at_once else self._await(attempt)
        if result is None:
            raise _error(errno.EAGAIN)
        return result


def _split(address: "Any") -> "tuple[str, int]":
    if not isinstance(address, (tuple, list)) or len(address) != 2:
        raise TypeError("an address must be (host, port), not %r" % (address,))
    if not 0 <= whole(address[1]) <= 0xFFFF:
        raise ValueError("a port must be 0 to 65535, not %d" % address[1])
    return address[0], address[1]


def _bytes_of(data: "Any") -> bytes:
    """A board sends text as it is."""
    return data.encode() if isinstance(data, str) else bytes(memoryview(data))


def _error(number: int) -> OSError:
    return OSError(number) if ON_MICROPYTHON else OSError(number, errno.errorcode[number])
