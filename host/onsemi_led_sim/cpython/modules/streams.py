"""MicroPython's asyncio streams, on the board's sockets."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

from ...portable.unsimulated import Unsimulated
from ...portable.wifi.host import POLLIN, POLLOUT
from ...portable.wifi.socket import IOCTL_POLL, getaddrinfo, socket
from ...portable.wifi.stack import LOOK_MS

NO_TLS = Unsimulated("ssl")


class Stream:
    """One object is both the reader and the writer."""

    def __init__(self, connection: socket, extra: dict[str, Any] | None = None) -> None:
        self.s = connection  # libraries use MicroPython's name for this attribute
        self._extra = extra or {}
        self._unsent = b""

    def get_extra_info(self, name: str) -> Any:
        return self._extra[name]

    async def read(self, size: int = -1) -> bytes:
        if size >= 0:
            return await self._next(lambda: self.s.read(size))
        data = b""
        while chunk := await self._next(self.s.read):
            data += chunk
        return data

    async def readinto(self, buffer: Any) -> int:
        return await self._next(lambda: self.s.readinto(buffer))

    async def readexactly(self, size: int) -> bytes:
        data = b""
        while len(data) < size:
            if not (chunk := await self.read(size - len(data))):
                raise EOFError
            data += chunk
        return data

    async def readline(self) -> bytes:
        line = b""
        while not line.endswith(b"\n") and (chunk := await self._next(self.s.readline)):
            line += chunk
        return line

    def write(self, data: Any) -> None:
        self._unsent += data.encode() if isinstance(data, str) else data
        self._send_some()

    async def drain(self) -> None:
        await asyncio.sleep(0)
        while self._unsent:
            await _until(self.s, POLLOUT)
            self._send_some()

    async def awrite(self, data: Any, off: int = 0, sz: int = -1) -> None:
        self.write(data[off:] if sz < 0 else data[off : off + sz])
        await self.drain()

    def close(self) -> None:
        """As on a board, only wait_closed() closes."""

    async def wait_closed(self) -> None:
        self.s.close()

    aclose = wait_closed
    awritestr = awrite

    def _send_some(self) -> None:
        self._unsent = self._unsent[self.s.write(self._unsent) or 0 :]

    async def _next(self, attempt: Callable[[], Any]) -> Any:
        while True:
            await _until(self.s, POLLIN)
            if (result := attempt()) is not None:
                return result


_Handler = Callable[[Stream, Stream], Coroutine]


class Server:
    def __init__(self, listener: socket, handler: _Handler) -> None:
        self._listener = listener
        self._handler = handler
        self._is_closing = False
        self.task = asyncio.create_task(self._serve())

    def close(self) -> None:
        self._is_closing = True
        self.task.cancel()

    async def wait_closed(self) -> None:
        await self.task

    async def __aenter__(self) -> "Server":
        return self

    async def __aexit__(self, *_: object) -> None:
        self.close()
        await self.wait_closed()

    async def _serve(self) -> None:
        try:
            while True:
                await _until(self._listener, POLLIN)
                with suppress(OSError):  # the client has left already
                    self._take(*self._listener.accept())
        except asyncio.CancelledError:
            self._listener.close()
            if not self._is_closing:
                raise

    def _take(self, connection: socket, address: tuple[str, int]) -> None:
        connection.setblocking(False)
        stream = Stream(connection, {"peername": address})
        asyncio.create_task(self._handler(stream, stream))


async def start_server(callback: _Handler, host: str, port: int, backlog: int = 5, ssl: object = None) -> Server:
    listener = _new_socket(ssl)
    listener.bind(getaddrinfo(host, port)[0][-1])
    listener.listen(backlog)
    server = Server(listener, callback)
    await asyncio.sleep(0)  # its task must have begun before close() can reach it
    return server


async def open_connection(
    host: str, port: int, ssl: object = None, server_hostname: str | None = None
) -> tuple[Stream, Stream]:
    """As on a board, a refused connection shows at the first read or write."""
    connection = _new_socket(ssl)
    with suppress(BlockingIOError):
        connection.connect(getaddrinfo(host, port)[0][-1])
    await _until(connection, POLLOUT)
    stream = Stream(connection)
    return stream, stream


def _new_socket(ssl: object) -> socket:
    if ssl:
        NO_TLS()
    made = socket()
    made.setblocking(False)
    return made


async def _until(connection: socket, event: int) -> None:
    await asyncio.sleep(0)  # a busy peer must not starve the other tasks
    while not connection.ioctl(IOCTL_POLL, event):
        await asyncio.sleep(LOOK_MS / 1000)
