"""The inside of a colour light whose chip needs no special care in a fade between two colours.

Such a fade is worked out by a *blender*. An NCP5623 has its own, in core/ncp5623_blend.py, so it never loads this file.
Any other chip only has to supply what `Currents` lists.
"""

from ..core import const, number
from ..core.color import WHITE
from ..core.lightness import FULL, SLACK, is_zero
from ..state.output import Output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from ..core.patterns import Pattern
    from ..state.chip import Chip
    from ..state.output import Given, Limits
    from .limits import Refit

    class Currents(Protocol):
        """What the light's Limits must derive. A code is the chip's whole state, under 2 ** 30, and 0 is dark."""

        def code_for(self, level: int, color: int) -> int:
            """The code for a level above 0 and a colour other than black. It must be lit, and within the limits.

            A higher level must never give less current. Ticks call this, so it must not allocate.
            """

        def ma_of(self, code: int) -> float:
            """The current of the strongest LED."""


def _refits_loader() -> "Callable[[Output, Limits], list[Refit]]":
    from .limits import Refit

    class BlendingRefit(Refit):
        def within_limits(self, code: int, color: int | None, ma: float | None) -> "tuple[int, int]":
            return _at_most(self.limits.derived, color, ma or 0)

        def level_for(self, old: "Given", new: "Given", level: int, color: int | None) -> int:
            """If the light has taken another colour since it was given a current, it keeps the current that it has."""
            if level == old.level and color == old.color:
                return new.level
            return _at_most(self.limits.derived, color, _ma_at(self.output.limits.derived, level, color))[1]

    return lambda output, limits: [BlendingRefit(output, limits)]


def _blender_loader() -> "type[Blender]":
    return Blender


class BlendingOutput(Output):
    refits_loader, blender_loader = _refits_loader, _blender_loader

    def __init__(self, chip: "Chip", name: str, limits: "Limits") -> None:
        super().__init__(chip, name, limits, WHITE)

    def code_for(self, level: int, color: int | None) -> int:
        return self.limits.derived.code_for(level, color or WHITE)

    def size_of(self, code: int) -> float:
        return self.limits.derived.ma_of(code)

    def current_ma(self) -> float:
        return self.size_of(self.chip.wanted)

    def set_current(self, ma: float) -> None:
        if is_zero(ma):
            self.switch(False)
            return
        currents, color = self.limits.derived, self.color_beneath()
        number("current_ma", ma, _ma_at(currents, 1, color) / SLACK, _ma_at(currents, FULL, color) * SLACK)
        code, level = _at_most(currents, color, ma)
        self.set_exact(code, level, color, ma)

    def set_color(self, color: int) -> None:
        self.ask(None, None, color)
        self.show_request()


class Blender:
    """Moves red, green and blue each in a straight line."""

    def __init__(self, currents: "Currents") -> None:
        self._currents = currents

    def use(self, currents: "Currents") -> None:
        self._currents = currents

    def setting(self, pattern: "Pattern", dimmer: int) -> int:
        """The code for this moment of a segment that fades from one lit colour to another."""
        return self._currents.code_for(pattern.level * dimmer // FULL or 1, _color_in(pattern) or WHITE)

    def mix(self, pattern: "Pattern", progress: float) -> "tuple[int | None, None]":
        """The colour in that segment. A blender may also return something more exact for a new fade to start from."""
        return _color_in(pattern), None


def _color_in(pattern: "Pattern") -> int | None:
    color = 0
    for shift in range(0, 24, 8):
        start, end = (pattern.from_color or 0) >> shift & 255, (pattern.to_color or 0) >> shift & 255
        color |= (start + (end - start) * pattern.progress // FULL) << shift
    return color or pattern.to_color


def _ma_at(currents: "Currents", level: int, color: int | None) -> float:
    return currents.ma_of(currents.code_for(level, color or WHITE))


def _at_most(currents: "Currents", color: int | None, ma: float) -> "tuple[int, int]":
    """The code and the level of the brightest light that gets no more than `ma`, or else of the dimmest."""
    level, too_high = 1, FULL + 1
    while too_high - level > 1:
        middle = (level + too_high) // 2
        if _ma_at(currents, middle, color) <= ma * SLACK:
            level = middle
        else:
            too_high = middle
    return currents.code_for(level, color or WHITE), level
