"""The inside of a colour light whose chip needs no special care in a fade between two colours.

Such a fade is worked out by a *blender*. An NCP5623 has its own, in core/ncp5623_blend.py, so it never loads this file.
"""

from ..core import const
from ..core.lightness import FULL
from ..state.output import Output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.patterns import Pattern


class BlendingOutput(Output):
    """It is its own blender, and moves red, green and blue each in a straight line."""

    def new_blender(self) -> "BlendingOutput":
        return self

    def setting(self, pattern: "Pattern", dimmer: int) -> int:
        """The code for this moment of a segment that fades from one lit colour to another."""
        return self.code_at(pattern.level, _color_in(pattern), dimmer)

    def mix(self, pattern: "Pattern", progress: float) -> "tuple[int | None, None]":
        """The colour in that segment. A blender may also return something more exact for a new fade to start from."""
        return _color_in(pattern), None


def _color_in(pattern: "Pattern") -> int | None:
    color = 0
    for shift in range(0, 24, 8):
        start, end = (pattern.from_color or 0) >> shift & 255, (pattern.to_color or 0) >> shift & 255
        color |= (start + (end - start) * pattern.progress // FULL) << shift
    return color or pattern.to_color
