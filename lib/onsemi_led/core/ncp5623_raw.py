"""NCP5623 settings for a current in mA, for register values, and for three separate LEDs. It is imported on first use.

The words setting, drive, divisor and count are explained in ncp5623.py.
"""

from . import number
from .lightness import SLACK, level_of
from .ncp5623 import (
    FULL_DRIVE,
    LOWEST_DRIVE,
    MAX_PWM,
    UNIT,
    Circuit,
    Mixer,
    drive,
    pack,
    pwms_of,
    step_of,
    strongest_drive,
)
from .ncp5623_blend import color_of, fit, shares

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


def fits(circuit: Circuit, step: int, one: int, two: int, three: int) -> bool:
    """Whether a step and three PWM values are within the limits. Unlike breach(), this allocates nothing."""
    fits_one = max(max(one, two), three) * UNIT <= circuit.max_drive * (31 - step)
    return fits_one and (one + two + three) * UNIT <= circuit.max_total * (31 - step)


def breach(circuit: Circuit, step: int, pwm: "Sequence[int]") -> str:
    """Say in words which limit a step and three PWM values would break. Return "" if they break none."""
    for count, limit, where in ((max(pwm), circuit.max_drive, "one LED"), (sum(pwm), circuit.max_total, "all")):
        if step and count * UNIT > limit * (31 - step):
            ma = circuit.unit_ma
            return "%.4g mA in %s, over the limit of %.4g mA" % (drive(step, count) * ma, where, limit * ma)
    return ""


def hue_of(circuit: Circuit, setting: int) -> int:
    """Return the brightest colour that has the same hue as these register values, which must give some light."""
    return color_of(circuit, [pwm * FULL_DRIVE for pwm in pwms_of(setting)])


def level_at(mixer: Mixer, setting: int) -> int:
    """Return the brightness level at which `mixer.color` would draw as much current as these register values."""
    return level_of(strongest_drive(setting) / max(mixer.top, 1), mixer.circuit.dimmest_root)


def read_back(circuit: Circuit, setting: int) -> "tuple[int, int | None]":
    """Work out a brightness level and a colour from register values."""
    if not strongest_drive(setting):
        return 0, None
    color = hue_of(circuit, setting)
    return level_at(Mixer(circuit, color), setting), color


def one_count(led: int) -> int:
    """Return what must be added to a packed setting to raise that LED's PWM value by 1."""
    return pack(0, *[int(each == led) for each in range(3)])


def steps(circuit: Circuit) -> range:
    return range(1, circuit.max_step + 1)


def hue_at(mixer: Mixer, step: int, strongest: int) -> int:
    """Return the setting that shows `mixer.color` at a step. Its highest PWM value is `strongest`, if limits allow."""
    while True:
        pwm = [int(strongest * share + 0.5) for share in shares(mixer)]
        if not breach(mixer.circuit, step, pwm):
            return pack(step, *pwm)
        strongest -= 1


def pwm_at_most(circuit: Circuit, step: int, ma: float) -> int:
    return min(MAX_PWM, int(ma / circuit.unit_ma / drive(step, 1) * SLACK))


def check_ma(circuit: Circuit, ma: float, lowest: float, highest: float) -> None:
    """Raise unless `ma` lies between `lowest` and `highest`, which are given as drives."""
    # A limit was rounded down to a whole drive, and the user may ask for the limit itself.
    number("current_ma", ma, lowest * circuit.unit_ma / SLACK, (highest + 0.999) * circuit.unit_ma)


def highest_drive(mixer: Mixer) -> float:
    """Return the most current, as a drive, that the limits allow the strongest LED of `mixer.color`."""
    return min(mixer.circuit.max_drive, mixer.circuit.max_total / sum(shares(mixer)))


def setting_at_most(mixer: Mixer, ma: float) -> int:
    """Return the brightest setting for `mixer.color` whose strongest LED gets no more than `ma`."""
    circuit = mixer.circuit
    check_ma(circuit, ma, LOWEST_DRIVE, highest_drive(mixer))
    return max([hue_at(mixer, step, pwm_at_most(circuit, step, ma)) for step in steps(circuit)], key=strongest_drive)


def within_limits(circuit: Circuit, color: int, setting: int, ma: float | None) -> "tuple[int, int]":
    """Fit the `ma` that the user gave, or else the `setting`, to new limits. Return the new setting and its level."""
    mixer = Mixer(circuit, color)
    if ma is None and breach(circuit, step_of(setting), pwms_of(setting)):
        mixer, ma = Mixer(circuit, hue_of(circuit, setting)), strongest_drive(setting) * circuit.unit_ma
    if ma is not None:
        setting = setting_at_most(mixer, min(ma, highest_drive(mixer) * circuit.unit_ma))
    return setting, level_at(mixer, setting)


def separate(circuit: Circuit, one: int, two: int, three: int) -> int:
    """Return the setting for three LEDs' own currents. They share one step, which the strongest LED decides."""
    total = one + two + three
    if not total:
        return 0
    if total > circuit.max_total:
        share = circuit.max_total * 4096 // total
        one = one and one * share // 4096 + 1
        two = two and two * share // 4096 + 1
        three = three and three * share // 4096 + 1
    strongest = max(max(one, two), three)
    divisor = max(31 - circuit.max_step, min(30, MAX_PWM * UNIT // strongest))
    if divisor < 30 and strongest * divisor // UNIT * (divisor + 1) < MAX_PWM * divisor:
        divisor += 1  # the step below, at full PWM, comes closer to the current that is wanted
    most = min(MAX_PWM, strongest * divisor // UNIT)
    return fit(circuit, divisor, _pwm(one, divisor, most), _pwm(two, divisor, most), _pwm(three, divisor, most))


def _pwm(asked: int, divisor: int, most: int) -> int:
    """The nearest PWM value. An LED that is on gets at least one count, even if that is more than was asked for."""
    return asked and max(1, min(most, (asked * divisor + UNIT // 2) // UNIT))
