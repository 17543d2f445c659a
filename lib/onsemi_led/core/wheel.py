"""The pattern that goes round the hues."""

from . import const
from .color import parse, unpack
from .color_spaces import hsv, hue_of
from .lightness import milliseconds
from .patterns import LAST_LIT, Pattern

_SEGMENTS = const(24)  # with fewer, the hue would seem to speed up and slow down between them


def cycle(period_ms: int, n: int | None, color: int | None) -> Pattern:
    """Round n times or for ever, ending on red. It starts at the hue of `color`, or without one at red."""
    period_ms = milliseconds("period_ms", period_ms, 6)
    passed = round(hue_of(*unpack(color or 0)) * _SEGMENTS / 360) % _SEGMENTS
    pattern = Pattern(n)
    if n is not None:  # the first lap starts midway, so choose the laps and their speed to last n periods in all
        pattern.laps = laps = n + 1 if passed > _SEGMENTS // 2 else n
        period_ms = period_ms * n * _SEGMENTS // (laps * _SEGMENTS - passed)
    for segment in range(_SEGMENTS + 1):  # the first segment is a jump to red
        ms = period_ms * segment // _SEGMENTS - pattern.times[-1]
        pattern.add(LAST_LIT, ms, parse(hsv(segment * 360 // _SEGMENTS)))
    if color:
        pattern.index = passed + 1
    return pattern
