"""Fades an NCP5623 between two colours, and works out a colour from its currents. It is imported on first use.

The words setting, drive, divisor and count are explained in ncp5623.py.
"""

from . import const
from .color import WHITE
from .color_spaces import srgb
from .lightness import BLACK_ROOT, FULL, luminance
from .ncp5623 import FULL_DRIVE, GAIN, MAX_PWM, ONE, UNIT, Circuit, Mixer, pack, pwm_of, step_of

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .patterns import Pattern

# Adds two thirds to each PWM value before it is rounded down, so that the three together lose less than 1.
# Without that, a dim fade would get darker in its middle.
_ROUND_UP = const(640)


class Blender:
    """Its methods take a pattern whose present segment fades from one lit colour to another."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._from, self._to = Mixer(circuit), Mixer(circuit)

    def use(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._from.use(circuit)
        self._to.use(circuit)

    def setting(self, pattern: "Pattern", dimmer: int) -> int:
        """Return the register values for this moment. Each LED's current stays between the fade's two ends."""
        start = self._from.setting(pattern.from_color or WHITE, pattern.from_level * dimmer // FULL or 1)
        end = self._to.setting(pattern.to_color or WHITE, pattern.to_level * dimmer // FULL or 1)
        share = share_of_light(pattern.from_level, pattern.to_level, pattern.progress)
        return blend(self._circuit, start, end, share)

    def mix(self, pattern: "Pattern", progress: float) -> "tuple[int | None, list[float]]":
        """Return the colour at a progress from 0 to 1, and its three LEDs' currents at full brightness."""
        circuit, first, last = self._circuit, pattern.from_level, pattern.to_level
        share = min(1, progress * pace_of_light(first, last, int(progress * FULL)) / 256)
        old = (1 - share) * luminance(first, circuit.dimmest_root)
        new = share * luminance(last, circuit.dimmest_root)
        start, end = pattern.from_mix or self._drives(pattern.from_color), self._drives(pattern.to_color)
        mix = [start[led] + (end[led] - start[led]) * new / (old + new) for led in range(3)]
        # At its very dimmest, a mix rounds to black.
        return (color_of(circuit, mix) if progress else 0) or pattern.from_color, mix

    def _drives(self, color: int | None) -> "list[float]":
        mixer = Mixer(self._circuit, color or WHITE)
        return [share * max(mixer.top, 1) for share in shares(mixer)]


def blend(circuit: Circuit, start: int, end: int, progress: int) -> int:
    """Return the setting that lies `progress` of the way, from 0 to FULL, from the currents of `start` to `end`."""
    one = _drive_between(start, end, 0, progress)
    two = _drive_between(start, end, 1, progress)
    three = _drive_between(start, end, 2, progress)
    divisor = min(30, FULL_DRIVE // max(max(one, two), three))
    most = min(MAX_PWM, circuit.max_drive * divisor // UNIT)
    one = min(most, (one * divisor + _ROUND_UP) // UNIT)
    two = min(most, (two * divisor + _ROUND_UP) // UNIT)
    three = min(most, (three * divisor + _ROUND_UP) // UNIT)
    return fit(circuit, divisor, one, two, three)


def _drive_between(start: int, end: int, led: int, progress: int) -> int:
    before = pwm_of(start, led) * UNIT // (31 - step_of(start))
    after = pwm_of(end, led) * UNIT // (31 - step_of(end))
    return before + (after - before) * progress // FULL


def fit(circuit: Circuit, divisor: int, one: int, two: int, three: int) -> int:
    """The setting with these PWM values. While their total is over the limit, the highest one is lowered."""
    while (one + two + three) * UNIT > circuit.max_total * divisor:
        if one >= two and one >= three:
            one -= 1
        elif two >= three:
            two -= 1
        else:
            three -= 1
    return pack(31 - divisor, one, two, three)


def share_of_light(start: int, end: int, progress: int) -> int:
    """How far the light has got, from 0 to FULL, when a fade between two levels has made that much progress."""
    return min(FULL, progress * pace_of_light(start, end, progress) // 256)


def pace_of_light(start: int, end: int, progress: int) -> int:
    """What share_of_light() multiplies the progress by, in 256ths.

    The light is the cube of the root, so the share is (now^3 - first^3) / (last^3 - first^3). Dividing that by the
    progress, (now - first) / (last - first), leaves the two sums below.
    """
    first = (start + BLACK_ROOT) >> 5  # close to the level's root, and scaled down so that its square stays small
    last = (end + BLACK_ROOT) >> 5
    now = first + (last - first) * progress // FULL
    return (now * now + now * first + first * first) * 256 // (last * last + last * first + first * first)


def shares(mixer: Mixer) -> "list[float]":
    """Each LED's current as a fraction of the strongest's."""
    return [mixer.weight1 / ONE, mixer.weight2 / ONE, mixer.weight3 / ONE]


def color_of(circuit: Circuit, drives: "Sequence[float]") -> int:
    """Return the colour that gives these LED currents at full brightness, or else the brightest of that hue."""
    top = min(circuit.max_drive, circuit.max_total * max(drives) / sum(drives))
    light = [drives[led] * GAIN / circuit.gains[led] for led in range(3)]
    top = max(top, max(light))
    return sum(srgb(light[led] / top) << circuit.places[led] for led in range(3))
