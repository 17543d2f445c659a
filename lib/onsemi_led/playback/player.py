"""Keeps the time of a light's effect and of any notification over that, and tries again after a bus fault."""

from ..core import const, late
from ..core.lightness import FULL
from ..core.patterns import Pattern
from ..drivers import ticks_add, ticks_diff, ticks_ms
from ..state import pause
from .jobs import FRAME_MS, Job, jobs, next_frame, note_starved_tick, set_alarm, take_timer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ..core.patterns import Origin
    from ..state.output import Output

_BUSY_CHIP_MS = const(2)  # how soon to come back if the program is in the middle of changing the chip
_FIRST_FRAME_RETRIES = const(2)
_MAX_FAILURES = const(8)  # each try waits 20 ms longer than the last, so eight take half a second
# After _MAX_FAILURES, an effect with an end gives up, and an endless effect waits this long between tries.
_OUTAGE_MS = const(1000)
_CROWD = const(8)  # more jobs than this can make ticks come much later than they were asked for
# This many frames make any fade look smooth, so a longer fade skips frames and wakes the board less often.
_SLOW_FADE_FRAMES = const(1000)


class Player(Job):
    patterns = Pattern  # lights reach Pattern through this attribute, so that one late import loads both classes
    blender: "Any" = None  # works out fades between two colours. The first pattern with such a fade makes it.

    def __init__(self, output: "Output") -> None:
        self.output = output
        self.chip = output.chip
        self.due, self.on_time, self._is_paused = None, False, False
        self._clock = 0  # when the top pattern's `position` was last updated, in ticks_ms
        # How many ticks in a row have failed. It is _MAX_FAILURES + 1 once the fault has been printed.
        self.failures = 0
        self.error: Exception | None = None  # the fault that ended the last effect, or that holds up an endless one
        self._error_is_new = False

    def start(self, pattern: Pattern, origin: "Origin | None") -> None:
        """Play a pattern. If it cannot start, go back to how the light was, and raise the error."""
        take_timer()  # this can raise, so it comes before any change to the light
        output = self.output
        self._catch_up(output.top)
        before = output.request, output.effect, output.notification
        fault = self.failures, self.error
        try:
            self._begin(pattern, origin or self._origin())
            self.failures, self.error = 0, None
            if (pattern.mixes or pattern.colors[-1]) and self.blender is None:  # a tick must not import it later
                self.blender = late(type(output).blender_loader)(output.limits.derived)
            if not self.chip.suspended:
                self._first_frame(pattern)
                self.enlist()
        except BaseException:
            output.set_layers(*before)
            self.failures, self.error = fault
            self._go_on()
            try:
                self.chip.flush()
            except OSError:
                pass
            raise

    def is_endless(self) -> bool:
        effect, top = self.output.effect, self.output.top
        return (effect is not None and effect.laps is None) or (top is not None and top.laps is None)

    def stop(self) -> None:
        """End the notification if there is one. Otherwise end the effect, and stay at its present level."""
        output, effect = self.output, self.output.effect
        if output.notification is not None:
            output.set_layers(output.request, effect, None)
            self._go_on()
        elif effect is not None:
            request, level = output.request, effect.level
            code = output.code_in(effect, FULL) if effect.mixes else None
            if level:
                # People stop a fade at the level that they want, so on() will return there. A pulse stops by chance.
                is_chosen = effect.is_fade() and level != request.lit_level
                request.ask(True, level if is_chosen else None, self._if_new(output.color_in(effect)))
            request.stay_at(level, code)
            output.show_request()

    def end(self) -> None:
        """Drop both patterns, and leave it to the caller what shows."""
        self.output.set_layers(self.output.request, None, None)
        self.failures, self.error = 0, None
        self.freeze()

    def freeze(self) -> None:
        """Stop the top pattern's time."""
        if self.due is not None:
            self._catch_up(self.output.top)
            self.due = None
            set_alarm()

    def thaw(self) -> None:
        """If the top pattern stands still and may move, show it and start its time again."""
        output, pattern = self.output, self.output.top
        if pattern is not None and self.due is None and not (self._is_paused or self.chip.suspended):
            pattern.update()
            output.show(pattern)
            delay = output.prepare()
            self._clock = ticks_add(ticks_ms(), delay)
            self.come_back_in(0)
            self.enlist()

    def pause(self, is_paused: bool) -> None:
        """Make the patterns stand still, even through a thaw(), or let them go on."""
        self._is_paused = is_paused
        if is_paused:
            self.freeze()
        self.thaw()

    def raise_error(self) -> None:
        """Raise the effect's fault, if that has not been raised yet."""
        if self.error and self._error_is_new:
            self._error_is_new = False
            raise self.error

    def advance(self) -> None:
        ms = _BUSY_CHIP_MS if self.chip.turns.taken else self.chip.driver.held_ms()
        if ms:
            self.come_back_in(ms)
        elif not self.failures:
            try:
                self.chip.turns.run(Player._tick, self)
            except Exception:
                # Catching the error by name would slow every tick (see jobs.py), so only _try_again() does that.
                self.failures = 1
                self.come_back_in(FRAME_MS)
        elif ticks_diff(self.due or 0, ticks_ms()) <= 0:
            self._try_again()

    def poll(self) -> None:
        """Unlike advance(), this waits the few ms that PWM takes to start."""
        chip = self.chip
        self.advance()
        while self.output.needs_pwm and chip.is_unfinished:
            if self.due is None or chip.turns.taken or self.failures:
                return
            pause(chip.driver.held_ms())
            self.advance()

    def _origin(self) -> "Origin":
        """What shows now. In a fade this is not rounded, or a fade that keeps being restarted would never move."""
        output, pattern = self.output, self.output.top
        if pattern is None or not pattern.is_fade():
            layer, request = pattern or output.request, output.request
            given = request.given if layer.level == request.lit_level else None
            return layer.level, output.color_in(layer), None, given
        progress, exact_level = pattern.exact_progress()
        color, mix = self.blender.mix(pattern, progress) if pattern.mixes else (pattern.from_color, None)
        return exact_level, color, mix, None

    def _begin(self, pattern: Pattern, origin: "Origin") -> None:
        """Make the pattern the light's top layer. A fade also writes its target into the request at once."""
        output = self.output
        if pattern.is_notification:
            pattern.begin(origin, output.request.lit_level, output.color_beneath())
            output.set_layers(output.request, output.effect, pattern)
        elif pattern.target:
            request = output.request.copy()  # so that start() can go back to the old one
            output.set_layers(request, output.effect, output.notification)
            output.write_request(*pattern.target)
            if request.level:  # the dimmer acts on the fade, so it must also act on the level at which the fade ends
                request.stay_at(request.level)
            pattern.ends_black = request.is_black
            pattern.begin(origin, request.level, request.color)
            output.set_layers(request, pattern, None)
        else:
            pattern.begin(origin, output.request.lit_level, output.color_beneath())
            output.set_layers(output.request.copy(is_black=False), pattern, None)

    def _if_new(self, color: int | None) -> int | None:
        return None if color == self.output.request.color else color

    def _first_frame(self, pattern: Pattern) -> None:
        chip = self.chip
        delay = self.output.prepare()
        if pattern.fading and delay < pattern.segment_ms and not chip.is_busy_when_held:
            delay = 0  # a fade may lose its first few ms while the chip starts, and then still ends on time
        self._clock = ticks_add(ticks_ms(), delay)
        self.due, self.on_time = chip.driver.held_until, True
        if not chip.driver.held_ms():
            self._plan(self._next_frame())
            try:
                chip.send_some()  # flush() could free the turn while the effect is only half started
            except OSError:
                chip.flush(_FIRST_FRAME_RETRIES)

    def _tick(self) -> None:
        pattern = self._next_frame()
        if self.chip.send_some():  # if this raises, the job stays due
            self._plan(pattern)
        else:
            self.due, self.on_time = self.chip.driver.held_until, True
        if self.failures:
            self.failures, self.error = 0, None

    def _next_frame(self) -> Pattern | None:
        """Show the present level. Return the pattern that is still playing, if any."""
        output = self.output
        pattern = output.top
        if pattern is None:
            return None
        self._catch_up(pattern)
        if pattern.update():
            self._finish_top()
            if output.top is not None and output.top.update():
                self._finish_top()
        output.show(output.top)
        return output.top

    def _catch_up(self, top: Pattern | None) -> None:
        """Move the top pattern's `position` to the present time."""
        now = ticks_ms()
        ms = ticks_diff(now, self._clock)
        if ms > 0 and top is not None and self.due is not None:
            if self.on_time and top.laps is None and len(jobs) > _CROWD and ms - top.left_ms() >= top.times[-1] // 2:
                ms = top.left_ms()  # slow a fast blink down. It could otherwise be in the same phase at every tick.
            top.position += ms
            self._clock = now

    def _finish_top(self) -> None:
        """Drop the top pattern. An effect leaves its last level and colour in the request."""
        output, effect = self.output, self.output.effect
        if output.notification is None and effect is not None:
            request, level = output.request, effect.levels[-1]
            color = self._if_new(effect.colors[-1] or effect.to_color)
            request.ask(level > 0, None if level == request.lit_level else level, color)
            if effect.ends_black:
                request.ask(None, None, color=0)
            elif level:
                request.stay_at(level)
            effect = None
        output.set_layers(output.request, effect, None)

    def _go_on(self) -> None:
        """After the top pattern has been dropped, let the layer beneath it run again."""
        self.due = None
        self.output.show(self.output.top)
        self.thaw()
        set_alarm()

    def _plan(self, pattern: Pattern | None) -> None:
        """Be due when the pattern's segment ends. In a fade, be due at the next frame if that is sooner."""
        if pattern is None:
            self.due = None
            return
        due, on_time = ticks_add(self._clock, pattern.left_ms()), pattern.ends_sharply
        if pattern.fading:
            frame = next_frame(self._clock, pattern.position)
            if pattern.segment_ms >= _SLOW_FADE_FRAMES * FRAME_MS:  # a long fade skips frames
                skipped = min(pattern.left_ms(), pattern.segment_ms // _SLOW_FADE_FRAMES) // FRAME_MS
                frame = ticks_add(frame, skipped * FRAME_MS)
            if not on_time or ticks_diff(frame, due) < 0:
                due, on_time = frame, False
        self.due, self.on_time = due, on_time

    def _try_again(self) -> None:
        try:
            self.chip.turns.run(Player._tick, self)
        except Exception as error:
            self._count_failure(error)

    def _count_failure(self, error: Exception) -> None:
        if isinstance(error, RuntimeError) and "recursion" in str(error):  # the stack ran out, and the chip is fine
            note_starved_tick()
        elif self.failures <= _MAX_FAILURES:
            self.failures += 1
        self.come_back_in(self.failures * FRAME_MS if self.failures < _MAX_FAILURES else _OUTAGE_MS)
        if self.failures >= _MAX_FAILURES and not self.is_endless():
            try:
                self.chip.change(self._give_up, self.output, error)
            except Exception:  # the chip most likely still does not answer, and _give_up() has kept that error
                pass
        elif self.failures == _MAX_FAILURES:
            self._keep_error(error)
            for other in self.chip.outputs:
                if other.player.error and other.player.failures > _MAX_FAILURES:
                    break  # that light has already reported this chip's outage
            else:
                print(self.output.name, "keeps trying its effect after", repr(self.error))
            self.failures += 1

    def _keep_error(self, error: Exception) -> None:
        self.error = self.chip.driver.explained(error) if isinstance(error, OSError) else error
        self._error_is_new = True

    def _give_up(self, _: "Output", error: Exception) -> None:
        """Skip to the effect's end. A later refresh() then sends the level at which the effect would have ended."""
        if self.failures < _MAX_FAILURES:  # a callback has changed the light since the last failure
            return
        self.due = None
        while self.output.top is not None:
            self._finish_top()
        self._keep_error(error)
        self.failures = 0
        self.output.show(None)
