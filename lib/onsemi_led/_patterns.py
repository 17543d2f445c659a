"""Every effect is a pattern: a list of values, each reached by a fade of so many ms."""

import time

import onsemi_led.effects as effects

from ._faults import flush
from .core import FULL, const, number, refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .light import Light

_MAX_MS = const(259_200_000)  # three days: well inside half a wrap of ticks_ms
_PEAK = const(-1)  # stands for the last lit level, which is known only once the effect starts


class Effect:
    def __init__(self, light: "Light", steps: "list[tuple[int, int]]", n: int | None) -> None:
        self.light: Any = light
        self.laps = 0 if n is None else int(number("n", n, 1, 1_000_000_000, True))  # 0 is forever
        self.values = [value for value, _ in steps]
        self.times = [0]  # step i lasts from times[i] to times[i + 1]
        for _, ms in steps:
            self.times.append(self.times[-1] + ms)
        number("ms", self.times[-1], 0 if self.laps else 1, _MAX_MS)
        self.index = self.origin = self.began = 0

    def start(self) -> None:
        self.light._chip.change(_begin, self.light, self)

    def prepare(self) -> int:
        """Return the value that the first fade starts from."""
        peak = self.light._lit_level
        self.values = [peak if value == _PEAK else value for value in self.values]
        return self.light._level

    def show(self, origin: int, target: int, elapsed: int, ms: int) -> None:
        self.light._show(origin + (target - origin) * elapsed // ms)

    def finish(self) -> None:
        self.light._go(self.values[-1])

    def end(self) -> None:
        if self.light._effect is self:
            self.light._effect = None
        effects._remove(self)

    def advance(self) -> None:
        if self.light._effect is self:
            self.move_to(time.ticks_ms())
        else:  # a newer call has replaced it since the tick began, or Ctrl-C cut its start or end short
            self.end()

    def move_to(self, now: int) -> None:
        elapsed = time.ticks_diff(now, self.began)
        times = self.times
        if elapsed < times[self.index]:
            return
        if elapsed >= times[-1]:
            elapsed = self.next_lap(elapsed, times[-1])
            if elapsed < 0:
                self.finish()
                return
        index = self.index
        while elapsed >= times[index + 1]:
            self.origin = self.values[index]
            self.index = index = index + 1
        elapsed -= times[index]
        ms = times[index + 1] - times[index]
        while ms > 32767:  # keeps the product in show() a small int
            ms >>= 1
            elapsed >>= 1
        self.show(self.origin, self.values[index], elapsed, ms)

    def next_lap(self, elapsed: int, length: int) -> int:
        """Return the time into the present lap, or -1 after the last one."""
        passed = elapsed // length if length else self.laps
        if 0 < self.laps <= passed:
            return -1
        if self.laps:
            self.laps -= passed
        # Counted from the first start, so that late ticks add up to no drift.
        self.began = time.ticks_add(self.began, passed * length)
        self.index = 0
        self.origin = self.values[-1]
        return elapsed - passed * length


def _begin(light: "Light", effect: Effect) -> None:
    chip = light._chip
    try:
        effects._add(effect)  # before the old one ends, so that the timer keeps its beat
        light._claim()
        effect.origin = effect.prepare()
        now = time.ticks_ms()
        held = chip.held_ms()
        # A longer first fade can do without its start. Anything else waits for the chip.
        effect.began = time.ticks_add(now, held if chip.ramps or held >= effect.times[1] else 0)
        light._error = None
        light._effect = effect
        if not held:
            effect.move_to(now)
        elif not chip.ramps:
            light._show(light._level)  # a PWM pin gets ready now, so that no tick has to allocate
        flush(light)
    except BaseException:
        effect.end()
        raise


def milliseconds(name: str, ms: float, lowest: int = 0) -> int:
    return round(number(name, ms, lowest, _MAX_MS))


def _level(brightness: float) -> int:
    return round(number("brightness", brightness, 0, 1) * FULL) or int(brightness > 0)


def play(light: "Light", pattern: "Any", n: int | None) -> None:
    try:
        pairs = [(brightness, ms) for brightness, ms in pattern]
    except (TypeError, ValueError):
        pairs = []
    if not pairs:
        raise refusal("pattern", pattern)
    Effect(light, [(_level(brightness), milliseconds("ms", ms)) for brightness, ms in pairs], n).start()


def blink(light: "Light", on_ms: int, off_ms: int | None, n: int | None) -> None:
    on_ms = milliseconds("on_ms", on_ms, 1)
    off_ms = on_ms if off_ms is None else milliseconds("off_ms", off_ms)
    Effect(light, [(_PEAK, 0), (_PEAK, on_ms), (0, 0), (0, off_ms)], n).start()


def pulse(light: "Light", period_ms: int, n: int | None) -> None:
    period_ms = milliseconds("period_ms", period_ms, 2)
    Effect(light, [(_PEAK, period_ms // 2), (0, period_ms - period_ms // 2)], n).start()


def stop(light: "Light") -> None:
    light._chip.change(_hold, light, 0)


def _hold(light: "Light", _: int) -> None:
    if light._effect:
        light._go(light._level)
