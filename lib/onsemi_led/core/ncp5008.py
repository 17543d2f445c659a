"""NCP5008 and NCP5009: inductor peak, and our estimate of the LED current."""

from . import const, number, refusals
from .lightness import resistor
from .scale import ALWAYS_ON, Scale, code_above

V_REF = 1.24
GAIN = const(746)
MIN_REF_UA = 2.5
MAX_REF_UA = const(65)
MAX_STEP = const(7)
MAX_LED_MA = const(75)
MIN_V_BAT = 2.7
MAX_V_BAT = const(6)
MAX_V_LOAD = const(15)
LOGIC_HIGH = 0.7  # a valid high, as a share of v_bat
SETTLE_US = const(100)
LOCAL_STEP = 0.5  # with this as the step, peak_ma() gives LOCAL mode's peak of Iref x 746


def ref_ua(r_ref: float) -> float:
    return V_REF * 1e6 / resistor("r_ref", r_ref, V_REF * 1e6 / MAX_REF_UA, V_REF * 1e6 / MIN_REF_UA)


def peak_ma(ref_ua: float, step: float) -> float:
    return ref_ua * GAIN * (step + 0.5) / 1000 if step else 0.0


def transfer(v_bat: float | None, v_load: float | None, efficiency: float) -> float | None:
    """The LED current as a share of the inductor's mean current. It is None unless v_bat and v_load are given."""
    number("efficiency", efficiency, 0.1, 1)
    if v_bat is not None:
        number("v_bat", v_bat, MIN_V_BAT, MAX_V_BAT)
    if v_load is not None:
        number("v_load", v_load, v_bat or MIN_V_BAT, MAX_V_LOAD)
    return v_bat / v_load * efficiency if v_bat and v_load else None


def led_ma(ref_ua: float, step: float, transfer: float) -> float:
    """The inductor current swings between half a step and the peak, so its mean grows with step + 1."""
    return ref_ua * GAIN * (step + 1) / 2000 * transfer


def step_scale(ref_ua: float, transfer: float | None, max_ma: float | None) -> Scale:
    return _capped(Scale(1, MAX_STEP, transfer and led_ma(ref_ua, 0, transfer), offset=1), max_ma)


def local_scale(ref_ua: float, transfer: float | None, max_ma: float | None, lowest: int) -> Scale:
    """A code is a share of LOCAL mode's current, in 8192ths."""
    ma_per_code = transfer and led_ma(ref_ua, LOCAL_STEP, transfer) / ALWAYS_ON
    return _capped(Scale(lowest, ALWAYS_ON, ma_per_code), max_ma)


def shortest_pulse(freq: float) -> int:
    """The lowest duty code whose pulse is long enough for the chip's current to settle."""
    return code_above(SETTLE_US * freq / 1e6)


def _capped(scale: Scale, max_ma: float | None) -> Scale:
    if max_ma is not None and scale.ma_per_code is None:
        raise refusals().unknown_current("max_ma", "v_bat and v_load")
    scale.cap("max_ma", max_ma, MAX_LED_MA)
    return scale
