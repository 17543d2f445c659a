"""NCP5623B and C: the resistor, for one LED's current at the top step."""

from onsemi_led.core import ncp5623 as core
from onsemi_led.core.color import WHITE
from onsemi_led.core.lightness import FULL
from onsemi_led.core.ncp5623 import MAX_OHMS, MAX_PEAK_MA, MAX_STEP, MAX_TOTAL_MA
from onsemi_led.core.ncp5623_raw import steps

from ..board.logic import LOWEST_SUPPLY_VOLTS
from . import pumps
from .parts import RESISTOR, Part, led_driver
from .sheet import Sheet, Supply
from .standard_values import at_least
from .values import require, show, tidy

_DISCONTINUED = (
    "Other projects report that this chip is discontinued. We have not seen a notice from onsemi. "
    "See that you can buy it before you lay out a board."
)


def design(chip: str, current: float) -> Sheet:
    least = _amps(_circuit(MAX_OHMS), MAX_STEP)
    floor = f"which takes the largest resistor, {show(MAX_OHMS, 'ohm')}. For less, add max_ma to the board entry"
    require("--current", current, least, MAX_PEAK_MA / 1000, "A", "the chip's limit for one LED", if_under=floor)

    sheet = Sheet(chip, "rgb")
    sheet.parts["r_set"] = Part("R1", RESISTOR, "IREF to ground")
    r_set = sheet.choose("r_set", at_least(MAX_OHMS * least / current, "ohm", high=MAX_OHMS), "sets the current")
    circuit = _circuit(r_set)
    sheet.steps = {step: {"current": _amps(circuit, step)} for step in steps(circuit)}
    top = sheet.result("current", _amps(circuit, MAX_STEP), "A", f"one LED at step {MAX_STEP} and full PWM")
    setting = core.Mixer(circuit).setting(WHITE, FULL)
    step, pwm = core.step_of(setting), core.pwms_of(setting)
    white = sheet.result("white_current", _amps(circuit, step, max(pwm)), "A", "each LED in the driver's full white")
    if tidy(3 * top) > MAX_TOTAL_MA / 1000:
        sheet.warnings.append(
            f"three LEDs at full would take {show(3 * top, 'A')}, over the chip's {MAX_TOTAL_MA} mA. "
            f"The driver holds white to {show(white, 'A')} an LED."
        )
    sheet.entry = {"r_set": r_set}
    draw = pumps.PUMP_DRAW * min(3 * top, MAX_TOTAL_MA / 1000)
    sheet.supplies["supply"] = Supply(LOWEST_SUPPLY_VOLTS, pumps.MAX_SUPPLY_VOLTS, draw, "VBAT")
    _other_parts(sheet)
    return sheet


def _other_parts(sheet: Sheet) -> None:
    ceramic = "X5R ceramic"
    sheet.parts |= {
        sheet.chip: led_driver("LLGA12", _DISCONTINUED),
        "c_fly": Part("C1", ceramic, "C1P to C1N", 220e-9, "F", "10 V"),
        "c_in": Part("C2", ceramic, "VBAT to ground", 1e-6, "F", "10 V"),
        "c_out": Part("C3", ceramic, "VOUT to ground", 1e-6, "F", "10 V"),
    }
    for number, color in enumerate(("red", "green", "blue"), 1):
        pumps.add_led(
            sheet, number, color, sheet["current"], "The three may be one RGB LED, which must have a common anode."
        )
    pumps.add_pull_ups(sheet, "R2", "R3")
    sheet.notes += [
        "Never run the chip without c_out. Put each capacitor close to its pins.",
        "On a supply under 3.3 V, the three LEDs may take only 55 mA together.",
        f"The chip also runs down to {pumps.MIN_SUPPLY_VOLTS} V, with a level shifter in SDA and SCL.",
    ]
    if sheet.chip == "NCP5623C":
        sheet.readings[sheet.chip] = "We have only the NCP5623B's datasheet, and take this chip's pins to be the same."


def _circuit(r_set: float) -> core.Circuit:
    return core.Circuit(r_set, "RGB", None, MAX_TOTAL_MA, (1, 1, 1))


def _amps(circuit: core.Circuit, step: int, pwm: int = core.MAX_PWM) -> float:
    return core.drive(step, pwm) * circuit.unit_ma / 1000
