"""NCP5623: turns a colour and a level into one current step and three PWM values.

A setting packs them as step << 15 | PWM1 << 10 | PWM2 << 5 | PWM3. An LED's mean current goes as
pwm / divisor, where the divisor is 31 - step. A "drive" is that fraction times UNIT, an integer.
"""

from . import FULL, SLACK, const, luminance, number, refusal, root_of

UNIT = const(960)  # above 30 x 29, so that no two settings share a drive
_ONE = const(4096)  # the strongest channel's weight
_GAIN = const(4128)  # takes 255 squared to just under 2 ** 28
_FAINT = const(341)  # a weight under 1/12 may drop out when dim

_PEAK_MA_OHMS = const(1_440_000)  # 0.6 V x 2400: over r_set, the peak at step 30
_MAX_PEAK_MA = const(37)

# For each sRGB value, the square root of its linear light: that fits a byte, within 1 % where it counts.
ROOTS = bytes(round((19.74 * i) ** 0.5 if i < 11 else 255 * ((i + 14.025) / 269.025) ** 1.2) for i in range(256))


class Mixer:
    def __init__(self, r_set: float, order: str, max_ma: float | None, max_total_ma: float, balance: tuple) -> None:
        full_ma = _PEAK_MA_OHMS / number("r_set", r_set, 30_000, 200_000)
        self.unit_ma = unit_ma = full_ma / (31 * UNIT)
        number("max_total_ma", max_total_ma, full_ma / 310, 90)
        self.max_total = min(int(max_total_ma / unit_ma * SLACK), 3 * 31 * UNIT)  # so that tint() stays in small ints
        self.step = 29 if full_ma > _MAX_PEAK_MA else 30  # the highest allowed
        self.max = min(31 * UNIT // (31 - self.step), self.max_total)  # of one LED's drive
        if max_ma is not None:
            self.max = min(self.max, int(number("max_ma", max_ma, full_ma / 930, _MAX_PEAK_MA) / unit_ma * SLACK))
        self.root = root_of(UNIT / 30 / self.max)
        if not isinstance(order, str) or "".join(sorted(order.upper())) != "BGR":
            raise refusal("order", order)
        if not isinstance(balance, (tuple, list)) or len(balance) != 3:
            raise refusal("balance", balance)
        self.order: list[int] = []  # for LED1, 2 and 3: its colour's place in 0xRRGGBB, then its gain
        for letter in order.upper():
            index = "RGB".index(letter)
            self.order += (16 - 8 * index, round(number("balance", balance[index], 0.01, 1) * _GAIN))
        self.level = self.share = 0
        self.exact = 0  # a setting that was asked for in mA or raw, and that stands for exact_level
        self.tint(0xFFFFFF)

    def tint(self, color: int) -> None:
        """Take a colour: work out the LEDs' weights, and its drive at full brightness."""
        place1, gain1, place2, gain2, place3, gain3 = self.order
        one = ROOTS[color >> place1 & 255]
        two = ROOTS[color >> place2 & 255]
        three = ROOTS[color >> place3 & 255]
        one = (one * one * gain1 + 1023) >> 10
        two = (two * two * gain2 + 1023) >> 10
        three = (three * three * gain3 + 1023) >> 10
        strongest = one if one > two else two
        if three > strongest:
            strongest = three
        top = 0
        if strongest:
            one = one * _ONE // strongest
            two = two * _ONE // strongest
            three = three * _ONE // strongest
            top = self.max_total * _ONE // (one + two + three)
            if top > self.max:
                top = self.max
        self.color = color
        self.one = one
        self.two = two
        self.three = three
        self.top = top * ((strongest + 15) >> 4) >> 14
        self.exact_level = 0

    def setting(self, level: int) -> int:
        if level == self.exact_level:
            return self.exact
        if level != self.level:  # a change of colour keeps its level
            self.share = luminance(level, self.root)
            self.level = level
        drive = self.top * self.share // FULL
        if drive > 31 * UNIT // 30:
            # The lowest step that covers the strongest channel leaves the most PWM counts for the hue.
            divisor = 31 * UNIT // drive
            pwm = drive * divisor // UNIT
        elif not self.color:
            return 0
        else:
            # Stop dimming while the weakest channel still has a count, or orange would turn red.
            weakest = self.one if self.one > _FAINT else _ONE
            if _FAINT < self.two < weakest:
                weakest = self.two
            if _FAINT < self.three < weakest:
                weakest = self.three
            divisor = 30
            pwm = min(max(drive * 30 // UNIT, _ONE * 3 // 4 // weakest + 1), self.max * 30 // UNIT)
        while True:
            if pwm * (divisor + 1) < 31 * divisor and divisor < 30:
                divisor += 1  # the step below is brighter at full PWM than this is
                pwm = 31
            one = (pwm * self.one + _ONE // 2) >> 12
            two = (pwm * self.two + _ONE // 2) >> 12
            three = (pwm * self.three + _ONE // 2) >> 12
            if (one + two + three) * UNIT <= self.max_total * divisor:
                return (31 - divisor) << 15 | one << 10 | two << 5 | three
            pwm -= 1
