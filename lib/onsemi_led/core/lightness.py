"""Turns a brightness, in which equal steps look equal, into an amount of light. It also has the common input checks.

A *level* is a brightness as an integer from 0 to FULL. The curve is that of CIE 1976 lightness, by which the eye sees
roughly the cube root of the light. A *root* is that value, also from 0 to FULL.
The way from a level to an amount of light uses only integers, because on MicroPython every float allocates.
"""

from . import const, number

FULL = const(30_000)  # its square is under 2 ** 30, above which MicroPython allocates integers
_KNEE = const(6207)  # 6/29 of FULL: below it the curve is a straight line
BLACK_ROOT = const(4138)  # 4/29 of FULL

# A board's floats have about seven digits, so a value that is exactly at a limit may seem to be just past it.
SLACK = 1.000001
ROUNDING = 0.0005  # the rounding error that a long run of `brightness += 1 / n` can gather
_NEARLY_ONE = 0.9995
# A lower brightness is a rounding error, and counts as 0. A 16-bit ADC's lowest reading, 1 / 65535, is still lit.
_LEAST_LIT = 0.9e-5
_MAX_MS = const(259_200_000)  # three days. ticks_ms can tell times apart only if they are within six days.


def is_zero(value: object) -> bool:
    return value == 0 and value is not False


def milliseconds(name: str, ms: float, lowest: int = 0) -> int:
    return round(number(name, ms, lowest, _MAX_MS))


def resistor(name: str, ohms: float, lowest: float, highest: float) -> float:
    """A resistor may be given as measured, so its range reaches 2 % further at each end."""
    if type(ohms) in (int, float) and lowest * 0.979 <= ohms <= highest * 1.021:
        return ohms
    return number(name, ohms, lowest, highest)


def fraction(name: str, value: float) -> float:
    """Check a number from 0 to 1. Small rounding errors are forgiven, so 1.0001 gives 1 and -0.0001 gives 0."""
    if isinstance(value, float):
        if _LEAST_LIT <= value <= _NEARLY_ONE:
            return value
        if -ROUNDING < value < 1 + ROUNDING:
            return 0.0 if value < 0.5 else 1.0
    return float(number(name, value, 0, 1))


def level_for(brightness: float) -> int:
    return round(brightness * FULL) or (1 if brightness else 0)


def luminance(level: int, dimmest_root: int) -> int:
    """The share of full output at `level`, from 0 to FULL, on a scale that starts at the dimmest output."""
    root = dimmest_root + level * (FULL - dimmest_root) // FULL
    if root > _KNEE:
        return root * root // FULL * root // FULL
    return (root - BLACK_ROOT) * 108 // 841


def root_of(share: float) -> int:
    return round(FULL * share ** (1 / 3) if share > 216 / 24389 else FULL * share * 841 / 108 + BLACK_ROOT)


def level_of(share: float, dimmest_root: int) -> int:
    """The lit level that gives `share` of full output: the inverse of luminance()."""
    if share >= 1 or dimmest_root >= FULL:
        return FULL
    return max(1, (root_of(share) - dimmest_root) * FULL // (FULL - dimmest_root))
