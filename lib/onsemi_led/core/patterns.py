"""Every effect is a *pattern*: a list of segments, which the manual calls steps.

Each segment fades to a level, and perhaps to a colour, in a set time. A segment of 0 ms is a jump, and one that
repeats the level before it is a pause. One run through all the segments is a *lap*.
"""

from . import const, number, refusal, refusals
from .lightness import FULL, fraction, level_for, milliseconds

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from ..state.output import Given
    from .color import Color

    Segments = Iterable[Sequence[Any]]
    # Where a pattern starts from: a level and a colour. The third value has the three LEDs' currents in the middle of a
    # colour fade. The fourth is the value in mA or in steps that the level stands for, if there is one.
    Origin = tuple[float, int | None, list[float] | None, Given | None]

LAST_LIT = const(-1)  # stands for the level that on() would go to, until begin() fills that in
_MAX_SEGMENTS = const(2000)


class Pattern:
    """Segments, and how far they have been played. It knows no clock: add to `position`, then call update()."""

    ends_black = is_notification = False
    target: "tuple[bool | None, int | None, int | None] | None" = None  # a fade's (on, level, color) for the request

    def __init__(self, laps: int | None) -> None:
        self.laps = laps if laps is None else int(number("n", laps, 1, 1_000_000_000, True))
        self.levels: list[int] = []
        self.colors: list[int | None] = []  # None until a segment names one
        self.times = [0]  # segment i lasts from times[i] to times[i + 1]
        self.position = self.index = 0  # how far the lap has been played, in ms and in segments
        self.exact_from: float = 0
        self.from_mix: list[float] | None = None

    @staticmethod
    def fade(target: "tuple[bool | None, int | None, int | None]", ms: int) -> "Pattern":
        pattern = Pattern(1).add(LAST_LIT, ms)
        pattern.target = target
        return pattern

    @staticmethod
    def blink(on_ms: int, off_ms: int | None, n: int | None) -> "Pattern":
        on_ms = milliseconds("on_ms", on_ms, 1)
        off_ms = on_ms if off_ms is None else milliseconds("off_ms", off_ms)
        return Pattern(n).add(LAST_LIT, 0).add(LAST_LIT, on_ms).add(0, 0).add(0, off_ms)

    @staticmethod
    def pulse(period_ms: int, n: int | None) -> "Pattern":
        period_ms = milliseconds("period_ms", period_ms, 2)
        return Pattern(n).add(LAST_LIT, period_ms // 2).add(0, period_ms - period_ms // 2)

    @staticmethod
    def from_segments(segments: "Segments", n: int | None, color_of: "Callable[[Color], int | None]") -> "Pattern":
        """The user's (brightness, ms) or (brightness, ms, color) segments."""
        pattern = Pattern(n)
        try:
            remaining = iter(segments)
        except TypeError:
            remaining = iter(())
        for segment in remaining:
            if len(pattern.levels) == _MAX_SEGMENTS:
                raise ValueError("pattern must have at most %d steps: repeat a short one with n" % _MAX_SEGMENTS)
            try:
                brightness, ms, *color = segment
            except (TypeError, ValueError):
                color = [None, None]
            try:
                if len(color) > 1:
                    raise refusal("a step", segment)
                level, ms = level_for(fraction("brightness", brightness)), milliseconds("ms", ms)
                rgb = color_of(color[0]) if color else None
            except (TypeError, ValueError) as error:
                raise refusals().bad_step(len(pattern.levels), segment, error)  # noqa: B904 - MicroPython warns at "from"
            pattern.add(level, ms, rgb)
        if not pattern.levels:
            raise refusal("pattern", segments)
        milliseconds("ms", pattern.times[-1], 1 if n is None else 0)
        return pattern

    def add(self, level: int, ms: int, color: int | None = None) -> "Pattern":
        if color is not None:
            self.ends_black = not color
        if not color:  # black is stored as level 0 in the colour that came before
            color = self.colors[-1] if self.colors else None
        self.levels.append(0 if self.ends_black else level)
        self.colors.append(color)
        self.times.append(milliseconds("ms", self.times[-1] + ms))
        return self

    def begin(self, origin: "Origin", lit_level: int, own_color: int | None) -> None:
        """Start from what a light shows. The light keeps `own_color` until a segment names another colour."""
        exact_level, color, mix, given = origin
        level = round(exact_level)
        self.goes_to_last_lit = LAST_LIT in self.levels
        self.levels = [lit_level if each == LAST_LIT else each for each in self.levels]
        self.position = self.times[self.index]
        self.progress = 0  # how far the present segment has been played, from 0 to FULL
        self.level = level
        self.to_color = own_color
        self._enter(self.index, level, color)
        self.exact_from, self.from_mix, self.from_given = exact_level, mix, given

    def update(self) -> bool:
        """Work out `level`, the segment's colours and `progress` for `position`. Return True at the pattern's end."""
        times = self.times
        if self.position >= times[-1] and not self._next_lap(times[-1]):
            return True
        if self.position >= times[self.index + 1]:
            self._skip_ahead()
        ms = self.segment_ms
        elapsed = self.position - times[self.index]
        if elapsed < 0:
            elapsed = 0
        while ms > FULL:  # halve both times, or the product below could pass 2 ** 30, and MicroPython would allocate it
            ms >>= 1
            elapsed >>= 1
        self.progress = progress = elapsed * FULL // ms
        self.level = self.from_level + (self.to_level - self.from_level) * progress // FULL
        return False

    def is_fade(self) -> bool:
        return len(self.levels) == 1

    def exact_progress(self) -> "tuple[float, float]":
        """How far a fade is at `position`, from 0 to 1, and its level there. It uses floats, which allocate."""
        progress = min(1, self.position / (self.segment_ms or 1))
        return progress, self.exact_from + (self.to_level - self.exact_from) * progress

    def left_ms(self) -> int:
        """The time until the present segment ends."""
        return self.times[self.index + 1] - self.position

    def _next_lap(self, length: int) -> bool:
        self.to_color = self.colors[-1] or self.to_color
        if self.laps is not None and (not length or self.position // length >= self.laps):
            self.level = self.levels[-1]
            self.from_color, self.mixes = self.to_color, False
            return False
        self._enter(0, self.levels[-1], self.to_color)
        if self.laps is not None:
            self.laps -= self.position // length
        self.position %= length
        return True

    def _skip_ahead(self) -> None:
        """Enter the segment that has `position`. Search by halves, since a tick can come hundreds of segments later."""
        passed, ahead = self.index, len(self.levels) - 1
        while ahead - passed > 1:
            middle = (passed + ahead) // 2
            if self.position >= self.times[middle + 1]:
                passed = middle
            else:
                ahead = middle
        self._enter(ahead, self.levels[passed], self.colors[passed] or self.to_color)

    def _enter(self, index: int, level: int, color: int | None) -> None:
        to_level = self.levels[index]
        to_color = self.colors[index] or self.to_color
        from_color = color if level else to_color  # a fade from dark has its new colour from the start
        fading = level != to_level or from_color != to_color
        mixes = from_color != to_color and to_level > 0  # a fade to dark keeps its old colour
        ends_sharply = not self._fades(index + 1)
        # There is no loop or branch from here on, so Ctrl-C cannot come when only half of these are set.
        self.from_level, self.to_level = level, to_level
        self.from_color, self.to_color = from_color, to_color
        self.exact_from, self.from_mix, self.from_given = level, None, None
        self.fading, self.mixes, self.ends_sharply = fading, mixes, ends_sharply
        self.segment_ms = self.times[index + 1] - self.times[index]
        self.index = index

    def _fades(self, index: int) -> bool:
        """Whether that segment is a fade, and not a jump, a pause or past the end."""
        if index == len(self.levels):
            if self.laps == 1:
                return False
            index = 0
        changes = self.levels[index] != self.levels[index - 1] or self.colors[index] != self.colors[index - 1]
        return changes and self.times[index + 1] > self.times[index]
