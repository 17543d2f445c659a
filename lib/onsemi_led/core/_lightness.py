"""CIE 1976 lightness in integers, so that an effect's tick allocates nothing.

Levels and luminances both run from 0 to FULL. A "root" is the CIE function f(Y), in which
lightness is linear. FULL squared is still a small int on a 32-bit port.
"""

from . import const

FULL = const(30_000)
_KNEE = const(6207)  # 6/29 of FULL: below it the curve is a straight line
_BLACK = const(4138)  # 4/29 of FULL


def luminance(level: int, dimmest_root: int) -> int:
    """The share of full output at `level`, on a scale that starts at the dimmest output."""
    root = dimmest_root + level * (FULL - dimmest_root) // FULL
    if root > _KNEE:
        return root * root // FULL * root // FULL
    return (root - _BLACK) * 108 // 841


def root_of(share: float) -> int:
    return round(FULL * share ** (1 / 3) if share > 216 / 24389 else FULL * share * 841 / 108 + _BLACK)
