"""NCP5008 and NCP5009: the reference resistor, for an LED current at the top step."""

from onsemi_led.core import ncp5008 as core

from ..board.logic import logic_warning
from .parts import at_least
from .sheet import Sheet
from .values import FRACTION, require, show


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
    require("--current", current, least, most, "A", ceiling, if_under=reach)

    sheet = Sheet(chip, "lcd")
    ohms_ua = core.V_REF * 1e6
    part = at_least(ohms_ua * amps_per_ua / current, "ohm", high=ohms_ua / core.MIN_REF_UA)
    r_ref = sheet.part("r_ref", part, "Iref to ground")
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

    if warning := logic_warning(vbat):
        sheet.warnings.append(warning)
    return sheet
