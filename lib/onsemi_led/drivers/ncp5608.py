"""NCP5608: a backlight bank and a flash bank behind one I2C address."""

from .._chip import Chip
from .._closing import deinit
from .._faults import insist, located
from .._linear import SteppedLight
from .._pause import pause
from ..core import const, number
from ..core.ncp5608 import (
    BANK_LEDS,
    MAX_BACKLIGHT_MA,
    PWRLED_BK,
    PWRLED_FL,
    backlight_byte,
    backlight_scale,
    bank_ua_per_code,
    codes_left,
    flash_scale,
)
from . import i2c_key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

    from ..core._scale import Scale

# The chip's state is flash code << 8 | backlight code.
_BACKLIGHT = const(0)
_FLASH = const(8)
_END_STROBE_TRIES = const(20)
_EIO = const(5)  # rp2 and SoftI2C report a refused byte only by a short count


class _Chip(Chip):
    def __init__(self, i2c: "I2C", address: int, backlight_leds: int, backlight_ua: int, flash_ua: int) -> None:
        super().__init__(i2c_key(i2c, address))
        self.i2c = i2c
        self.address = address
        self.frame = bytearray(2)
        self.backlight_leds = backlight_leds
        self.backlight_ua = backlight_ua
        self.flash_ua = flash_ua

    def codes_left(self, bank: int) -> int:
        if bank == _FLASH:
            return codes_left(self.flash_ua, (self.wanted & 255) * self.backlight_ua)
        return codes_left(self.backlight_ua, (self.wanted >> _FLASH) * self.flash_ua)

    def send(self, sent: int, wanted: int) -> int:
        backlight, flash = wanted & 255, wanted >> _FLASH
        sent_flash = sent >> _FLASH
        if sent < 0:  # first a flash code that is within the budget whatever the backlight holds
            sent_flash = min(flash, codes_left(self.flash_ua, MAX_BACKLIGHT_MA * BANK_LEDS * 1000))
            self.write(PWRLED_FL, sent_flash)
        if sent < 0 or backlight != sent & 255:
            self.write(PWRLED_BK, backlight_byte(backlight, self.backlight_leds))
        if flash != sent_flash:
            self.write(PWRLED_FL, flash)
        return wanted

    def write(self, register: int, value: int) -> None:
        self.frame[0] = register
        self.frame[1] = value
        if self.i2c.writeto(self.address, self.frame) != 2:
            raise OSError(_EIO)


class _Bank(SteppedLight):
    _is_part = True
    _bank = _BACKLIGHT
    _chip: _Chip

    def _code(self) -> int:
        return self._chip.wanted >> self._bank & 255

    def _put(self, code: int) -> None:
        chip = self._chip
        chip.wanted = chip.wanted & ~(255 << self._bank) | min(code, chip.codes_left(self._bank)) << self._bank

    def _limit(self) -> float:
        return min(self._scale.limit, self._chip.codes_left(self._bank))


class _Flash(_Bank):
    _bank = _FLASH

    def __init__(self, chip: _Chip, torch_scale: "Scale", strobe_scale: "Scale", max_strobe_ms: float) -> None:
        super().__init__(chip, "NCP5608 flash", torch_scale)
        self._strobe_scale = strobe_scale
        self._max_strobe_ms = max_strobe_ms

    def strobe(self, ms: int, current_ma: float | None = None) -> None:
        """Flash for `ms`, then return to the torch's level. Blocks."""
        self._chip.change(
            _Flash._strobe, self, (round(number("a strobe's ms", ms, 1, self._max_strobe_ms)), current_ma)
        )

    def _strobe(self, request: "tuple[int, float | None]") -> None:
        ms, current_ma = request
        chip = self._chip
        scale = self._strobe_scale
        left = chip.codes_left(_FLASH)
        code = scale.highest if current_ma is None else scale.code_at_most(current_ma, min(scale.limit, left))
        before = chip.wanted

        def end() -> None:  # the chip has no time-out: nothing but this ends a strobe
            chip.wanted = before
            insist(self, _END_STROBE_TRIES)

        try:
            try:
                self._put(code)
                chip.flush()
                pause(ms, end)
            finally:
                end()
        except OSError as error:
            raise located(self, error)  # noqa: B904 - MicroPython warns at "from"
        except KeyboardInterrupt:  # it may have landed in end() itself
            end()
            raise


class NCP5608:
    def __init__(
        self,
        i2c: "I2C",
        *,
        r_backlight: float = 6_000,
        r_flash: float = 6_000,
        backlight_leds: int = 4,
        max_ma: float | None = None,
        torch_ma: float = 25,
        flash_ma: float = 100,
        max_strobe_ms: int = 500,
        address: int = 0x39,
    ) -> None:
        number("backlight_leds", backlight_leds, 3, BANK_LEDS, True)
        number("max_strobe_ms", max_strobe_ms, 1, 10_000)
        backlight = backlight_scale(r_backlight, max_ma)
        torch = flash_scale(r_flash, "torch_ma", torch_ma)
        strobe = flash_scale(r_flash, "flash_ma", flash_ma)
        backlight_ua = bank_ua_per_code(r_backlight, backlight_leds)
        self._chip = chip = _Chip(i2c, address, backlight_leds, backlight_ua, bank_ua_per_code(r_flash, BANK_LEDS))
        self.flash = _Flash(chip, torch, strobe, max_strobe_ms)
        self.backlight = _Bank(chip, "NCP5608 backlight", backlight)
        self.refresh()

    @property
    def brightness(self) -> float:  # so that assigning it is an error, not a new attribute
        raise AttributeError("an NCP5608 has two lights: use .backlight or .flash")

    def off(self) -> None:
        self._chip.change(_both_off, self._open_bank(), 0)

    def refresh(self) -> None:
        self._open_bank().refresh()

    def deinit(self) -> None:
        deinit(self._open_bank(), whole_chip=True)

    def __enter__(self) -> "NCP5608":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "%r %r" % (self.backlight, self.flash)

    def _open_bank(self) -> _Bank:
        return self.backlight if self.flash._closed else self.flash


def _both_off(bank: _Bank, _: int) -> None:
    for light in bank._chip.lights:
        light._go(0)
