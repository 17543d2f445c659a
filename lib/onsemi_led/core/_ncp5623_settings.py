"""NCP5623 settings in detail: their currents, their limits and the colour that they show."""

from . import SLACK, const, number
from ._scale import level_of
from .ncp5623 import ROOTS, UNIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .ncp5623 import Mixer

MAX_PWM = const(31)
PWM_BITS = const(0x7FFF)


def pack(step: int, pwm: "tuple | list") -> int:
    return step << 15 | pwm[0] << 10 | pwm[1] << 5 | pwm[2]


def unpack(setting: int) -> "tuple[int, tuple[int, int, int]]":
    return setting >> 15 & 31, (setting >> 10 & 31, setting >> 5 & 31, setting & 31)


def is_lit(setting: int) -> bool:
    return bool(setting >> 15 & 31 and setting & PWM_BITS)


def drive(step: int, pwm: int) -> float:
    return pwm * UNIT / (31 - step) if step else 0.0


def breach(mixer: "Mixer", step: int, pwm: "tuple | list") -> str:
    """The limit that a setting breaks, in words, or "" for none."""
    divisor = 31 - step
    ma = mixer.unit_ma
    if not step or not any(pwm):
        return ""
    if max(pwm) * UNIT > mixer.max * divisor:
        return "%.4g mA in one LED, over the limit of %.4g mA" % (drive(step, max(pwm)) * ma, mixer.max * ma)
    if sum(pwm) * UNIT > mixer.max_total * divisor:
        return "%.4g mA in all, over the limit of %.4g mA" % (drive(step, sum(pwm)) * ma, mixer.max_total * ma)
    return ""


def hue_pwm(mixer: "Mixer", step: int, strongest: int) -> "list[int]":
    """The mixer's colour at a step, with its strongest channel as near `strongest` as the limits allow."""
    while True:
        pwm = [(strongest * weight + 2048) >> 12 for weight in (mixer.one, mixer.two, mixer.three)]
        if not breach(mixer, step, pwm):
            return pwm
        strongest -= 1


def pwm_at_most(mixer: "Mixer", step: int, ma: float) -> int:
    return min(MAX_PWM, int(ma / mixer.unit_ma / drive(step, 1) * SLACK))


def steps(mixer: "Mixer") -> range:
    return range(1, mixer.step + 1)


def setting_at_most(mixer: "Mixer", ma: float) -> int:
    """The mixer's colour with the highest current at or below `ma` in its strongest channel."""
    weights = mixer.one + mixer.two + mixer.three
    if not weights:
        raise ValueError("current_ma cannot light black: set color first")
    limit = min(mixer.max, mixer.max_total * 4096 / weights)
    check_ma(mixer, ma, UNIT / 30, limit)
    best_step, best_pwm = 1, [0, 0, 0]
    for step in steps(mixer):
        pwm = hue_pwm(mixer, step, pwm_at_most(mixer, step, ma))
        if max(pwm) * (31 - best_step) > max(best_pwm) * (31 - step):
            best_step, best_pwm = step, pwm
    return pack(best_step, best_pwm)


def check_ma(mixer: "Mixer", ma: float, lowest_drive: float, highest_drive: float) -> None:
    # A limit was rounded down to a whole drive, and the user may ask for the limit itself.
    number("current_ma", ma, lowest_drive * mixer.unit_ma / SLACK, (highest_drive + 0.999) * mixer.unit_ma)


def color_of(mixer: "Mixer", setting: int) -> int:
    """The brightest sRGB colour with the hue of a lit setting."""
    pwm = unpack(setting)[1]
    linear = [pwm[led] / mixer.order[2 * led + 1] for led in range(3)]
    rgb = 0
    for led in range(3):
        root = round(255 * (linear[led] / max(linear)) ** 0.5)
        value = sum(each < root for each in ROOTS)
        rgb |= value << mixer.order[2 * led]
    return rgb


def level_in(mixer: "Mixer", setting: int) -> int:
    """The level at which the mixer's colour has the current of a lit setting."""
    step, pwm = unpack(setting)
    return level_of(drive(step, max(pwm)) / max(mixer.top, 1), mixer.root)


def separate(mixer: "Mixer", one: int, two: int, three: int) -> int:
    """The setting for three independent drives. They share a step, which the strongest picks."""
    total = one + two + three
    if not total:
        return 0
    if total > mixer.max_total:
        share = mixer.max_total * 4096 // total
        one = one and (one * share >> 12) + 1
        two = two and (two * share >> 12) + 1
        three = three and (three * share >> 12) + 1
    strongest = max(max(one, two), three)
    divisor = max(31 - mixer.step, min(30, 31 * UNIT // strongest))
    if divisor < 30 and strongest * divisor // UNIT * (divisor + 1) < 31 * divisor:
        divisor += 1  # the step below is brighter at full PWM than this is
    # An LED that is on stays lit, though a high step makes its one count brighter than was asked.
    one = one and max(1, min(MAX_PWM, one * divisor // UNIT))
    two = two and max(1, min(MAX_PWM, two * divisor // UNIT))
    three = three and max(1, min(MAX_PWM, three * divisor // UNIT))
    while (one + two + three) * UNIT > mixer.max_total * divisor:
        if one >= two and one >= three:
            one -= 1
        elif two >= three:
            two -= 1
        else:
            three -= 1
    return (31 - divisor) << 15 | one << 10 | two << 5 | three
