"""Patterns whose values are colours."""

from .._patterns import Effect, milliseconds
from ..core._color import parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .ncp5623b import NCP5623B

_WHEEL = (0xFFFF00, 0x00FF00, 0x00FFFF, 0x0000FF, 0xFF00FF, 0xFF0000)


class _ColorEffect(Effect):
    def prepare(self) -> int:
        light = self.light
        if not light.is_on:
            return self.values[-1]
        light._lit_level = light._level
        return light._mixer.color

    def show(self, origin: int, target: int, elapsed: int, ms: int) -> None:
        color = 0
        for place in (0, 8, 16):
            start = origin >> place & 255
            color |= (start + ((target >> place & 255) - start) * elapsed // ms) << place
        self.light._mixer.tint(color)
        self.light._show(self.level(elapsed, ms))

    def level(self, elapsed: int, ms: int) -> int:
        return self.light._lit_level

    def finish(self) -> None:
        self.light._paint(self.values[-1])


class _ColorFade(_ColorEffect):
    """From dark there is no colour to leave, so the new one fades in."""

    def prepare(self) -> int:
        self.from_dark = not self.light.is_on
        return super().prepare()

    def level(self, elapsed: int, ms: int) -> int:
        return self.light._lit_level * elapsed // ms if self.from_dark else self.light._lit_level


def fade_color(light: "NCP5623B", color: object, ms: int) -> None:
    _ColorFade(light, [(parse(color), milliseconds("ms", ms))], 1).start()


def cycle(light: "NCP5623B", period_ms: int, n: int | None) -> None:
    period_ms = milliseconds("period_ms", period_ms, 6)
    _ColorEffect(light, [(color, (period_ms + index) // 6) for index, color in enumerate(_WHEEL)], n).start()
