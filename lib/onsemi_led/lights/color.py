"""The members that every colour light has. For the inside of such a light, see blending.py."""

from ..core import const, late
from ..core.color import BLACK, parse, unpack
from .light import Light, effect_loaders

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..core.color import Color
    from ..core.patterns import Pattern


class ColorLight(Light):
    """The base class of every colour light. It is not public."""

    @property
    def color(self) -> "tuple[int, int, int]":
        """(r, g, b), each from 0 to 255. You can also assign hex or a name. Assigning switches the light on."""
        output, layer = self._output, self._output.shown()
        return unpack(BLACK if output.request.is_black and not layer.level else output.color_in(layer) or BLACK)

    @color.setter
    def color(self, color: "Color") -> None:
        output = self._output
        output.chip.change(type(output).set_color, output, parse(color))

    def fade_color(self, color: "Color", ms: int) -> None:
        """Fade to that colour over `ms`. If the light is dark, the colour fades in. Returns at once."""
        self._set(None, None, parse(color), ms)

    def cycle(self, period_ms: int = 5000, n: int | None = None) -> None:
        """Go round the hues from the present one, n times or for ever, and end on red. Returns at once."""
        layer = self._output.shown()
        self._play(late(_wheel_loader)(period_ms, n, self._output.color_in(layer) if layer.level else None))

    def _as_color(self, color: "Color | None") -> int | None:
        return None if color is None else parse(color)


def _wheel_loader() -> "Callable[[int, int | None, int | None], Pattern]":
    from ..core.wheel import cycle

    return cycle


effect_loaders.append(_wheel_loader)
