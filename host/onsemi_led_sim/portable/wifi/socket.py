"""The board's socket module: IPv4, with MicroPython's stream methods.

It follows extmod/modlwip.c on rp2, and ports/esp32/modsocket.c on esp32. An argument whose name starts with an
underscore cannot be passed by keyword on a board.
"""

import errno
import io

from ..clock import SECOND
from ..interpreter import ON_MICROPYTHON, whole
from . import host
from .arguments import bytes_in
from .fence import numeric
from .ports import RP2, port_in_use
from .stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_ON_BOTH_PORTS = [
    "AF_INET", "AF_INET6", "IPPROTO_IP", "IPPROTO_TCP", "IP_ADD_MEMBERSHIP", "MSG_DONTWAIT", "MSG_PEEK",
    "SOCK_DGRAM", "SOCK_RAW", "SOCK_STREAM", "SOL_SOCKET", "SO_BROADCAST", "SO_REUSEADDR", "TCP_NODELAY",
    "getaddrinfo", "socket",
]  # fmt: skip

AF_INET, AF_INET6 = 2, 10
SOCK_STREAM, SOCK_DGRAM, SOCK_RAW = 1, 2, 3
IPPROTO_IP, IPPROTO_TCP, _IPPROTO_UDP = 0, 6, 17
SOL_SOCKET, SO_REUSEADDR, SO_BROADCAST, IP_ADD_MEMBERSHIP, TCP_NODELAY = 1, 4, 32, 0x400, 64
MSG_PEEK, MSG_DONTWAIT = 1, 2

IOCTL_POLL, _IOCTL_CLOSE = 3, 4  # requests of MicroPython's stream protocol
_FIRST_FREE_PORT, _PORT_SHIFT = 1024, 8000
_CHUNK_BYTES = 4096
_RP2_SEND_BYTES = 6400  # TCP_SND_BUF in that port's lwIP settings
_GROUP_REQUEST_BYTES = 8  # a group's address and an interface's

# MicroPython's asyncio and ssl take only a stream.
_Stream: "Any" = io.IOBase if ON_MICROPYTHON else object


def getaddrinfo(_host: str, _port: int, _af: int = 0, _type: int = 0, _proto: int = 0, _flags: int = 0) -> list:
    stack = current_stack()
    address = stack.fence.resolve(_host), _port_of(_port, takes_text=not stack.rp2)
    kind = (SOCK_STREAM, 0) if stack.rp2 else (_type or SOCK_STREAM, _proto)  # rp2 gives TCP whatever is asked for
    return [(AF_INET, kind[0], kind[1], "", address)]


