"""NCP5623: the way from a colour and a level to one current step and three PWM values.

A "setting" is those four in one integer. An LED's mean current goes as pwm / divisor, where the divisor
is 31 - step. A "drive" is that fraction times UNIT, which makes it an integer.
"""

from . import const
from .checks import SLACK, number, refusal
from .color import WHITE, srgb
from .lightness import FULL, level_of, luminance, root_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

# Where a setting has each value.
_STEP_AT = const(15)
_PWM1_AT = const(10)
_PWM2_AT = const(5)

MAX_PWM = const(31)
MAX_STEP = const(30)
MAX_OHMS = const(200_000)
MAX_PEAK_MA = const(37)
MAX_TOTAL_MA = const(75)
_PEAK_MA_OHMS = const(1_440_000)  # 0.6 V x 2400: over r_set, the peak at step 30

UNIT = const(960)  # above 30 x 29, so that no two settings share a drive
LOWEST_DRIVE = const(UNIT // 30)
_FULL_DRIVE = const(MAX_PWM * UNIT)
_ONE = const(4096)  # the strongest LED's weight
_FAINT = const(_ONE // 12)  # a weight under this may drop out when dim
_GAIN = const(4128)  # takes 255 squared to just under 2 ** 28

# For each sRGB value, the square root of its linear light: that fits a byte, within 1 % where it counts.
_ROOTS = bytes(round((19.74 * i) ** 0.5 if i < 11 else 255 * ((i + 14.025) / 269.025) ** 1.2) for i in range(256))


def pack(step: int, one: int, two: int, three: int) -> int:
    return step << _STEP_AT | one << _PWM1_AT | two << _PWM2_AT | three


def step_of(setting: int) -> int:
    return setting >> _STEP_AT


def pwm_of(setting: int, led: int) -> int:
    return setting >> _PWM1_AT - led * _PWM2_AT & MAX_PWM


def pwms_of(setting: int) -> "tuple[int, int, int]":
    return pwm_of(setting, 0), pwm_of(setting, 1), pwm_of(setting, 2)


def one_count(led: int) -> int:
    """What one PWM count of that LED adds to a setting."""
    return 1 << _PWM1_AT - led * _PWM2_AT


def drive(step: int, pwm: int) -> float:
    return pwm * UNIT / (31 - step) if step else 0.0


def strongest_drive(setting: int) -> float:
    return drive(step_of(setting), max(pwms_of(setting)))


def unpack_to(send: "Callable[[int, int, int, int], None]", setting: int) -> None:
    """Call send(step, pwm1, pwm2, pwm3). A tuple of them would allocate."""
    send(setting >> _STEP_AT, setting >> _PWM1_AT & MAX_PWM, setting >> _PWM2_AT & MAX_PWM, setting & MAX_PWM)


class Circuit:
    """How a chip is wired, and the limits that follow, as drives."""

    def __init__(self, r_set: float, order: str, max_ma: float | None, max_total_ma: float, balance: tuple) -> None:
        full_ma = _PEAK_MA_OHMS / number("r_set", r_set, 30_000, MAX_OHMS)
        self.unit_ma = unit_ma = full_ma / _FULL_DRIVE
        number("max_total_ma", max_total_ma, full_ma / 310, 90)
        self.max_total = min(int(max_total_ma / unit_ma * SLACK), 3 * _FULL_DRIVE)  # the cap keeps products small ints
        self.max_step = MAX_STEP - 1 if full_ma > MAX_PEAK_MA else MAX_STEP
        self.max_drive = min(_FULL_DRIVE // (31 - self.max_step), self.max_total)
        if max_ma is not None:
            number("max_ma", max_ma, full_ma / 930, MAX_PEAK_MA)
            self.max_drive = min(self.max_drive, int(max_ma / unit_ma * SLACK))
        self.dimmest_root = root_of(LOWEST_DRIVE / self.max_drive)
        if not isinstance(order, str) or "".join(sorted(order.upper())) != "BGR":
            raise refusal("order", order)
        if not isinstance(balance, (tuple, list)) or len(balance) != 3:
            raise refusal("balance", balance)
        primaries = ["RGB".index(letter) for letter in order.upper()]
        self.places = [16 - 8 * primary for primary in primaries]  # of each LED's colour in 0xRRGGBB
        self.gains = [round(number("balance", balance[primary], 0.01, 1) * _GAIN) for primary in primaries]

    def fit(self, divisor: int, one: int, two: int, three: int) -> int:
        """The setting with these PWMs, less what the total does not allow."""
        while (one + two + three) * UNIT > self.max_total * divisor:
            if one >= two and one >= three:
                one -= 1
            elif two >= three:
                two -= 1
            else:
                three -= 1
        return pack(31 - divisor, one, two, three)

    def blend(self, start: int, end: int, progress: int) -> int:
        """The setting whose currents are `progress` of the way, from 0 to FULL, between those of two lit ones."""
        one = _drive_between(start, end, 0, progress)
        two = _drive_between(start, end, 1, progress)
        three = _drive_between(start, end, 2, progress)
        divisor = min(30, _FULL_DRIVE // max(max(one, two), three))
        most = min(MAX_PWM, self.max_drive * divisor // UNIT)
        up = UNIT * 2 // 3  # rounded so, the three lose less than one count together, and a dim mix does not sag
        one = min(most, (one * divisor + up) // UNIT)
        two = min(most, (two * divisor + up) // UNIT)
        three = min(most, (three * divisor + up) // UNIT)
        return self.fit(divisor, one, two, three)

    def color_of(self, drives: "Sequence[float]") -> int:
        """The colour that has these drives at full brightness. If none is so bright, the brightest of their hue."""
        top = min(self.max_drive, self.max_total * max(drives) / sum(drives))
        light = [drives[led] * _GAIN / self.gains[led] for led in range(3)]
        top = max(top, max(light))
        return sum(srgb(light[led] / top) << self.places[led] for led in range(3))

    def hue_of(self, setting: int) -> int:
        """The brightest colour with the hue of a lit setting."""
        return self.color_of([pwm * _FULL_DRIVE for pwm in pwms_of(setting)])


def _drive_between(start: int, end: int, led: int, progress: int) -> int:
    before = pwm_of(start, led) * UNIT // (31 - (start >> _STEP_AT))
    after = pwm_of(end, led) * UNIT // (31 - (end >> _STEP_AT))
    return before + (after - before) * progress // FULL


class Mixer:
    """Mixes one colour at a time, and keeps the part of the work that another level can use again."""

    def __init__(self, circuit: Circuit, color: int = WHITE) -> None:
        self.circuit = circuit
        self._level = self._share = 0
        self._take(color)

    def setting(self, color: int, level: int) -> int:
        """The setting for a lit colour and level."""
        circuit = self.circuit
        if color != self.color:
            self._take(color)
        if level != self._level:
            self._share = luminance(level, circuit.dimmest_root)
            self._level = level
        strongest = self.top * self._share // FULL
        if strongest > _FULL_DRIVE // 30:
            # The lowest step that covers the strongest LED leaves the most PWM counts for the hue.
            divisor = _FULL_DRIVE // strongest
            pwm = strongest * divisor // UNIT
        else:
            divisor = 30
            pwm = min(max(strongest // LOWEST_DRIVE, self._dimmest_pwm()), circuit.max_drive // LOWEST_DRIVE)
        weight1, weight2, weight3 = self.weight1, self.weight2, self.weight3
        while True:
            if pwm * (divisor + 1) < MAX_PWM * divisor and divisor < 30:
                divisor += 1  # the step below is brighter at full PWM than this is
                pwm = MAX_PWM
            one = (pwm * weight1 + _ONE // 2) // _ONE
            two = (pwm * weight2 + _ONE // 2) // _ONE
            three = (pwm * weight3 + _ONE // 2) // _ONE
            if (one + two + three) * UNIT <= circuit.max_total * divisor:
                return pack(31 - divisor, one, two, three)
            pwm -= 1

    def shares(self) -> "list[float]":
        """Each LED's current as a fraction of the strongest's."""
        return [self.weight1 / _ONE, self.weight2 / _ONE, self.weight3 / _ONE]

    def drives(self) -> "list[float]":
        """Each LED's drive at full brightness."""
        return [share * max(self.top, 1) for share in self.shares()]

    def level_of(self, setting: int) -> int:
        """The level at which this colour has the current of a lit setting."""
        return level_of(strongest_drive(setting) / max(self.top, 1), self.circuit.dimmest_root)

    def _take(self, color: int) -> None:
        """Work out the LEDs' weights, and `top`: the strongest one's drive at full brightness."""
        circuit = self.circuit
        place1, place2, place3 = circuit.places
        gain1, gain2, gain3 = circuit.gains
        one = _ROOTS[color >> place1 & 255]
        two = _ROOTS[color >> place2 & 255]
        three = _ROOTS[color >> place3 & 255]
        # Linear light, rounded up to 18 bits, which leaves room for a product with _ONE.
        one = (one * one * gain1 + 1023) >> 10
        two = (two * two * gain2 + 1023) >> 10
        three = (three * three * gain3 + 1023) >> 10
        strongest = one if one > two else two
        if three > strongest:
            strongest = three
        one = one * _ONE // strongest
        two = two * _ONE // strongest
        three = three * _ONE // strongest
        top = circuit.max_total * _ONE // (one + two + three)
        if top > circuit.max_drive:
            top = circuit.max_drive
        self.top = top * ((strongest + 15) >> 4) >> 14
        self.weight1, self.weight2, self.weight3 = one, two, three
        self.color = color

    def _dimmest_pwm(self) -> int:
        """Dimming stops while the weakest LED still has a count, or orange would turn red."""
        weakest = self.weight1 if self.weight1 > _FAINT else _ONE
        if _FAINT < self.weight2 < weakest:
            weakest = self.weight2
        if _FAINT < self.weight3 < weakest:
            weakest = self.weight3
        return _ONE * 3 // 4 // weakest + 1
