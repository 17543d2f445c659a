"""NCP5008 and NCP5009: the reference resistor, for an LED current at the top step."""

from math import ceil

from onsemi_led.core import ncp5008 as core

from ..board.logic import logic_warning
from .parts import RESISTOR, Part, led_driver
from .ratings import GUARDED_STRING_VOLTS, ZENER_VOLTS
from .sheet import Sheet, Supply
from .standard_values import at_least
from .values import FRACTION, USUAL_LED_AMPS, require, show, tidy

_GLOW_SHARE = 0.7  # of its working voltage, from which an LED conducts: a white one of 3.5 V glows at 2.5 V


def design(chip: str, current: float, vbat: float, vload: float, efficiency: float) -> Sheet:
    require("--vbat", vbat, core.MIN_V_BAT, core.MAX_V_BAT, "V", "the chip's supply limit")
    require("--vload", vload, vbat, core.MAX_V_LOAD, "V", "the chip's output limit", "as a boost cannot step down")
    require("--efficiency", efficiency, 0.1, 1, FRACTION, "the driver's limit")
    transfer = core.transfer(vbat, vload, efficiency)
    assert transfer
    amps_per_ua = core.led_ma(1, core.MAX_STEP, transfer) / 1000
    least, most = core.MIN_REF_UA * amps_per_ua, min(core.MAX_REF_UA * amps_per_ua, core.MAX_LED_MA / 1000)
    reach = f"the limit at these voltages for a reference current of {core.MIN_REF_UA} to {core.MAX_REF_UA} uA"
    ceiling = reach if most < core.MAX_LED_MA / 1000 else "the chip's limit for the load"
    require("--current", current, least, most, "A", ceiling, if_under=reach, usual=USUAL_LED_AMPS)

    sheet = Sheet(chip, "lcd")
    ohms_ua = core.V_REF * 1e6
    sheet.parts["r_ref"] = Part("R1", RESISTOR, "Iref to ground")
    choice = at_least(ohms_ua * amps_per_ua / current, "ohm", high=ohms_ua / core.MIN_REF_UA)
    r_ref = sheet.choose("r_ref", choice, "sets the current")
    ref_ua = core.ref_ua(r_ref)
    for step in range(1, core.MAX_STEP + 1):
        sheet.steps[step] = {
            "current": core.led_ma(ref_ua, step, transfer) / 1000,
            "peak_current": core.peak_ma(ref_ua, step) / 1000,
        }
    top = sheet.steps[core.MAX_STEP]
    sheet.result(
        "current", top["current"], "A", f"LEDs at step 7: an estimate, at {show(efficiency, FRACTION)} efficiency"
    )
    sheet.result("peak_current", top["peak_current"], "A", "inductor at step 7")
    sheet.result("i_ref", ref_ua / 1e6, "A", "reference current")
    sheet.entry = {"cs": 2, "clk": 3, "r_ref": r_ref, "v_bat": vbat, "v_load": vload, "efficiency": efficiency}
    sheet.supplies["supply"] = Supply(vbat, vbat, top["current"] / transfer, "Vbat and VBIAS")
    _other_parts(sheet, vload)

    shortest_string = ceil(tidy(10 * vbat / _GLOW_SHARE)) / 10  # to a tenth of a volt
    if vload < shortest_string:
        sheet.warnings.append(
            f"a string of {show(vload, 'V')} may conduct with the chip off, since the supply of {show(vbat, 'V')} "
            "reaches it through the inductor and the diode. The chip can then neither darken it nor limit its "
            f"current. Use a string of {show(shortest_string, 'V')} or more."
        )
    if warning := logic_warning(vbat):
        sheet.warnings.append(warning)
        sheet.parts["shifter"] = Part("U2", "level shifter", "in the /CS and CLOCK lines, from 3.3 V to the supply")
        sheet.readings["shifter"] = "We add this level shifter because 3.3 V logic does not suit the supply."
    return sheet


def _other_parts(sheet: Sheet, vload: float) -> None:
    peak = f"{show(sheet['peak_current'], 'A', 3)}, under 1 ohm"
    string = f"{show(vload, 'V')}, {show(sheet['current'], 'A', 3)}"
    sheet.parts |= {
        sheet.chip: led_driver("Micro10"),
        "c_in": Part("C1", "X5R ceramic", "Vbat to ground", 10e-6, "F", "6.3 V"),
        "c_out": Part("C2", "X7R ceramic", "the output to ground", 2.2e-6, "F", "16 V"),
        "inductor": Part("L1", "inductor", "between the pins L1 and L2", 22e-6, "H", peak),
        "diode": Part("D1", "Schottky diode", "anode on the pin L2, cathode on the output", rating="MBR0520"),
        "leds": Part("D2", "LED string", "first anode on the output, last cathode on ground", rating=string),
        "r_pull_up": Part("R2", RESISTOR, "/CS to 3.3 V, at the GPIO", 10e3, "ohm"),
    }
    sheet.readings["leds"] = "Their current is our estimate. The datasheet gives only the inductor's peak."
    sheet.readings["r_pull_up"] = "We add it to keep /CS high while the microcontroller is in reset."
    sheet.notes.append("The chip has no over-voltage protection. Never light it with the LED string open.")
    if vload <= GUARDED_STRING_VOLTS:
        place = "cathode on the output, anode on ground"
        sheet.parts["zener"] = Part("D3", "Zener diode", place, ZENER_VOLTS, "V", "2 W", optional=True)
        sheet.readings["zener"] = "We add it to guard the chip if the string opens."
    else:
        sheet.notes.append(f"A string of over {GUARDED_STRING_VOLTS} V leaves no room for a Zener diode as a guard.")
    if sheet.chip == "NCP5009":
        place = "collector on PHOTO, emitter on ground"
        sheet.parts["q_photo"] = Part("Q1", "phototransistor", place, rating="SFH320", optional=True)
        sheet.notes.append("q_photo dims the LEDs in bright light. Without it, leave PHOTO open. Never ground PHOTO.")
    else:
        sheet.notes.append("PHOTO has a function only on the NCP5009.")