class socket(_Stream):
    def __init__(self, _af: int = AF_INET, _type: int = SOCK_STREAM, _proto: int = 0, _accepted: "Any" = None) -> None:
        if _af != AF_INET or _type not in (SOCK_STREAM, SOCK_DGRAM):
            raise OSError(errno.EOPNOTSUPP, "the simulator has only TCP and UDP over IPv4")
        self._stack = current_stack()
        self._fence = self._stack.fence
        self._stack.clock.poll()
        self._is_stream = _type == SOCK_STREAM
        self._is_bound = False
        self._timeout_ns: int | None = None
        self._host: host.HostSocket | None = _accepted or host.HostSocket(self._is_stream)
        self._stack.sockets.append(self)

    def settimeout(self, _seconds: "float | None") -> None:
        self._timeout_ns = None if _seconds is None or _seconds < 0 else round(_seconds * SECOND)

    def setblocking(self, _blocking: bool) -> None:
        self.settimeout(None if _blocking else 0)

    def setsockopt(self, _level: int, _option: int, _value: "Any") -> None:
        """Only broadcast and multicast are acted on. The other options change nothing that a program could see here."""
        if (_level, _option) == (SOL_SOCKET, SO_BROADCAST):
            self._open().allow_broadcast(bool(_value))
        elif (_level, _option) == (IPPROTO_IP, IP_ADD_MEMBERSHIP):
            if len(bytes_in(_value)) != _GROUP_REQUEST_BYTES:
                raise ValueError("IP_ADD_MEMBERSHIP takes 8 bytes: the group's address, then the board's")
            self._fence.require_open("a multicast group")  # joining one sends a packet
            self._open().join_group(bytes_in(_value))

    def bind(self, _address: "tuple[str, int]") -> None:
        name, port = _split(_address, takes_names=not self._stack.rp2)
        ip = self._fence.to_bind(name)
        try:
            self._open().bind((ip, port))
        except OSError as error:
            if error.errno != errno.EACCES or port >= _FIRST_FREE_PORT:
                raise
            moved = port + _PORT_SHIFT
            self._open().bind((ip, moved))
            self._fence.say_once("Only root may use port %d here, so the board listens on %s:%d." % (port, ip, moved))
        self._is_bound = True

    def listen(self, _backlog: int = 2) -> None:
        self._bind_if_unbound()
        self._open().listen(max(whole(_backlog), 0))

    def accept(self) -> "tuple[socket, tuple[str, int]]":
        accepted, address = self._complete(lambda: self._open().accept())
        client = socket(_accepted=accepted)
        if self._stack.rp2:
            client._timeout_ns = self._timeout_ns
        return client, address

    def connect(self, _address: "tuple[str, int]") -> None:
        target = self._target(_address, takes_names=not self._stack.rp2)
        self._stack.clock.poll()
        self._open().connect(target)
        self._is_bound = True
        if self._is_stream:
            if self._timeout_ns == 0:
                raise _error(errno.EINPROGRESS)
            self._complete(lambda: self._open().events(host.POLLOUT) or None)
            self._open().raise_pending_error()

    def send(self, _data: "Any") -> int:
        """An esp32 waits until it has sent all. An rp2 sends what fits its buffer."""
        data = self._bufferful(bytes_in(_data))
        count = self._complete(lambda: self._open().send(data))
        return count + (self.write(data[count:]) or 0)

    def sendall(self, _data: "Any") -> None:
        data = bytes_in(_data)
        if self._stack.rp2 and not self._is_stream:
            raise NotImplementedError("this port has no sendall() for UDP")
        if self._timeout_ns == 0 and self._bufferful(data) != data:
            raise _error(errno.EAGAIN)
        while data:
            data = data[self.send(data) :]

    def sendto(self, _data: "Any", _address: "tuple[str, int]") -> int:
        target = self._target(_address, takes_names=False)
        self._bind_if_unbound()
        return self._complete(lambda: self._open().sendto(self._bufferful(bytes_in(_data)), target))

    def recv(self, _size: int, _flags: int = 0) -> bytes:
        peek, at_once = bool(_flags & MSG_PEEK), bool(_flags & MSG_DONTWAIT)
        return self._complete(lambda: self._open().recv(_size, peek), at_once)

    def recvfrom(self, _size: int, _flags: int = 0) -> "tuple[bytes, tuple[str, int]]":
        peek, at_once = bool(_flags & MSG_PEEK), bool(_flags & MSG_DONTWAIT)
        return self._complete(lambda: self._open().recvfrom(_size, peek), at_once)

    def write(self, _data: "Any", *span: int) -> "int | None":
        """`span` is a length, or an offset and a length.

        A non-blocking socket may write only a part, or return None.
        """
        data = bytes_in(_data)
        if span:
            data = data[span[0] if len(span) > 1 else 0 :][: span[-1]]
        if self._timeout_ns == 0:
            data = self._bufferful(data)
        self._stack.clock.poll()
        written = 0
        while written < len(data):
            count = self._await(lambda rest=data[written:]: self._open().send(rest))
            if count is None:
                return written or None
            written += count
        return written

    def read(self, _size: int = -1) -> "bytes | None":
        """Read that many bytes, or up to the end. A non-blocking socket returns the bytes that have come, or None."""
        return self._read(_size, False)

    def readline(self, _size: int = -1) -> "bytes | None":
        return self._read(_size, True)

    def readinto(self, _buffer: "Any", _size: "int | None" = None) -> "int | None":
        data = self.read(len(_buffer) if _size is None else min(_size, len(_buffer)))
        if data is None:
            return None
        memoryview(_buffer)[: len(data)] = data
        return len(data)

    def makefile(self, _mode: str = "rb", _buffering: int = 0) -> "socket":
        return self

    def close(self) -> None:
        if self._host:
            self._host.close()
            self._host = None
            self._stack.sockets.remove(self)

    def ioctl(self, request: int, argument: int) -> int:
        """poll(), asyncio and ssl call this to poll or close a stream."""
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

    def _target(self, address: "tuple[str, int]", takes_names: bool) -> "tuple[str, int]":
        name, port = _split(address, takes_names)
        return self._fence.to_reach(name), port

    def _bufferful(self, data: bytes) -> bytes:
        """The first part of `data`: as much as the port can send without waiting for the other end."""
        return data[:_RP2_SEND_BYTES] if self._stack.rp2 and self._is_stream else data

    def _bind_if_unbound(self) -> None:
        """Bind through the fence.

        Left to itself, the host would bind the socket to a port that every network can reach.
        """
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
        """Repeat `attempt` until it has a result, or raise on a timeout. Only a non-blocking socket returns None."""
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


def __getattr__(name: str) -> object:
    if name not in ("IPPROTO_UDP", "__all__"):
        raise AttributeError("the simulator has no socket.%s" % name)
    rp2 = port_in_use() is RP2
    if name == "__all__":
        return _ON_BOTH_PORTS + ([] if rp2 else ["IPPROTO_UDP"])
    if rp2:
        raise AttributeError("this port has no socket.IPPROTO_UDP: SOCK_DGRAM is enough")
    return _IPPROTO_UDP


def _split(address: "Any", takes_names: bool) -> "tuple[str, int]":
    if not isinstance(address, (tuple, list)) or len(address) != 2:
        raise TypeError("an address must be (host, port), not %r" % (address,))
    if not takes_names and not numeric(address[0]):
        raise ValueError("invalid arguments: %r is no IP address. Use getaddrinfo(host, port)[0][-1]" % address[0])
    return address[0], _port_of(address[1], takes_names)


def _port_of(port: "Any", takes_text: bool) -> int:
    if takes_text and isinstance(port, str) and port.isdigit():
        port = int(port)
    if not 0 <= whole(port) <= 0xFFFF:
        raise ValueError("a port must be 0 to 65535, not %d" % port)
    return port


def _error(number: int) -> OSError:
    return OSError(number) if ON_MICROPYTHON else OSError(number, errno.errorcode[number])
