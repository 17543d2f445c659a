"""CIE 1976 lightness. The way from a level to a luminance is in integers, so that a tick allocates nothing.

A level is a brightness from 0 to FULL. A "root" is the CIE function f(Y), in which lightness is linear.
"""

from . import const

FULL = const(30_000)  # its square is still a small int on a 32-bit port
_KNEE = const(6207)  # 6/29 of FULL: below it the curve is a straight line
_BLACK = const(4138)  # 4/29 of FULL


def luminance(level: int, dimmest_root: int) -> int:
    """The share of full output at `level`, from 0 to FULL, on a scale that starts at the dimmest output."""
    root = dimmest_root + level * (FULL - dimmest_root) // FULL
    if root > _KNEE:
        return root * root // FULL * root // FULL
    return (root - _BLACK) * 108 // 841


def share_of_light(start: int, end: int, progress: int) -> int:
    """How far the light has got, from 0 to FULL, when a fade between two levels has made that much progress."""
    return min(FULL, progress * pace_of_light(start, end, progress) // 256)


def pace_of_light(start: int, end: int, progress: int) -> int:
    """That share over the progress, in 256ths.

    Light goes as the root cubed, and a difference of cubes factors into the two sums below.
    """
    first, last = (start + _BLACK) >> 5, (end + _BLACK) >> 5  # near enough to their roots, and small ints when squared
    now = first + (last - first) * progress // FULL
    return (now * now + now * first + first * first) * 256 // (last * last + last * first + first * first)


def root_of(share: float) -> int:
    return round(FULL * share ** (1 / 3) if share > 216 / 24389 else FULL * share * 841 / 108 + _BLACK)


def level_of(share: float, dimmest_root: int) -> int:
    """The lit level that gives `share` of full output: the inverse of luminance()."""
    if share >= 1 or dimmest_root >= FULL:
        return FULL
    return max(1, (root_of(share) - dimmest_root) * FULL // (FULL - dimmest_root))
