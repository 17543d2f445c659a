"""NCP5608: each bank's resistor, and the 500 mA that the banks share."""

from onsemi_led.core import ncp5608 as core

from ..board.logic import HIGHEST_SUPPLY_VOLTS, LOWEST_SUPPLY_VOLTS
from . import pumps
from .sheet import OtherPart, Sheet, Supply
from .standard_values import at_least, at_most
from .values import require, round_up, show

_BACKLIGHT_CODE = 30  # the rated codes
_FLASH_CODE = 100
_TORCH_MA = 25  # the driver's default


def design(backlight: float, flash: float | None) -> Sheet:
    sheet = Sheet("NCP5608", "duo")
    r_backlight = _bank(sheet, "backlight", backlight, _BACKLIGHT_CODE, core.MAX_BACKLIGHT_MA, "IREFBK")
    if flash is None:
        _without_flash(sheet, r_backlight)
    else:
        _with_flash(sheet, r_backlight, flash)
    draw = pumps.PUMP_DRAW * min(sheet["total_current"], core.MAX_TOTAL_MA / 1000)
    sheet.supplies["supply"] = Supply(LOWEST_SUPPLY_VOLTS, HIGHEST_SUPPLY_VOLTS, draw, "PVBAT and AVbat")
    _other_parts(sheet)
    return sheet


def _without_flash(sheet: Sheet, r_backlight: float) -> None:
    r_flash = sheet.part("r_flash", at_most(core.MAX_OHMS, "ohm"), "IREFFL to ground, though there is no flash")
    sheet.readings["r_flash"] = (
        "The datasheet does not say that IREFFL may stay open. We take the largest resistor that it allows, "
        "so that a flash sent by mistake draws the least."
    )
    sheet.notes.append("With no flash, LED5 to LED8 go straight to VOUT.")
    total = core.BANK_LEDS * sheet["backlight_current"]
    sheet.result("total_current", total, "A", f"all four LEDs, of the {core.MAX_TOTAL_MA} mA that the chip has")
    max_ma = round_up(sheet["backlight_current"] * 1000)
    sheet.entry = {"r_backlight": r_backlight, "r_flash": r_flash, "max_ma": max_ma}


def _with_flash(sheet: Sheet, r_backlight: float, flash: float) -> None:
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


def _bank(sheet: Sheet, bank: str, current: float, code: int, max_ma: float, pin: str) -> float:
    volts = code * core.ma_per_code(1) / 1000  # one LED's current times the resistor
    ceiling = f"the chip's limit for one {bank} LED"
    floor = f"which takes the largest resistor, {show(core.MAX_OHMS, 'ohm')}"
    require(f"--{bank}", current, volts / core.MAX_OHMS, max_ma / 1000, "A", ceiling, if_under=floor)
    ohms = sheet.part(f"r_{bank}", at_least(volts / current, "ohm", high=core.MAX_OHMS), f"{pin} to ground")
    sheet.result(f"{bank}_current", volts / ohms, "A", f"one {bank} LED at code {code}")
    sheet.result(f"{bank}_step", volts / ohms / code, "A", "each code")
    return ohms


def _other_parts(sheet: Sheet) -> None:
    ceramic = "X7R ceramic"
    sheet.other_parts |= {
        "c_pvbat": OtherPart(ceramic, "PVBAT to ground", 10e-6, "F", "16 V"),
        "c_avbat": OtherPart(ceramic, "AVbat to ground", 1e-6, "F", "16 V"),
        "c_out": OtherPart(ceramic, "VOUT to ground", 4.7e-6, "F", "6.3 V"),
    }
    pumps.flying_capacitors(sheet, ceramic, "16 V", {f"c_fly{n}": f"C{n}P to C{n}N" for n in (1, 2, 3)})
    for bank, first in (("backlight", 1), ("flash", 1 + core.BANK_LEDS)):
        if current := sheet.results.get(f"{bank}_current"):
            for number in range(first, first + core.BANK_LEDS):
                place = f"anode on VOUT, cathode on LED{number}"
                sheet.other_parts[f"led{number}"] = OtherPart(f"{bank} LED", place, rating=show(*current, 3))
    pumps.pull_ups(sheet)
    sheet.readings["pad"] = "The datasheet's pin table leaves out the exposed pad. We ground it, to carry heat away."
    sheet.notes += [
        "Put each capacitor close to its pins.",
        f"The chip also runs on {pumps.MIN_SUPPLY_VOLTS} to {pumps.MAX_SUPPLY_VOLTS} V, "
        "with a level shifter in SDA and SCL.",
    ]
