"""The small-signal model and its type II compensation: equations 14 to 38."""

from math import pi, sqrt

from ..sheet import Sheet
from ..standard_values import at_most, nearest
from ..values import show
from .request import Request

_I_EA = 4e-6
_V_OS = 0.9
_RISE_SECONDS = 0.03
_C_COMP_SHARE = 0.7  # of the largest that charges in time


def control_to_output(sheet: Sheet, request: Request) -> None:
    esr, rled, gi = request.esr, request.rled, request.gi
    current, fsw, c_out, boost = sheet["current"], sheet["fsw"], sheet["c_out"], request.vout - request.vin
    r_1 = sheet.result("r_1", boost / current, "ohm", "the converter's output resistance (eq. 26)")
    if rled:
        r_ac = sheet.result("r_ac", sheet["r_sense"] + rled, "ohm", "the load's dynamic resistance (eq. 27)")
        sheet.result("r_eq", r_ac * r_1 / (r_ac + r_1), "ohm", "the two in parallel (eq. 25)")
    else:
        sheet.need("r_ac r_eq", rled=None)
    if rled and gi:
        siemens = sqrt(2 * current * sheet["inductor"] * fsw / boost) / (sheet["r_cs"] * gi)
        sheet.result("h_0", siemens * sheet["r_eq"], "", "control-to-output gain at DC (eq. 30)")
    else:
        sheet.need("h_0", rled=rled, gi=gi)
    if esr and rled:
        sheet.result("f_p", _corner(esr + sheet["r_eq"], c_out), "Hz", "output pole (eq. 31)")
    else:
        sheet.need("f_p", esr=esr, rled=rled)
    if esr:
        sheet.result("f_z", _corner(esr, c_out), "Hz", "ESR zero (eq. 32)")
    else:
        sheet.need("f_z", esr=None)
    sheet.result("f_rhpz", fsw / (pi * sheet["duty"]), "Hz", "right-half-plane zero (eq. 33)")


def compensation(sheet: Sheet, request: Request) -> None:
    esr, rled, gi, rea = request.esr, request.rled, request.gi, request.rea
    if gi:
        v_c = sheet.result("v_c", sheet["peak_current"] * sheet["r_cs"] * gi, "V", "control voltage (eq. 14)")
        v_comp = sheet.result("v_comp", v_c + _V_OS, "V", "on the COMP pin (eq. 15)")
        choice = at_most(_C_COMP_SHARE * _I_EA * _RISE_SECONDS / v_comp, "F")
        c_comp = sheet.choose("c_comp", choice, "sets the soft start (eq. 19)")
        sheet.result("t_rise", c_comp * v_comp / _I_EA, "s", "for COMP to charge, of the 30 ms allowed (eq. 17)")
    else:
        sheet.need("c_comp v_c v_comp t_rise", gi=None)
    if gi and rea:
        sheet.result("f_p1", _corner(rea, sheet["c_comp"]), "Hz", "the compensator's dominant pole (eq. 36)")
    else:
        sheet.need("f_p1", gi=gi, rea=rea)
    if esr and rled and gi:
        _zero_and_second_pole(sheet, request.fp2 or sheet["fsw"] / 2)
    else:
        sheet.need("r_comp c_bw f_z_comp f_p2", esr=esr, rled=rled, gi=gi)


def _zero_and_second_pole(sheet: Sheet, fp2: float) -> None:
    choice = nearest(_corner(sheet["f_p"], sheet["c_comp"]), "ohm")
    r_comp = sheet.choose("r_comp", choice, "puts the compensator's zero on f_p (eq. 35)")
    c_bw = sheet.choose("c_bw", nearest(_corner(r_comp, fp2), "F"), "sets the second pole (eq. 37)")
    zero = sheet.result("f_z_comp", _corner(r_comp, sheet["c_comp"]), "Hz", "the compensator's zero (eq. 38)")
    pole = sheet.result("f_p2", _corner(r_comp, c_bw), "Hz", "the compensator's second pole (eq. 37)")
    if pole <= zero:
        sheet.warnings.append(f"f_p2 is not above the zero at {show(zero, 'Hz')}. Raise --fp2 or lower --ripple.")


def _corner(one: float, other: float) -> float:
    """The third of R, C and f, from any two."""
    return 1 / (2 * pi * one * other)
