"""NCP5608: a backlight and a flash, as two lights."""

from ..chip import Chip, pause
from ..core import const, number
from ..core.ncp5608 import (
    BACKLIGHT,
    BANK_LEDS,
    FLASH,
    backlight_scale,
    bank_ua_per_code,
    bits_of,
    code_of,
    codes_left,
    flash_scale,
    with_code,
)
from ..core.scale import Scale
from ..drivers.ncp5608 import BareNCP5608
from ..light import Device
from .bus import place_on_bus
from .scaled import ScaleOutput, SteppedLight

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..drivers.i2c import Bus

_END_STROBE_TRIES = const(20)


class _Chip(Chip):
    def __init__(self, driver: BareNCP5608, backlight_leds: int, r_backlight: float, r_flash: float) -> None:
        self.driver = driver
        super().__init__(*place_on_bus(driver))
        self.backlight_ua = bank_ua_per_code(r_backlight, backlight_leds)
        self.flash_ua = bank_ua_per_code(r_flash, BANK_LEDS)

    def codes_left(self, bank: int) -> int:
        """What the other bank leaves of the total."""
        if bank == FLASH:
            return codes_left(self.flash_ua, code_of(self.wanted, BACKLIGHT) * self.backlight_ua)
        return codes_left(self.backlight_ua, code_of(self.wanted, FLASH) * self.flash_ua)

    def send(self, sent: int | None, wanted: int) -> int:
        if sent is None:
            self.driver.is_known = False
        self.driver.send(code_of(wanted, BACKLIGHT), code_of(wanted, FLASH))
        return wanted


class _Bank(ScaleOutput):
    is_part = True
    chip: _Chip

    def __init__(self, chip: _Chip, name: str, scale: Scale, bank: int) -> None:
        super().__init__(chip, name, scale)
        self.bank = bank
        self.bits = bits_of(bank)

    def code(self) -> int:
        return code_of(self.chip.wanted, self.bank)

    def put(self, code: int) -> None:
        chip = self.chip
        chip.wanted = with_code(chip.wanted, self.bank, min(code, chip.codes_left(self.bank)))

    def limit(self) -> float:
        return min(self.scale.limit, self.chip.codes_left(self.bank))

    def strobe(self, request: "tuple[int, float | None, Scale]") -> None:
        ms, ma, scale = request
        chip = self.chip
        code = scale.highest if ma is None else scale.code_at_most(ma, min(scale.limit, chip.codes_left(self.bank)))
        before = chip.wanted

        def end() -> None:  # the chip has no time-out: nothing but this ends a strobe
            chip.wanted = before
            try:
                chip.flush(_END_STROBE_TRIES)
            except OSError:  # the change tries once more at its end, and raises
                pass

        try:
            try:
                self.put(code)
                chip.flush()
                pause(ms, end)
            finally:
                end()
        except KeyboardInterrupt:  # it may have landed in end() itself
            end()
            raise


class Flash(SteppedLight):
    """The NCP5608's flash LEDs: a light up to `torch_ma`, and a strobe up to `flash_ma`."""

    def __init__(self, bank: _Bank, strobe_scale: Scale, max_strobe_ms: float) -> None:
        super().__init__(bank)
        self._strobe_scale = strobe_scale
        self._max_strobe_ms = max_strobe_ms

    def strobe(self, ms: int, current_ma: float | None = None) -> None:
        """Flash for 1 to `max_strobe_ms` ms, by default as brightly as allowed, then go back to the torch. Blocks."""
        ms = round(number("a strobe's ms", ms, 1, self._max_strobe_ms))
        self._change(_Bank.strobe, (ms, current_ma, self._strobe_scale))


class NCP5608(Device):
    """A charge pump for 3 or 4 backlight LEDs and 4 flash LEDs, which share 500 mA.

    The resistors are in ohms, from 6_000 to 600_000. The limits are for one LED, in mA: `max_ma` up to 30
    for the backlight, `torch_ma` and `flash_ma` up to 100 for the flash. `max_strobe_ms` is up to 10_000.
    """

    def __init__(
        self,
        i2c: "Bus",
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
        driver = BareNCP5608(i2c, backlight_leds=backlight_leds, address=address)
        number("max_strobe_ms", max_strobe_ms, 1, 10_000)
        backlight = backlight_scale(r_backlight, max_ma)
        torch = flash_scale(r_flash, "torch_ma", torch_ma)
        strobe = flash_scale(r_flash, "flash_ma", flash_ma)
        self._chip = chip = _Chip(driver, backlight_leds, r_backlight, r_flash)
        flash_bank = _Bank(chip, "NCP5608 flash", torch, FLASH)
        backlight_bank = _Bank(chip, "NCP5608 backlight", backlight, BACKLIGHT)
        self._flash = Flash(flash_bank, strobe, max_strobe_ms)
        self._backlight = SteppedLight(backlight_bank)
        super().__init__(chip.users)
        chip.start(flash_bank, backlight_bank)

    @property
    def backlight(self) -> SteppedLight:
        """LED1 to LED4 as a light. Its `step` is from 0 to 31."""
        return self._backlight

    @property
    def flash(self) -> Flash:
        """LED5 to LED8 as a light, with strobe(). Its `step` is from 0 to 127."""
        return self._flash

    def off(self) -> None:
        """Switch both lights off."""
        self._chip.off()

    def __repr__(self) -> str:
        return "%r %r" % (self._backlight, self._flash)
