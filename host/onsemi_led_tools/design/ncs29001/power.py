"""The power stage, in discontinuous conduction: equations 1 to 13."""

from math import sqrt

from ...errors import ToolError
from ..parts import Choice
from ..sheet import Sheet
from ..standard_values import at_least, at_most, nearest
from ..values import FRACTION, require, show
from .request import Request

_V_CS = 0.5
_LIMIT_OVER_PEAK = 2.5
_FAST_OSCILLATOR = 1.1
_RIPPLE_OVER_VOUT = 0.005  # our default
_INPUT_RIPPLE = 0.01  # of the supply: our choice


def inductor(sheet: Sheet, request: Request) -> None:
    """Within the chip's 5:1 ratio this keeps the duty under 80 %, so its limit of 93 % needs no check."""
    vin, vout, fsw, current = request.vin, request.vout, sheet["fsw"], sheet["current"]
    l_max = (vin / vout) ** 2 * (vout - vin) / (2 * fsw * current)
    sheet.result("l_max", l_max, "H", "above this, conduction is continuous (eq. 1)")
    choice = at_most(l_max * (1 - request.inductor_margin), "H")
    if request.inductor:
        reach = (
            "the limit for discontinuous conduction (eq. 1)" if request.inductor > l_max else "a thousandth of l_max"
        )
        require("--inductor", request.inductor, l_max / 1000, l_max, "H", reach, usual=l_max / 10)
        choice = Choice(choice.ideal, request.inductor, "H")
    henries = sheet.choose("inductor", choice, f"the ideal is l_max less {show(request.inductor_margin, FRACTION)}")

    duty = sheet.result("duty", sqrt(2 * henries * fsw * current * (vout - vin)) / vin, FRACTION, "switch on (eq. 2)")
    diode = sheet.result("diode_duty", duty * vin / (vout - vin), FRACTION, "diode on (D2 of eq. 10)")
    sheet.result("idle", 1 - duty - diode, FRACTION, "no current in the inductor: conduction is discontinuous")
    sheet.result("peak_current", vin * duty / (henries * fsw), "A", "inductor, switch and diode (eq. 3)")
    if henries * _FAST_OSCILLATOR > l_max:
        sheet.warnings.append("conduction turns continuous if the oscillator runs 10 % fast. Use a smaller inductor.")


def current_sense(sheet: Sheet, request: Request) -> None:
    """r_cs rounds up, which keeps the limit within the datasheet's 2 to 2.5 times the peak."""
    limit = _LIMIT_OVER_PEAK * sheet["peak_current"]
    r_cs = sheet.choose("r_cs", at_least(_V_CS / limit, "ohm"), "sets the current limit, without a ramp (eq. 5)")
    sheet.result("current_limit", _V_CS / r_cs, "A", "the inductor must not saturate below this (eq. 4)")
    slope = r_cs * (request.vout - request.vin) / (2 * sheet["inductor"])
    sheet.result("m_ramp", slope, "V/s", "slope compensation, for the r_cs of eq. 5 (eq. 6)")
    if request.iramp:
        sheet.choose("r_sc", nearest(slope / request.iramp, "ohm"), "sets the slope compensation (eq. 7)")
    else:
        sheet.need("r_sc", iramp=None)
        sheet.parts["r_sc"].remark = "Without a value for it, put a wire in its place. r_cs is chosen for that."
    if request.iramp and request.ioff:
        _allow_for_ramp(sheet, request.vin, limit, request.iramp, request.ioff)
        return
    sheet.need("i_ramp_peak current_limit_from_zero", iramp=request.iramp, ioff=request.ioff)
    if request.iramp:
        sheet.warnings.append("r_cs does not allow for the drop across r_sc, which lowers the limit. Pass --ioff.")


def _allow_for_ramp(sheet: Sheet, vin: float, limit: float, iramp: float, ioff: float) -> None:
    r_sc = sheet["r_sc"]
    ramp = sheet.result("i_ramp_peak", ioff + sheet["duty"] * iramp / sheet["fsw"], "A", "out of CS (eq. 8)")
    if r_sc * ramp >= _V_CS:
        raise ToolError(
            f"the ramp alone puts {show(r_sc * ramp, 'V')} on CS, which trips at {show(_V_CS, 'V')} (eq. 9). "
            "Check --iramp and --ioff, or use a larger inductor."
        )
    choice = at_least((_V_CS - r_sc * ramp) / (limit + ramp), "ohm")
    r_cs = sheet.choose("r_cs", choice, "sets the current limit, allowing for the ramp (eq. 9)")
    sheet.result("current_limit", (_V_CS - r_sc * ramp) / r_cs - ramp, "A", "at the running duty (eq. 9)")
    # Equation 9 stops the ramp at the running duty. From zero, more current takes longer, and the ramp goes on rising.
    rise = vin / sheet["inductor"]
    seconds = (_V_CS - (r_sc + r_cs) * ioff) / (r_cs * rise + (r_sc + r_cs) * iramp)
    sheet.result("current_limit_from_zero", rise * seconds, "A", "in a cycle that starts with no current")


def current_sense_heat(sheet: Sheet, request: Request) -> None:
    mean_square = sheet["peak_current"] ** 2 * sheet["duty"] / 3  # of a triangle
    sheet.result("r_cs_power", mean_square * sheet["r_cs"], "W", "heat in r_cs")


def input_capacitor(sheet: Sheet, request: Request) -> None:
    """It gives the tip of the inductor's triangle of current, where that is above the mean which the supply gives."""
    conducting = sheet["duty"] + sheet["diode_duty"]
    mean = sheet["peak_current"] * conducting / 2
    charge = mean / sheet["fsw"] * (1 - conducting / 2) ** 2
    choice = at_least(charge / (_INPUT_RIPPLE * request.vin), "F")
    sheet.choose("c_in", choice, "for 1 % of ripple on the supply")


def output_capacitor(sheet: Sheet, request: Request) -> None:
    current, peak, fsw, diode = sheet["current"], sheet["peak_current"], sheet["fsw"], sheet["diode_duty"]
    allowed = request.ripple or _RIPPLE_OVER_VOUT * request.vout
    esr = request.esr or 0
    if esr * peak >= allowed:
        raise ToolError(
            f"--esr {show(esr, 'ohm')} alone makes {show(esr * peak, 'V')} of ripple (eq. 13), "
            f"and --ripple allows {show(allowed, 'V')}. Lower the one or raise the other."
        )
    # Equations 10 to 12 have 1 - D2. They miss the end of the diode's pulse, when it carries less than the load.
    charge = current / fsw * (1 - diode / 2) ** 2
    datasheet_charge = current / fsw * (1 - diode)
    choice = at_least(charge / (allowed - esr * peak), "F")
    c_out = sheet.choose("c_out", choice, f"for {show(allowed, 'V')} of ripple")
    sheet.result("c_out_eq_12", datasheet_charge / allowed, "F", "the datasheet's lower figure for c_out")

    # The output is lowest just before the diode conducts, and highest one ESR time constant before the charge is.
    fall = peak * fsw / diode
    seconds = max(0, (peak - current) / fall - esr * c_out)
    ripple = esr * (peak - fall * seconds) + (peak - current - fall * seconds / 2) * seconds / c_out
    sheet.result("ripple", ripple, "V", "peak to peak" + ("" if esr else ", without ESR"))
    sheet.result("ripple_eq_11", datasheet_charge / c_out + esr * current, "V", "the datasheet's figure for ripple")
    if esr:
        sheet.result("ripple_esr", esr * peak, "V", "the step across the ESR (eq. 13)")
    else:
        sheet.need("ripple_esr", esr=None)
