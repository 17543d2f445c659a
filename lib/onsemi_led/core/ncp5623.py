"""NCP5623: the way from a colour and a level to one current step and three PWM values.

A *setting* is those four values, packed into one integer. An LED's mean current is in proportion to pwm / divisor,
where the *divisor* is 31 - step. A *drive* is that fraction times UNIT, so it gives a current as an integer.
A *count* is one unit of a PWM value.
"""

from . import const, number, refusal
from .color import WHITE
from .lightness import FULL, SLACK, luminance, resistor, root_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

# The position of each value's bits in a setting.
_STEP_AT = const(15)
_PWM1_AT = const(10)
_PWM2_AT = const(5)

MAX_PWM = const(31)
MAX_STEP = const(30)
MAX_OHMS = const(200_000)
MAX_PEAK_MA = const(37)
MAX_TOTAL_MA = const(75)
_PEAK_MA_OHMS = const(1_440_000)  # 0.6 V x 2400. Divided by r_set, it gives the peak current at step 30.

UNIT = const(960)  # above 30 x 29, so that no two settings share a drive
LOWEST_DRIVE = const(UNIT // 30)
FULL_DRIVE = const(MAX_PWM * UNIT)
ONE = const(4096)  # each LED has a weight, which is its share of the colour. The strongest LED's is ONE.
_FAINT = const(ONE // 12)  # an LED with a lower weight may go dark when the colour is dim
GAIN = const(4128)  # stands for a balance of 1. Times 255 squared, it is just under 2 ** 28.

# For each sRGB value, the square root of the amount of light that it stands for. Unlike that amount, the root fits a
# byte. Working this table out would add a tenth to a program's start-up, so the formula is in test_shape.py.
ROOTS = (
    b"\x00\x04\x06\x08\x09\x0a\x0b\x0c\x0d\x0d\x0e\x0f\x0f\x10\x11\x12\x12\x13\x14\x15\x15\x16\x17\x18\x18\x19"
    b"\x1a\x1b\x1b\x1c\x1d\x1e\x1f\x1f\x20\x21\x22\x23\x24\x24\x25\x26\x27\x28\x28\x29\x2a\x2b\x2c\x2d\x2e\x2e"
    b"\x2f\x30\x31\x32\x33\x34\x34\x35\x36\x37\x38\x39\x3a\x3b\x3c\x3c\x3d\x3e\x3f\x40\x41\x42\x43\x44\x45\x45"
    b"\x46\x47\x48\x49\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\x52\x53\x54\x55\x56\x57\x58\x59\x5a\x5b\x5c\x5d\x5e"
    b"\x5f\x60\x61\x62\x63\x64\x65\x66\x67\x68\x69\x6a\x6b\x6c\x6d\x6e\x6f\x70\x70\x71\x72\x73\x74\x75\x76\x77"
    b"\x78\x79\x7a\x7b\x7d\x7e\x7f\x80\x81\x82\x83\x84\x85\x86\x87\x88\x89\x8a\x8b\x8c\x8d\x8e\x8f\x90\x91\x92"
    b"\x93\x94\x95\x96\x97\x98\x99\x9a\x9b\x9c\x9d\x9f\xa0\xa1\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xaa\xab\xac\xad"
    b"\xae\xaf\xb1\xb2\xb3\xb4\xb5\xb6\xb7\xb8\xb9\xba\xbb\xbc\xbd\xbf\xc0\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9"
    b"\xcb\xcc\xcd\xce\xcf\xd0\xd1\xd2\xd3\xd4\xd6\xd7\xd8\xd9\xda\xdb\xdc\xdd\xde\xdf\xe1\xe2\xe3\xe4\xe5\xe6"
    b"\xe7\xe8\xea\xeb\xec\xed\xee\xef\xf0\xf1\xf3\xf4\xf5\xf6\xf7\xf8\xf9\xfa\xfc\xfd\xfe\xff"
)


def pack(step: int, one: int, two: int, three: int) -> int:
    return step << _STEP_AT | one << _PWM1_AT | two << _PWM2_AT | three


def step_of(setting: int) -> int:
    return setting >> _STEP_AT


def pwm_of(setting: int, led: int) -> int:
    return setting >> _PWM1_AT - led * _PWM2_AT & MAX_PWM


def pwms_of(setting: int) -> "tuple[int, int, int]":
    return pwm_of(setting, 0), pwm_of(setting, 1), pwm_of(setting, 2)


def drive(step: int, pwm: int) -> float:
    return pwm * UNIT / (31 - step) if step else 0.0


def strongest_drive(setting: int) -> float:
    return drive(step_of(setting), max(pwms_of(setting)))


def unpack_to(send: "Callable[[int, int, int, int], None]", setting: int) -> None:
    """Call send(step, pwm1, pwm2, pwm3). Returning the four as a tuple would allocate."""
    send(setting >> _STEP_AT, setting >> _PWM1_AT & MAX_PWM, setting >> _PWM2_AT & MAX_PWM, setting & MAX_PWM)


class Circuit:
    """How one chip is wired, and its limits. `max_drive` is for one LED, and `max_total` for all three."""

    def __init__(self, r_set: float, order: str, max_ma: float | None, max_total_ma: float, balance: tuple) -> None:
        full_ma = _PEAK_MA_OHMS / resistor("r_set", r_set, 30_000, MAX_OHMS)
        self.unit_ma = unit_ma = full_ma / FULL_DRIVE
        number("max_total_ma", max_total_ma, full_ma / 310, 90)
        self.max_total = min(int(max_total_ma / unit_ma * SLACK), 3 * FULL_DRIVE)  # keeps products under 2 ** 30
        self.max_step = MAX_STEP - 1 if full_ma > MAX_PEAK_MA else MAX_STEP
        self.max_drive = min(FULL_DRIVE // (31 - self.max_step), self.max_total)
        if max_ma is not None:
            number("max_ma", max_ma, full_ma / 930, MAX_PEAK_MA)
            self.max_drive = min(self.max_drive, int(max_ma / unit_ma * SLACK))
        self.dimmest_root = root_of(LOWEST_DRIVE / self.max_drive)
        if not isinstance(order, str) or "".join(sorted(order.upper())) != "BGR":
            raise refusal("order", order)
        if not isinstance(balance, (tuple, list)) or len(balance) != 3:
            raise refusal("balance", balance)
        primaries = ["RGB".index(letter) for letter in order.upper()]
        self.places = [16 - 8 * primary for primary in primaries]  # where each LED's byte is in 0xRRGGBB
        self.gains = [round(number("balance", balance[primary], 0.01, 1) * GAIN) for primary in primaries]


class Mixer:
    """Turns a colour and a level into a setting. It remembers the last colour's weights, to make a fade quicker."""

    def __init__(self, circuit: Circuit, color: int = WHITE) -> None:
        self.color = color
        self.use(circuit)

    def use(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self._level = self._share = 0
        self._take(self.color)

    def setting(self, color: int, level: int) -> int:
        """The setting for a lit colour and level."""
        if color != self.color:
            self._take(color)
        if level != self._level:
            self._share = luminance(level, self.circuit.dimmest_root)
            self._level = level
        strongest = self.top * self._share // FULL
        if strongest > FULL_DRIVE // 30:
            # The lowest step that covers the strongest LED leaves the most PWM counts for the hue.
            divisor = FULL_DRIVE // strongest
            return self._within_total(divisor, strongest * divisor // UNIT)
        return self._within_total(30, self._lowest_steps_pwm(strongest))

    def _within_total(self, divisor: int, pwm: int) -> int:
        """The setting with that PWM in the strongest LED, or the next lower one that the total allows."""
        while True:
            if pwm * (divisor + 1) < MAX_PWM * divisor and divisor < 30:
                divisor += 1  # the step below, at full PWM, comes closer to the current that is wanted
                pwm = MAX_PWM
            one = (pwm * self.weight1 + ONE // 2) // ONE
            two = (pwm * self.weight2 + ONE // 2) // ONE
            three = (pwm * self.weight3 + ONE // 2) // ONE
            if (one + two + three) * UNIT <= self.circuit.max_total * divisor:
                return pack(31 - divisor, one, two, three)
            pwm -= 1

    def _take(self, color: int) -> None:
        """Work out the LEDs' weights, and `top`: the strongest one's drive at full brightness."""
        circuit = self.circuit
        place1, place2, place3 = circuit.places
        gain1, gain2, gain3 = circuit.gains
        one = ROOTS[color >> place1 & 255]
        two = ROOTS[color >> place2 & 255]
        three = ROOTS[color >> place3 & 255]
        # Linear light, rounded up to 18 bits, which leaves room for a product with ONE.
        one = (one * one * gain1 + 1023) >> 10
        two = (two * two * gain2 + 1023) >> 10
        three = (three * three * gain3 + 1023) >> 10
        strongest = one if one > two else two
        if three > strongest:
            strongest = three
        one = one * ONE // strongest
        two = two * ONE // strongest
        three = three * ONE // strongest
        top = circuit.max_total * ONE // (one + two + three)
        if top > circuit.max_drive:
            top = circuit.max_drive
        self.top = top * ((strongest + 15) >> 4) >> 14
        self.weight1, self.weight2, self.weight3 = one, two, three
        self.color = color

    def _lowest_steps_pwm(self, strongest: int) -> int:
        """The strongest LED's PWM at step 1. It leaves the weakest LED one count, or a dim orange would turn red."""
        weakest = self.weight1 if self.weight1 > _FAINT else ONE
        if _FAINT < self.weight2 < weakest:
            weakest = self.weight2
        if _FAINT < self.weight3 < weakest:
            weakest = self.weight3
        pwm = max(ONE * 3 // 4 // weakest + 1, strongest // LOWEST_DRIVE)
        return min(pwm, self.circuit.max_drive // LOWEST_DRIVE)
