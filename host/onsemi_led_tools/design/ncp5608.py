"""NCP5608: each bank's resistor, and the 500 mA that the banks share."""

from onsemi_led.core import ncp5608 as core

from .parts import at_least
from .sheet import Sheet
from .values import require, round_up, show

_BACKLIGHT_CODE = 30  # the rated codes
_FLASH_CODE = 100
_TORCH_MA = 25  # the driver's default


def design(backlight: float, flash: float) -> Sheet:
    sheet = Sheet("NCP5608", "duo")
    r_backlight = _bank(sheet, "backlight", backlight, _BACKLIGHT_CODE, core.MAX_BACKLIGHT_MA, "IREFBK")
    r_flash = _bank(sheet, "flash", flash, _FLASH_CODE, core.MAX_FLASH_MA, "IREFFL")

    total = core.BANK_LEDS * (sheet["backlight_current"] + sheet["flash_current"])
    sheet.result("total_current", total, "A", f"all eight LEDs, of the {core.MAX_TOTAL_MA} mA that the chip has")
    backlight_ua = _BACKLIGHT_CODE * core.bank_ua_per_code(r_backlight, core.BANK_LEDS)
    code = min(_FLASH_CODE, core.codes_left(core.bank_ua_per_code(r_flash, core.BANK_LEDS), backlight_ua))
    left = code * core.ma_per_code(r_flash) / 1000
    sheet.result("flash_with_backlight", left, "A", "one flash LED while the backlight is at full")
    if code < _FLASH_CODE:
        sheet.warnings.append(
            f"both banks at full would take {show(total, 'A')}, over the chip's {core.MAX_TOTAL_MA} mA. "
            f"With the backlight at full, the driver holds a flash LED to {show(left, 'A')}."
        )

    # The registers count past the rated codes, and without these limits the driver would use the rest.
    max_ma, flash_ma = (round_up(sheet[name] * 1000) for name in ("backlight_current", "flash_current"))
    sheet.entry = {"r_backlight": r_backlight, "r_flash": r_flash, "max_ma": max_ma, "flash_ma": flash_ma}
    if flash_ma < _TORCH_MA:
        sheet.entry["torch_ma"] = flash_ma
    return sheet


def _bank(sheet: Sheet, bank: str, current: float, code: int, max_ma: float, pin: str) -> float:
    volts = code * core.ma_per_code(1) / 1000  # one LED's current times the resistor
    ceiling = f"the chip's limit for one {bank} LED"
    floor = f"which takes the largest resistor, {show(core.MAX_OHMS, 'ohm')}"
    require(f"--{bank}", current, volts / core.MAX_OHMS, max_ma / 1000, "A", ceiling, if_under=floor)
    ohms = sheet.part(f"r_{bank}", at_least(volts / current, "ohm", high=core.MAX_OHMS), f"{pin} to ground")
    sheet.result(f"{bank}_current", volts / ohms, "A", f"one {bank} LED at code {code}")
    sheet.result(f"{bank}_step", volts / ohms / code, "A", "each code")
    return ohms
