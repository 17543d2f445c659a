"""What the I2C drivers share: sending a frame, and saying what a failed one means."""

from ..core import const, refusal
from . import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, Protocol

    class Bus(Protocol):
        def writeto(self, __address: int, __frame: Any) -> object: ...


_EIO = const(5)
_ETIMEDOUT = (110, 116)  # rp2 and esp32 have different numbers for this error


class I2CDriver(Driver):
    address_hint = ""

    def __init__(self, name: str, i2c: "Bus", address: int, frame_length: int) -> None:
        if not hasattr(i2c, "writeto"):
            raise refusal("i2c", i2c)
        if type(address) is not int or not 0x08 <= address <= 0x77 or 0x70 <= address <= 0x73:
            raise refusal("address", address)
        super().__init__()
        self.name = name
        self.i2c = i2c
        self.address = address
        self.is_known = False  # whether the chip surely has the last values. If not, send() sends them all.
        self._frame = bytearray(frame_length)
        self._frame_length = frame_length

    def _write_frame(self, value: int) -> None:
        """Send the frame, with this as its last byte."""
        self._frame[-1] = value
        count = self.i2c.writeto(self.address, self._frame)
        # rp2 and SoftI2C report a refused byte only by a short count. A user's own bus may return anything.
        if count != self._frame_length and type(count) is int and count < self._frame_length:
            raise OSError(_EIO)

    def explained(self, error: OSError) -> OSError:
        if not error.args:
            return error
        errno = error.args[0]
        try:
            cause = "timed out: SDA or SCL is held low" if errno in _ETIMEDOUT else "did not answer" + self.address_hint
            return OSError(errno, "%s at 0x%02x %s" % (self.name, self.address, cause))
        except MemoryError:  # a hard interrupt cannot allocate, so the error goes without its message
            return OSError(errno)
