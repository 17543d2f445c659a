"""NCP5608: a frame is a register's number, and then its value."""

from ..core import const, number
from .i2c import I2CDriver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .i2c import Bus

_PWRLED_BK = const(0x01)
_PWRLED_FL = const(0x02)
_BLED4 = const(0x80)  # connects LED4


class BareNCP5608(I2CDriver):
    """An NCP5608 with 3 or 4 backlight LEDs. It has no current limit, and nothing ends a flash but you."""

    def __init__(self, i2c: "Bus", *, backlight_leds: int = 4, address: int = 0x39) -> None:
        super().__init__("NCP5608", i2c, address, 2)
        self._led4 = _BLED4 if number("backlight_leds", backlight_leds, 3, 4, True) == 4 else 0
        self._backlight = self._flash = 0

    def write(self, backlight: int, flash: int) -> None:
        """Set the backlight's code, from 0 to 31, and the flash's, from 0 to 127."""
        number("backlight", backlight, 0, 31, True)
        number("flash", flash, 0, 127, True)
        try:
            self.send(backlight, flash)
        except OSError as error:
            raise self.explained(error)  # noqa: B904 - MicroPython warns at "from"

    def off(self) -> None:
        """Write 0 to both registers, which stops the pump."""
        self.is_known = False
        self.write(0, 0)

    def send(self, backlight: int, flash: int) -> None:
        """Lower the flash first and raise it last, so the total current never passes both its old and its new value."""
        was_known, self.is_known = self.is_known, False
        if not was_known or flash < self._flash:
            self._flash = flash if was_known else 0
            self._write_register(_PWRLED_FL, self._flash)
        if not was_known or backlight != self._backlight:
            # The pump stops only on 0x00, so a dark backlight leaves LED4 disconnected.
            self._write_register(_PWRLED_BK, backlight and backlight | self._led4)
        if flash > self._flash:
            self._write_register(_PWRLED_FL, flash)
        self._backlight, self._flash, self.is_known = backlight, flash, True

    def _write_register(self, register: int, value: int) -> None:
        self._frame[0] = register
        self._write_frame(value)
