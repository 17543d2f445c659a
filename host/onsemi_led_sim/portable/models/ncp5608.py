"""NCP5608."""

from ..circuit import Circuit
from .model import I2CModel


class NCP5608(I2CModel):
    optional_keys = (
        "bus", "address", "r_backlight", "r_flash", "backlight_leds", "max_ma", "torch_ma", "flash_ma", "max_strobe_ms"
    )  # fmt: skip
    default_address = 0x72 >> 1
    outputs = (("backlight", "white"), ("flash", "white"))

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.backlight = self.flash = 0  # the two registers
        self._has_led4 = entry.get("backlight_leds", 4) == 4
        # Equations 1 and 2: four LEDs take 720 V / R at code 30, and 2400 V / R at code 100.
        self._backlight_ma = 720_000 / entry.get("r_backlight", 6000) / 4 / 30
        self._flash_ma = 2_400_000 / entry.get("r_flash", 6000) / 4 / 100
        self.full = (min(30, 31 * self._backlight_ma), min(100, 127 * self._flash_ma))
        self._torch_ma = entry.get("torch_ma", 25)
        self._max_strobe_ms = entry.get("max_strobe_ms")
        self._strobe_began_ns: int | None = None

    @property
    def ma(self) -> "tuple[float, ...]":
        """LED1 to LED8."""
        backlight, flash = self.readings()
        return (backlight,) * 3 + (backlight if self.backlight & 0x80 else 0,) + (flash,) * 4

    @property
    def standby(self) -> bool:
        return not self.backlight and not self.flash

    def power_cycle(self) -> None:
        self.backlight = self.flash = 0
        self._changed()

    def readings(self) -> "tuple[float, ...]":
        return (self.backlight & 31) * self._backlight_ma, self.flash * self._flash_ma

    def _decode(self, frame: bytes) -> None:
        self.require(len(frame) == 2 and frame[0] in (1, 2), "a frame is [0x01, backlight] or [0x02, flash]")
        if frame[0] == 2:
            self.require(frame[1] < 0x80, "bit 7 of the flash byte must be low")
            self.flash = frame[1]
            return
        self.require(not frame[1] & 0x60, "bits 5 and 6 of the backlight byte must be low")
        self.require(frame[1] != 0x80, "a dark backlight is 0x00: 0x80 keeps the pump running")
        self.require(self._has_led4 or frame[1] < 0x80, "LED4 is not fitted, so bit 7 must be low")
        self.backlight = frame[1]

    def _check_limits(self) -> None:
        backlight, flash = self.readings()
        self._limit("a backlight LED", backlight, 30)
        self._limit("max_ma", backlight, self._max_ma)
        self._limit("a flash LED", flash, 100)
        self._limit("the total", sum(self.ma), 500)
        self.check_at_rest()
        if flash <= self._torch_ma * 1.00001:
            self._strobe_began_ns = None
        elif self._strobe_began_ns is None:
            self._strobe_began_ns = self._clock.now_ns

    def check_at_rest(self) -> None:
        if self._max_strobe_ms and self._strobe_began_ns is not None:
            ms = (self._clock.now_ns - self._strobe_began_ns) / 1e6
            self.require(ms <= self._max_strobe_ms + 2, "a strobe must end within max_strobe_ms")
