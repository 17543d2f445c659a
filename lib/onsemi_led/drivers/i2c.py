"""A chip on an I2C bus: which one it is, and what a failed frame means."""

import machine

from ..chip import Chip
from ..core import const
from ..core.checks import refusal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, Protocol

    class Bus(Protocol):
        def writeto(self, __address: int, __frame: Any) -> object: ...


_EIO = const(5)
_ETIMEDOUT = (110, 116)  # on rp2, and on esp32


class I2CChip(Chip):
    address_hint = ""

    def __init__(self, name: str, i2c: "Bus", address: int, frame_length: int) -> None:
        if not hasattr(i2c, "writeto"):
            raise refusal("i2c", i2c)
        if type(address) is not int or not 0x08 <= address <= 0x77 or 0x70 <= address <= 0x73:
            raise refusal("address", address)
        if type(i2c) in (machine.I2C, machine.SoftI2C):
            super().__init__(((_wires_of(i2c) or id(i2c), address),))
        else:
            # Its writeto() may first switch a multiplexer, so no other such chip's frame may cut in.
            super().__init__(((id(i2c), address),), shared=("a bus of the user's own",))
        self.name = name
        self.i2c = i2c
        self.address = address
        self.frame = bytearray(frame_length)
        self._frame_length = frame_length

    def write(self, value: int) -> None:
        """Send `frame`, with this as its last byte."""
        self.frame[-1] = value
        count = self.i2c.writeto(self.address, self.frame)
        # rp2 and SoftI2C report a refused byte only by a short count. A user's own bus may return anything.
        if count != self._frame_length and type(count) is int and count < self._frame_length:
            raise OSError(_EIO)

    def explained(self, error: OSError) -> OSError:
        if not error.args:
            return error
        errno = error.args[0]
        cause = "timed out: SDA or SCL is held low" if errno in _ETIMEDOUT else "did not answer" + self.address_hint
        return OSError(errno, "%s at 0x%02x %s" % (self.name, self.address, cause))


def _wires_of(i2c: object) -> "list[str]":
    """Two bus objects can share their pins, and only repr() tells which those are. On some ports it does not."""
    return sorted(word.strip(")") for word in repr(i2c).replace("(", ", ").split(", ") if word[:4] in ("scl=", "sda="))
