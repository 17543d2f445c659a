"""Finds and opens a serial port by any of mpremote's device names, or says why it cannot."""

import errno
import re
from typing import Any

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from ..errors import ToolError
from .interpreter import NoAnswer

# A real board answers in milliseconds. An emulated one on a busy host needs this long.
SILENCE_SECONDS = 60

_SHORTCUTS = {"a": "/dev/ttyACM", "u": "/dev/ttyUSB", "c": "COM"}


class Transport(SerialTransport):
    """mpremote's, with waits that suit a slow board and that end even if the board never stops printing."""

    def read_until(self, count: int, ending: bytes, *_: Any, **__: Any) -> bytes:
        return super().read_until(count, ending, timeout=SILENCE_SECONDS, timeout_overall=5 * SILENCE_SECONDS)


def resolve(device: str) -> str:
    """Return the name that pyserial knows the port by."""
    if device == "auto":
        return _only_usb_port()
    if device.startswith("id:"):
        for port in list_ports.comports():
            if port.serial_number == device.removeprefix("id:"):
                return port.device
        raise NoAnswer(f"there is no board with {device}. `mpremote devs` lists the serial numbers.")
    if shortcut := re.fullmatch(r"([auc])(\d+)", device):
        return _SHORTCUTS[shortcut[1]] + shortcut[2]
    return device.removeprefix("port:")


def open_port(port: str) -> Transport:
    try:
        return Transport(port)
    except (TransportError, ValueError) as error:
        raise _why_not(port) from error


def _only_usb_port() -> str:
    # mpremote takes the first that is free, but a board file drives pins: a guess could harm another board.
    ports = sorted(port.device for port in list_ports.comports() if port.vid is not None)
    if not ports:
        raise NoAnswer("no board found. Plug in one that runs MicroPython, with a data cable, or give --port.")
    if len(ports) > 1:
        raise ToolError(f"there are several USB serial ports: {', '.join(ports)}. Choose one with --port.")
    return ports[0]


def _why_not(port: str) -> ToolError:
    """mpremote drops the reason, so ask pyserial for it again."""
    try:
        serial.serial_for_url(port, 115200, exclusive=True).close()
    except (OSError, ValueError) as error:
        code = getattr(error, "errno", None)
        # On Windows the cause is only in the text, and "access is denied" means busy.
        if code == errno.ENOENT or "FileNotFoundError" in str(error):
            return NoAnswer(f"there is no port {port!r}. Plug the board in; `mpremote devs` lists the ports.")
        if code == errno.EACCES:
            return ToolError(f"you have no permission to use {port}. Join the group that owns it, often dialout.")
        if code not in (errno.EBUSY, errno.EAGAIN) and "PermissionError" not in str(error):
            return ToolError(f"cannot open {port}: {error.__context__ or error}")
    return ToolError(f"{port} is busy. Close the program that has it open, such as Thonny or mpremote.")
