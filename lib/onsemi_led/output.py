"""What a light was asked for, and the pattern that plays over it.

A method that takes one value and changes something runs inside Chip.change(), which then sends the result.
"""

import time

from . import effects
from .chip import ALL_BITS, Chip
from .core import const
from .core.checks import ROUNDING
from .core.color import BLACK
from .core.lightness import FULL
from .core.patterns import Pattern

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    class Sharing(Protocol):
        def is_overwritten(self, output: "Output") -> bool: ...
        def left_for(self, output: "Output") -> tuple[int, int | None]: ...
        def take(self, output: "Output", for_now: bool = False) -> None: ...
        def give_back_if_done(self) -> bool: ...


_BUSY_CHIP_MS = const(2)
_FIRST_FRAME_TRIES = const(3)
_MAX_FAILURES = const(8)  # each waits a frame longer than the last, so a fault must last half a second
_SLOW_FADE_FRAMES = const(1000)  # enough for any fade, so a long one wakes less often


class Output(effects.Job):
    """The inside of a light. A subclass supplies the way from a level to its chip's `wanted`."""

    is_part = False  # one of several lights on its chip
    needs_pwm = False
    bits = ALL_BITS  # its share of the chip's state

    def __init__(self, chip: Chip, name: str, color: int | None = None) -> None:
        self.chip = chip
        self.name = name
        self.closed = False
        self.sharing: Sharing | None = None  # where other lights have the same LEDs
        # What it was asked for. A pattern leaves this alone until it ends.
        self.level = 0
        self.lit_level = FULL
        self.given_brightness = 1.0  # the last one, before it was rounded to a level
        self.lit_color = color  # None on a light that has no colours
        self.is_black = False
        self.exact: int | None = None  # the code for lit_level, if that was given as a code or a current
        self.dimmer = FULL
        self.ignores_dimmer = False
        # What plays over that. An effect stands still while a notification plays.
        self.effect: Pattern | None = None
        self.notification: Pattern | None = None
        self._clock = 0  # when the playing pattern was at its position
        self.failures = 0
        self.error: Exception | None = None  # what ended the last effect
        self._error_is_new = False

    if TYPE_CHECKING:  # what a subclass supplies

        def code_for(self, level: int) -> int:
            """The chip's own value for a lit level."""

        def put(self, code: int) -> None:
            """Write that value, or 0 for dark, into the chip's `wanted`."""

        def strength(self) -> float:
            """A figure that grows with the current which `wanted` gives this light."""

        def read_back(self) -> "tuple[int, int | None, int]":
            """The level, colour and code that `wanted` gives this light."""

        def current_ma(self) -> float | None: ...

        def set_current(self, ma: float) -> None: ...

    def color_in(self, pattern: Pattern) -> int | None:
        """The colour that a pattern is passing through."""
        return pattern.to_color

    def inherit(self, code: int) -> None:
        """Note the code at which another light leaves this one's LEDs."""

    def prepare(self) -> int:
        """Get the chip ready for an effect, and return the ms until a level can show."""
        return self.chip.held_ms()

    # Reading.

    def shown_level(self) -> int:
        """Before the dimmer."""
        if self.sharing and self.is_overwritten():
            return self.sharing.left_for(self)[0]
        pattern = self.notification or self.effect
        return pattern.level if pattern else self.level

    def shown_color(self) -> int | None:
        if self.sharing and self.is_overwritten():
            return self.sharing.left_for(self)[1]
        pattern = self.notification or self.effect
        return self.color_in(pattern) if pattern else self.lit_color

    def steady_state(self) -> "tuple[bool, int, int | None]":
        """On, level and colour, with nothing of a pattern's passing ones."""
        effect = self.effect
        if effect:
            return effect.laps is None or effect.levels[-1] > 0, self.lit_level, self.lit_color
        if self.is_overwritten():
            level = self.shown_level()
            return level > 0, level or self.lit_level, self.shown_color()
        return self.level > 0, self.lit_level, self.lit_color

    def is_overwritten(self) -> bool:
        """Whether another light wrote this one's LEDs last."""
        return self.sharing is not None and self.sharing.is_overwritten(self)

    def is_dark(self) -> bool:
        pattern = self.notification or self.effect
        return not (self.dimmer and (pattern.level if pattern else self.level))

    def is_busy(self) -> bool:
        chip = self.chip
        ramping = chip.ramps and chip.held_ms() and chip.wanted
        return bool(ramping or self.effect or self.notification or self.due is not None)

    # Changes that show at once.

    def switch(self, on: bool) -> None:
        self.take_over()
        self.ask(on, None, None)
        self.render()

    def toggle(self, _: None) -> None:
        self.switch(not self.shown_level())

    def set_level(self, level: int) -> None:
        self.take_over(keep_color=level > 0)
        self.ask(None, level, None)
        self.render()

    def set_exact(self, code: int, level: int, color: int | None = None) -> None:
        """Show a code, which stands for that level and colour."""
        self.take_over()
        self.ask(level > 0, level, color)
        if level:
            self.exact, self.ignores_dimmer = code, True
        self.render()

    def set_dimmer(self, dimmer: int) -> None:
        self.dimmer = dimmer
        dims = self.effect or self.notification or (self.level and not self.ignores_dimmer)
        # A pattern that waits for its chip shows the new value when it starts.
        if dims and not self.is_overwritten() and not (self.due is not None and self.chip.held_ms()):
            self.render()

    def nudge(self, delta: int) -> None:
        near, before = self.shown_level(), self.strength()
        end = FULL if delta > 0 else 0
        far = near + delta
        if (end - far) * delta <= 0 or abs(end - far) < ROUNDING * FULL:
            far = end
        self.take_over(keep_color=far > 0)
        lit_level = self.lit_level
        if self._moves_to(far, before, delta) or not self.dimmer:
            return
        # Too little to show: halve the way to the end of the scale, down to the nearest level that does.
        near, far = far, end
        while abs(far - near) > 1:
            middle = (near + far) // 2
            if self._moves_to(middle, before, delta):
                far = middle
            else:
                near = middle
        self.lit_level = lit_level
        self._moves_to(far, before, delta)

    def _moves_to(self, level: int, before: float, direction: int) -> bool:
        self.ask(level > 0, level, None)
        self.render()
        return (self.strength() - before) * direction > 0

    def stop(self, _: None) -> None:
        """Stay where the pattern is."""
        pattern = self.notification or self.effect
        if not pattern:
            return
        level, color = pattern.level, self.color_in(pattern)
        # Where a fade is stopped is a choice. Where a pulse happens to be is not, and on() should not go there.
        is_chosen = pattern is self.effect and len(pattern.levels) == 1 and level != self.lit_level
        self.take_over()
        if level:
            self.ask(True, level if is_chosen else None, self._if_new(color))
        self.stay_at(level)
        if pattern.stays(color) or self.is_dark():  # a mix of two colours is left as it is, to the count
            self.render()

    def refresh(self, _: None) -> None:
        self.chip.forget()
        self.error = None

    def take_over(self, keep_color: bool = False) -> None:
        """End whatever else drives this light's LEDs. `keep_color` has it stay in an effect's passing colour."""
        if self.sharing:
            self.sharing.take(self)
        if self.effect or self.notification or self.failures:
            if keep_color:
                self.ask(None, None, self._if_new(self._own_color()))
            self.end_patterns()

    def close(self) -> None:
        self.end_patterns()
        self.retire()
        self.closed = True

    def render(self) -> None:
        """Set the chip's `wanted` from all of the above."""
        pattern = self.notification or self.effect
        level = pattern.level if pattern else self.level
        if not level:
            self.put(0)
        elif self.dimmer != FULL and (pattern or not self.ignores_dimmer):
            self.put(self.dimmer and self.code_for(self.dimmed(level)))
        elif self.exact and level == self.lit_level and (not pattern or pattern.stays(self.lit_color)):
            self.put(self.exact)
        else:
            self.put(self.code_for(level))

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        """Note a request, in which None leaves a value as it is. Without `on`, it lights the light."""
        if on or color is not None:
            self.is_black = color == BLACK
        if level or color:
            self.lit_level = level or self.lit_level
            self.lit_color = color or self.lit_color
            self.exact, self.ignores_dimmer = None, False
        self.level = 0 if on is False or level == 0 or self.is_black else self.lit_level

    def stay_at(self, level: int) -> None:
        """Show a level without making it the last lit one."""
        self.level, self.ignores_dimmer = level, False

    def dimmed(self, level: int) -> int:
        return max(1, level * self.dimmer // FULL)

    def _if_new(self, color: int | None) -> int | None:
        return None if color == self.lit_color else color

    def _own_color(self) -> int | None:
        """The colour that stays if nothing names another: an effect's, but never a notification's."""
        return self.color_in(self.effect) if self.effect and self.effect.lasting else self.lit_color

    # Changes over time.

    def move(self, request: "tuple[bool | None, int | None, int | None, int]") -> None:
        """Note a request at once, and fade to it over the ms."""
        on, level, color, ms = request
        if ms:
            effects.take_timer()
        from_level, from_color = (self.shown_level(), self.shown_color()) if ms else (0, None)
        self.take_over(keep_color=bool(level) and on is None)
        self.ask(on, level, color)
        if not ms:
            self.render()
            return
        if self.level:  # it is an effect, so the dimmer acts on it, and must not let go at its end
            self.ignores_dimmer = False
        pattern = Pattern(1).add(self.level, ms)
        pattern.lasting = False
        pattern.begin(from_level, from_color, self.lit_level, self.lit_color if self.level else from_color)
        self.effect = pattern
        self._run(pattern)

    def play(self, pattern: Pattern) -> None:
        self._begin(pattern)
        self.take_over()
        self.is_black = False
        self.effect = pattern
        self._run(pattern)

    def notify(self, pattern: Pattern) -> None:
        pattern.lasting = False
        self._begin(pattern)
        self.freeze()
        self.notification = pattern
        self._run(pattern)

    def freeze(self) -> None:
        """Stop the playing pattern's time."""
        pattern = self.notification or self.effect
        if pattern and self.due is not None:
            self._catch_up(pattern)
        self.due = None
        effects.set_alarm()

    def thaw(self) -> None:
        if (self.notification or self.effect) and not self.is_overwritten():
            delay = self.prepare()
            self._clock = time.ticks_add(time.ticks_ms(), delay)
            self.come_back_in(0)
            self.enlist()

    def wait(self) -> None:
        if self.chip.turns.taken:
            return  # this callback has cut into a change of the chip, so nothing moves until it returns
        patterns = [pattern for pattern in (self.notification, self.effect) if pattern]
        if patterns and self.chip.suspended:
            raise RuntimeError("wait() would never return: effects stand still until resume()")
        effects.wait_for(self, any(pattern.laps is None for pattern in patterns))
        self.raise_error()

    def raise_error(self) -> None:
        """Raise what ended the last effect, once."""
        if self.error and self._error_is_new:
            self._error_is_new = False
            raise self.error

    def _begin(self, pattern: Pattern) -> None:
        effects.take_timer()
        if self.sharing:
            self.sharing.take(self, for_now=not pattern.lasting)
        pattern.begin(self.shown_level(), self.shown_color(), self.lit_level, self._own_color())

    def _run(self, pattern: Pattern) -> None:
        """Start a pattern's time. If its first frame cannot be sent, it is dropped and the error raised."""
        chip = self.chip
        self.failures, self.error = 0, None
        shown = pattern.level
        if chip.suspended:  # resume() shows this first level
            pattern.update()
            self.render()
            return
        try:
            delay = self.prepare()
            if pattern.fading and delay < pattern.step_ms and not chip.ramps:  # it can do without its start
                delay = 0
            self._clock = time.ticks_add(time.ticks_ms(), delay)
            if chip.held_ms():
                self.due, self.on_time = chip.held_until, True
            else:
                self._next_frame()
                chip.flush(_FIRST_FRAME_TRIES)
                self._plan()
            self.enlist()
        except BaseException:
            self._drop(pattern, shown)
            raise

    def _drop(self, pattern: Pattern, shown: int) -> None:
        if pattern.lasting:
            self.stay_at(shown)
        if pattern is self.effect:
            self.effect = None
        self.notification = None
        self.freeze()
        self._render_rest()
        self.thaw()

    # Ticks.

    def advance(self) -> None:
        chip = self.chip
        ms = _BUSY_CHIP_MS if chip.turns.taken else chip.held_ms()
        if ms:
            self.come_back_in(ms)
        elif not self.failures or time.ticks_diff(self.due or 0, time.ticks_ms()) <= 0:
            try:
                chip.tick(Output._show_frame, self)
            except Exception as error:
                self._try_again(error)

    def _show_frame(self) -> None:
        self._next_frame()
        if self.chip.send_some():  # if this fails, the job stays due
            self._plan()
        else:
            self.due, self.on_time = self.chip.held_until, True
        self.failures = 0

    def _playing(self) -> Pattern | None:
        return None if self.is_overwritten() else self.notification or self.effect

    def _next_frame(self) -> None:
        pattern = self._playing()
        if pattern:
            self._catch_up(pattern)
            pattern.update()
            while pattern and pattern.ended:
                pattern = self._finish(pattern)
            self._render_rest()

    def _render_rest(self) -> None:
        """Render, where a notification may just have ended."""
        if not (self.sharing and self.sharing.give_back_if_done()):
            self.render()

    def _catch_up(self, pattern: Pattern) -> None:
        now = time.ticks_ms()
        ms = time.ticks_diff(now, self._clock)
        if ms > 0:
            pattern.position += ms
            self._clock = now

    def _finish(self, pattern: Pattern) -> Pattern | None:
        """End a pattern, and return the one that goes on, if any."""
        if pattern.lasting:
            self.ask(None, pattern.levels[-1], self._if_new(pattern.colors[-1] or pattern.to_color))
            self.is_black = pattern.ends_black
        if pattern is self.effect:
            self.effect = None
        self.notification = None
        if self.effect:
            self.effect.update()
        return self.effect

    def _plan(self) -> None:
        """Be due at the step's end, or before that at a fade's next frame."""
        pattern = self._playing()
        if not pattern:
            self.due = None
            return
        left = pattern.left_ms()
        due, on_time = time.ticks_add(self._clock, left), pattern.ends_sharply
        if pattern.fading:
            skipped = min(left, pattern.step_ms // _SLOW_FADE_FRAMES) // effects.FRAME_MS
            frame = time.ticks_add(effects.next_frame(self._clock, pattern.position), skipped * effects.FRAME_MS)
            if not on_time or time.ticks_diff(frame, due) < 0:
                due, on_time = frame, False
        self.due, self.on_time = due, on_time

    def _try_again(self, error: Exception) -> None:
        # A tick runs on what is left of the program's stack. That is no fault of the chip, however long it lasts.
        if not (isinstance(error, RuntimeError) and "recursion" in str(error)):
            self.failures += 1
        self.come_back_in(max(1, self.failures) * effects.FRAME_MS)
        if self.failures >= _MAX_FAILURES:
            try:
                self.chip.change(Output._give_up, self, error)
            except Exception:  # most likely the same again
                pass

    def _give_up(self, error: Exception) -> None:
        """Skip to the end, which is then what refresh() sends."""
        if self.failures < _MAX_FAILURES:  # a callback has changed the light since
            return
        self.notification = self.due = None
        if self.effect:
            self._finish(self.effect)
        self.error = self.chip.explained(error) if isinstance(error, OSError) else error
        self._error_is_new = True
        self._render_rest()

    def end_patterns(self) -> None:
        self.effect = self.notification = self.due = self.error = None
        self.failures = 0
        effects.set_alarm()
