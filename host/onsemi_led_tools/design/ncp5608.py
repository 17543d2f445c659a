"""NCP5608: each bank's resistor, and the 500 mA that the banks share."""

from onsemi_led.core import ncp5608 as core

from ..board.logic import HIGHEST_SUPPLY_VOLTS, LOWEST_SUPPLY_VOLTS
from . import pumps
from .parts import RESISTOR, Part, led_driver
from .ratings import NCP5608_HOTTEST_CELSIUS, ncp5608_celsius
from .sheet import Sheet, Supply
from .standard_values import at_least, at_most
from .values import USUAL_LED_AMPS, require, round_up, show

_BACKLIGHT_CODE = 30  # the rated codes
_FLASH_CODE = 100
_TORCH_MA = 25  # the driver's default


def design(backlight: float, flash: float | None) -> Sheet:
    sheet = Sheet("NCP5608", "duo")
    sheet.parts["r_backlight"] = Part("R1", RESISTOR, "IREFBK to ground")
    sheet.parts["r_flash"] = Part("R2", RESISTOR, "IREFFL to ground")
    r_backlight = _bank(sheet, "backlight", backlight, _BACKLIGHT_CODE, core.MAX_BACKLIGHT_MA)
    if flash is None:
        _without_flash(sheet, r_backlight)
    else:
        _with_flash(sheet, r_backlight, flash)
    total = min(sheet["total_current"], core.MAX_TOTAL_MA / 1000)
    draw = pumps.PUMP_DRAW * total
    sheet.supplies["supply"] = Supply(LOWEST_SUPPLY_VOLTS, HIGHEST_SUPPLY_VOLTS, draw, "PVBAT and AVbat")
    _other_parts(sheet)
    _notes(sheet, total)
    return sheet


def _without_flash(sheet: Sheet, r_backlight: float) -> None:
    r_flash = sheet.choose("r_flash", at_most(core.MAX_OHMS, "ohm"), "needed though there is no flash")
    sheet.readings["r_flash"] = (
        "The datasheet does not say that IREFFL may stay open. We take the largest resistor that it allows, "
        "so that a flash sent by mistake draws the least."
    )
    total = core.BANK_LEDS * sheet["backlight_current"]
    sheet.result("total_current", total, "A", f"all four LEDs, of the {core.MAX_TOTAL_MA} mA that the chip has")
    max_ma = round_up(sheet["backlight_current"] * 1000)
    sheet.entry = {"r_backlight": r_backlight, "r_flash": r_flash, "max_ma": max_ma}


def _with_flash(sheet: Sheet, r_backlight: float, flash: float) -> None:
    r_flash = _bank(sheet, "flash", flash, _FLASH_CODE, core.MAX_FLASH_MA)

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


def _bank(sheet: Sheet, bank: str, current: float, code: int, max_ma: float) -> float:
    volts = code * core.ma_per_code(1) / 1000  # one LED's current times the resistor
    ceiling = f"the chip's limit for one {bank} LED"
    floor = f"which takes the largest resistor, {show(core.MAX_OHMS, 'ohm')}"
    require(
        f"--{bank}", current, volts / core.MAX_OHMS, max_ma / 1000, "A", ceiling, if_under=floor, usual=USUAL_LED_AMPS
    )
    ohms = sheet.choose(f"r_{bank}", at_least(volts / current, "ohm", high=core.MAX_OHMS), "sets the current")
    sheet.result(f"{bank}_current", volts / ohms, "A", f"one {bank} LED at code {code}")
    sheet.result(f"{bank}_step", volts / ohms / code, "A", "each code")
    return ohms


def _other_parts(sheet: Sheet) -> None:
    ceramic = "X7R ceramic"
    sheet.parts |= {
        sheet.chip: led_driver("TQFN24"),
        "c_pvbat": Part("C4", ceramic, "PVBAT to ground", 10e-6, "F", "16 V"),
        "c_avbat": Part("C5", ceramic, "AVbat to ground", 1e-6, "F", "16 V"),
        "c_out": Part("C6", ceramic, "VOUT to ground", 4.7e-6, "F", "6.3 V"),
    }
    for number in (1, 2, 3):
        name = f"c_fly{number}"
        sheet.parts[name] = Part(f"C{number}", ceramic, f"C{number}P to C{number}N", 1e-6, "F", "16 V")
        sheet.readings[name] = "Our copy of the datasheet gives no value for the charge pump. We take 1 uF."
    for bank, first in (("backlight", 1), ("flash", 1 + core.BANK_LEDS)):
        if current := sheet.results.get(f"{bank}_current"):
            for number in range(first, first + core.BANK_LEDS):
                pumps.add_led(sheet, number, bank, current.value)
    pumps.add_pull_ups(sheet, "R3", "R4")
    sheet.readings["pad"] = "The datasheet's pin table leaves out the exposed pad. We ground it, to carry heat away."


def _notes(sheet: Sheet, total_amps: float) -> None:
    sheet.notes.append(
        "The datasheet can also be read as giving four times these currents. Measure once at the lowest step, "
        "as `onsemi-led bring-up` shows, before you go higher."
    )
    if "flash_current" in sheet.results:
        celsius = ncp5608_celsius(total_amps)
        verdict = "Full current is for short flashes only. " if celsius > NCP5608_HOTTEST_CELSIUS else ""
        sheet.notes.append(
            f"{verdict}Left on in a room, all eight LEDs can heat the chip to {celsius:.0f} degrees C. "
            f"It may run at up to {NCP5608_HOTTEST_CELSIUS}, and the driver does not limit the heat."
        )
    else:
        sheet.notes.append("With no flash, LED5 to LED8 go straight to VOUT.")
    sheet.notes += [
        "Put each capacitor close to its pins.",
        f"The chip also runs on {pumps.MIN_SUPPLY_VOLTS} to {pumps.MAX_SUPPLY_VOLTS} V, "
        "with a level shifter in SDA and SCL.",
    ]
