"""The interface that every output has."""

import sys

from .core import FULL, const, number, schedule

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Self

    from ._chip import Chip
    from ._patterns import Effect


class Light:
    """A subclass supplies _show(level), is_on and current_ma.

    A public call checks its arguments, then hands a function to Chip.change(). Only that writes state.
    """

    _error: BaseException | None = None  # what ended the last effect, kept for wait()
    if TYPE_CHECKING:
        is_on: Any
        current_ma: Any

        def _show(self, level: int) -> None:
            """Set the chip's `wanted` for a level, and then _level."""

    def __init__(self, chip: "Chip", name: str) -> None:
        self._chip = chip
        self._name = name
        self._level = 0
        self._lit_level = FULL
        self._closed = False
        self._effect: Effect | None = None
        self._rival: Any = None  # set while another light has written this one's LED last
        chip.lights.append(self)

    @property
    def brightness(self) -> float:
        return self.is_on * (self._rival.level(self) if self._rival else self._level) / FULL

    @brightness.setter
    def brightness(self, value: float) -> None:
        if type(value) is not float or not 0.0 < value < 1.0:  # the full check is slow
            number("brightness", value, 0, 1)
        self._chip.change(Light._go, self, round(value * FULL) or int(value > 0))

    def on(self) -> None:
        self._chip.change(Light._go, self, -1)

    def off(self) -> None:
        self._chip.change(Light._go, self, 0)

    def toggle(self) -> None:
        self._chip.change(lambda light, _: light._go(0 if light.is_on else -1), self, 0)

    def fade(self, brightness: float, ms: int) -> None:
        self.play(((brightness, ms),))

    def blink(self, on_ms: int = 500, off_ms: int | None = None, n: int | None = None) -> None:
        load("_patterns").blink(self, on_ms, off_ms, n)

    def pulse(self, period_ms: int = 2000, n: int | None = None) -> None:
        load("_patterns").pulse(self, period_ms, n)

    def play(self, pattern: "Any", n: int | None = 1) -> None:
        load("_patterns").play(self, pattern, n)

    @property
    def busy(self) -> bool:
        return bool((self._chip.held_ms() and self._chip.ramps and self._chip.wanted) or self._effect)

    def stop(self) -> None:
        load("_patterns").stop(self)

    def wait(self) -> None:
        load("_waiting").wait(self)

    def done(self) -> "Any":
        return load("_waiting").done(self)

    def refresh(self) -> None:
        self._chip.change(lambda light, _: setattr(light._chip, "sent", -1), self, 0)

    def deinit(self) -> None:
        load("_closing").deinit(self)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return load("_repr").text(self)

    def _claim(self) -> None:
        """Take the light from whatever drives it."""
        if self._rival:
            self._rival.end(self)
        if self._effect:
            self._effect.end()

    def _go(self, level: int) -> None:
        """Show a level from now on. -1 is the last lit one."""
        if self._rival or self._effect:
            self._claim()
        if level > 0:
            self._lit_level = level
        self._show(level and self._lit_level)


def load(name: str) -> "Any":
    """A module of this package that most programs can do without, and so spare its RAM."""
    name = "onsemi_led." + name
    if name not in sys.modules:
        try:  # import it in a callback, where no other can cut in and find it half run
            schedule(__import__, name)  # type: ignore[arg-type,unused-ignore]
        except RuntimeError:  # the queue is full
            pass
        for _ in range(8):  # each jump runs one callback
            pass
    return __import__(name, None, None, "_")
