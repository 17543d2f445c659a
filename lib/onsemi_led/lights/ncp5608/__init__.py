"""The NCP5608: a backlight and a flash, as two lights. This file has the public members.

chip.py      the chip on its bus, the inside of each light, and strobe()
firing.py    `with flash.firing():`, which is imported on first use
"""

from ...core import const, late, number
from ...core.ncp5608 import BACKLIGHT, BANK_LEDS, backlight_scale, bank_ua_per_code, flash_limits
from ...drivers.ncp5608 import BareNCP5608
from ...state.output import Limits
from ..light import Device
from ..scaled import SteppedLight
from .chip import Bank, FlashBank, NCP5608Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ...drivers.i2c import Bus
    from .firing import Firing


class Backlight(SteppedLight):
    """The NCP5608's backlight LEDs."""

    max_ma: float | None


class Flash(SteppedLight):
    """The NCP5608's flash LEDs: a steady light up to `torch_ma`, and a flash up to `flash_ma`."""

    _output: FlashBank
    torch_ma: float
    flash_ma: float
    max_strobe_ms: int

    def strobe(self, ms: int, current_ma: float | None = None) -> None:
        """Flash for 1 to `max_strobe_ms` ms, and return when that is over. The default current is `flash_ma`."""
        ms = round(number("a strobe's ms", ms, 1, self._output.longest_ms))
        self._change(FlashBank.strobe, (ms, current_ma, self._output.shot_scale.limit))

    def firing(self, current_ma: float | None = None) -> "Firing":
        """Use it in a `with`. The flash is lit while the block runs, but for `max_strobe_ms` at most."""
        return late(_firing_loader)(self._output, current_ma)


class NCP5608(Device):
    """A charge pump for 3 or 4 backlight LEDs and 4 flash LEDs, which share 500 mA.

    The resistors are in ohms, from 6_000 to 600_000. The limits are for one LED, in mA: `max_ma` up to 30
    for the backlight, `torch_ma` and `flash_ma` up to 100 for the flash. `max_strobe_ms` is up to 10_000.
    """

    max_ma: float | None
    torch_ma: float
    flash_ma: float
    max_strobe_ms: int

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
        backlight = Limits(lambda max_ma: backlight_scale(r_backlight, max_ma), max_ma=max_ma)
        flash = Limits(
            lambda **limits: flash_limits(r_flash, **limits),
            torch_ma=torch_ma,
            flash_ma=flash_ma,
            max_strobe_ms=max_strobe_ms,
        )
        self._chip = chip = NCP5608Chip(driver)
        chip.flash = FlashBank(chip, flash, bank_ua_per_code(r_flash, BANK_LEDS))
        backlight_ua = bank_ua_per_code(r_backlight, backlight_leds)
        chip.backlight = Bank(chip, "NCP5608 backlight", backlight, BACKLIGHT, backlight_ua)
        chip.flash.other, chip.backlight.other = chip.backlight, chip.flash
        self._flash, self._backlight = Flash(chip.flash), Backlight(chip.backlight)
        super().__init__(chip.outputs)
        chip.start(chip.flash, chip.backlight)

    @property
    def backlight(self) -> Backlight:
        """LED1 to LED4 as a light. Its `step` is from 0 to 31."""
        return self._backlight

    @property
    def flash(self) -> Flash:
        """LED5 to LED8 as a light, with strobe() and firing(). Its `step` is from 0 to 127."""
        return self._flash

    def off(self) -> None:
        """Switch both lights off."""
        self._chip.off()

    def __repr__(self) -> str:
        return "%r %r" % (self._backlight, self._flash)

    if not TYPE_CHECKING:  # with this method, a type checker would accept any name

        def __getattr__(self, name: str) -> object:
            for bank in () if name == "_outputs" else self._outputs:
                if name in bank.limits.values:
                    return bank.limits.values[name]
            raise AttributeError("an NCP5608 has no such member: its two lights are .backlight and .flash")


def _firing_loader() -> "type[Firing]":
    from .firing import Firing

    return Firing
