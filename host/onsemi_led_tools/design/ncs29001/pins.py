"""The resistors that set the chip up: frequency, LED current and over-voltage protection."""

from onsemi_led.core import ncs29001 as core

from ...errors import ToolError
from ..parts import Choice
from ..ratings import DISCHARGE_OHMS, RATINGS, rating_for
from ..sheet import Sheet
from ..standard_values import at_least, at_most, nearest
from ..values import require, show
from .request import MAX_FSW, MAX_R_SENSE, MAX_VOUT, MIN_FSW, MIN_R_SENSE, R_SENSE_LIMIT, VOUT_TOLERANCE, Request

_HERTZ_OHMS = 13_750e6  # equation 39
_R_T_OFFSET = 5e3
_V_OVP = 1.2
_V_SHORT = 0.075
_OVP_OVER_VOUT = 1.2  # our default
_DIODE_VOLTS = 1  # our allowance


def oscillator(sheet: Sheet, request: Request) -> None:
    ideal, low, high = (_HERTZ_OHMS / fsw - _R_T_OFFSET for fsw in (request.fsw, MAX_FSW, MIN_FSW))
    r_t = sheet.choose("r_t", nearest(ideal, "ohm", low, high), "sets the switching frequency (eq. 39)")
    sheet.result("fsw", _HERTZ_OHMS / (r_t + _R_T_OFFSET), "Hz", "switching frequency, +/-10 % (eq. 39)")


def led_current(sheet: Sheet, request: Request) -> None:
    if request.vfbp == core.GROUNDED_V_FBP:
        v_fbp = sheet.result("v_fbp", request.vfbp, "V", "feedback voltage: tie FBP to ground")
    else:
        v_fbp = sheet.result("v_fbp", _fbp_divider(sheet, request), "V", "feedback voltage")
    # Again, since the divider's rounding has moved the limits.
    require("--current", request.current, v_fbp / MAX_R_SENSE, v_fbp / MIN_R_SENSE, "A", R_SENSE_LIMIT)
    choice = at_least(v_fbp / request.current, "ohm", high=MAX_R_SENSE)
    r_sense = sheet.choose("r_sense", choice, "sets the string's current")
    current = sheet.result("current", core.string_ma(v_fbp, r_sense) / 1000, "A", "the string, while PWM is high")
    scale = core.duty_scale(r_sense, v_fbp, core.MAX_DUTY, None)
    sheet.result("mean_current", (scale.ma_of(scale.highest) or 0) / 1000, "A", "at the driver's top duty of 95 %")
    sheet.result("r_sense_power", current * v_fbp, "W", "heat in r_sense")
    sheet.entry |= {"r_sense": r_sense, "v_fbp": round(v_fbp, 5)}


def _fbp_divider(sheet: Sheet, request: Request) -> float:
    bottom = request.r_bottom
    ideal, low, high = (bottom * (core.V_REF / volts - 1) for volts in (request.vfbp, core.MAX_V_FBP, core.MIN_V_FBP))
    top = sheet.choose("r_fbp_top", nearest(ideal, "ohm", low, high), "sets the feedback voltage")
    sheet.choose("r_fbp_bottom", Choice(bottom, bottom, "ohm"), "from --r-bottom")
    return core.V_REF * bottom / (top + bottom)


def over_voltage(sheet: Sheet, request: Request) -> None:
    bottom = request.r_bottom
    asked = request.ovp or _OVP_OVER_VOUT * request.vout
    top = sheet.choose("r_ovp_top", at_most(bottom * (asked / _V_OVP - 1), "ohm"), "sets the over-voltage trip")
    sheet.choose("r_ovp_bottom", Choice(bottom, bottom, "ohm"), "from --r-bottom")
    share = bottom / (top + bottom)
    trip = sheet.result("ovp", _V_OVP / share, "V", "with the string open, the output climbs to this trip")
    at_start = sheet.result(
        "ovp_pin_at_start", request.vin * share, "V", "must be over 75 mV, or the chip sees a short"
    )

    running = request.vout * (1 + VOUT_TOLERANCE)
    if trip <= running:
        raise ToolError(
            f"the OVP divider trips at {show(trip, 'V')}, and a running output may reach {show(running, 'V')}. "
            "Raise --ovp."
        )
    if at_start <= _V_SHORT:
        raise ToolError(
            f"the OVP pin starts at {show(at_start, 'V')}, and the chip takes 75 mV or less for a short circuit. "
            f"Keep --ovp under {show(request.vin * _V_OVP / _V_SHORT, 'V')}."
        )
    if (request.vin - _DIODE_VOLTS) * share <= _V_SHORT:
        sheet.warnings.append("the diode's drop can take the OVP pin under 75 mV at start. Lower --ovp.")


def ratings(sheet: Sheet, request: Request) -> None:
    trip = sheet["ovp"]
    rating = rating_for(trip)
    if not rating:
        raise ToolError(
            f"with the string open the output would reach {show(trip, 'V')}, which leaves a hand-held meter no "
            f"margin. Keep --ovp to {RATINGS[-1].highest_trip:g} V or less."
        )
    rated = "for all that touches the output, your meter too"
    sheet.result("voltage_rating", rating.volts, "V", rated)
    resistor = f"rating of the {show(DISCHARGE_OHMS, 'ohm')} resistor with which you discharge c_out"
    sheet.result("discharge_power", rating.watts, "W", resistor)
    if trip > MAX_VOUT:
        sheet.warnings.append(
            f"with the string open the output reaches {show(trip, 'V')}, past the chip's rated {MAX_VOUT} V. "
            f"Your meter, c_out and the discharge resistor must be rated for {rating.volts} V."
        )
