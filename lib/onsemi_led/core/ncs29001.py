"""NCS29001: its range of PWM duty cycles, the LED current, and the VREF voltage that shows it has stopped."""

from . import const, number, refusals
from .lightness import resistor
from .scale import ALWAYS_ON, Scale, code_above

MIN_DUTY = 0.03
MAX_DUTY = 0.95
MIN_FREQ = const(100)
MAX_FREQ = const(500)
MIN_V_FBP = 0.5
MAX_V_FBP = const(3)
GROUNDED_V_FBP = 0.8
V_REF = const(5)
STANDBY_V_REF = 4.2

_LAST_PULSED_CODE = int(MAX_DUTY * ALWAYS_ON)


def string_ma(v_fbp: float, r_sense: float) -> float:
    return v_fbp * 1000 / r_sense


def duty_scale(r_sense: float | None, v_fbp: float, max_duty: float, max_ma: float | None) -> Scale:
    number("v_fbp", v_fbp, MIN_V_FBP, MAX_V_FBP)
    lowest = code_above(MIN_DUTY)
    limit = max(lowest, checked_duty("max_duty", max_duty, 1) * ALWAYS_ON)
    if r_sense is None:
        if max_ma is not None:
            raise refusals().unknown_current("max_ma", "r_sense")
        return Scale(lowest, limit, None)
    scale = Scale(lowest, limit, string_ma(v_fbp, resistor("r_sense", r_sense, 0.1, 1000)) / ALWAYS_ON)
    if max_ma is not None:  # the chip has no current limit of its own
        scale.cap("max_ma", max_ma, string_ma(MAX_V_FBP, 0.1))
    if _LAST_PULSED_CODE < scale.highest < ALWAYS_ON:
        return Scale(lowest, MAX_DUTY * ALWAYS_ON, scale.ma_per_code)
    return scale


def checked_duty(name: str, duty: float, highest: float) -> float:
    """Check a duty from 3 to 95 %. A duty of 1, where the pin stays high, is allowed too if `highest` is 1."""
    if duty == highest == 1 and duty is not True:
        return 1
    return number(name, duty, MIN_DUTY, min(highest, MAX_DUTY))


def within_window(code: int) -> int:
    """The chip allows no duty between 95 and 100 %, so lower such a code to 95 %."""
    return _LAST_PULSED_CODE if _LAST_PULSED_CODE < code < ALWAYS_ON else code


def is_standby(vref_volts: float) -> bool:
    return vref_volts < (V_REF + STANDBY_V_REF) / 2
