"""NCP5623B and C: the resistor, for one LED's current at the top step."""

from onsemi_led.core import FULL
from onsemi_led.core import _ncp5623_settings as settings
from onsemi_led.core.ncp5623 import Mixer

from .parts import at_least
from .sheet import Sheet
from .values import require, show, tidy

# The core has no public names for these.
_MAX_OHMS = 200_000
_MAX_PEAK_MA = 37
_MAX_TOTAL_MA = 75
_TOP_STEP = 30


def design(chip: str, current: float) -> Sheet:
    least = _amps(_mixer(_MAX_OHMS), _TOP_STEP)
    floor = f"which takes the largest resistor, {show(_MAX_OHMS, 'ohm')}. For less, add max_ma to the board entry"
    require("--current", current, least, _MAX_PEAK_MA / 1000, "A", "the chip's limit for one LED", if_under=floor)

    sheet = Sheet(chip, "rgb")
    r_set = sheet.part("r_set", at_least(_MAX_OHMS * least / current, "ohm", high=_MAX_OHMS), "IREF to ground")
    mixer = _mixer(r_set)
    sheet.steps = {step: {"current": _amps(mixer, step)} for step in settings.steps(mixer)}
    top = sheet.result("current", _amps(mixer, _TOP_STEP), "A", f"one LED at step {_TOP_STEP} and full PWM")
    step, pwm = settings.unpack(mixer.setting(FULL))
    white = sheet.result("white_current", _amps(mixer, step, max(pwm)), "A", "each LED in the driver's full white")
    if tidy(3 * top) > _MAX_TOTAL_MA / 1000:
        sheet.warnings.append(
            f"three LEDs at full would take {show(3 * top, 'A')}, over the chip's {_MAX_TOTAL_MA} mA. "
            f"The driver holds white to {show(white, 'A')} an LED."
        )
    sheet.entry = {"r_set": r_set}
    return sheet


def _mixer(r_set: float) -> Mixer:
    return Mixer(r_set, "RGB", None, _MAX_TOTAL_MA, (1, 1, 1))


def _amps(mixer: Mixer, step: int, pwm: int = settings.MAX_PWM) -> float:
    return settings.drive(step, pwm) * mixer.unit_ma / 1000
