"""Plays an effect over a light's request, and a notification over both: their clock and their retries."""

from time import ticks_add, ticks_diff, ticks_ms

from ..core import const
from ..core.lightness import FULL
from ..core.patterns import LAST_LIT, Pattern
from ..state.chip import UNFINISHED, pause
from ..state.output import Output, Request
from .jobs import FRAME_MS, Job, next_frame, note_starved_tick, set_alarm, take_timer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.patterns import Origin

_BUSY_CHIP_MS = const(2)
_FIRST_FRAME_TRIES = const(3)
_MAX_FAILURES = const(8)  # each waits a frame longer than the last, so a fault must last half a second
_OUTAGE_MS = const(1000)  # between the tries of an endless effect after that
_SLOW_FADE_FRAMES = const(1000)  # enough for any fade, so a long one wakes less often


class Player(Job):
    def __init__(self, output: Output) -> None:
        self.output = output
        self.chip = output.chip
        self.effect: Pattern | None = None  # it stands still while a notification plays
        self.notification: Pattern | None = None
        self._clock = 0  # when the top pattern was at its position
        self.failures = 0
        self.error: Exception | None = None  # what ended the last effect
        self._error_is_new = False

    @staticmethod
    def _ready(output: Output) -> "tuple[Player, Origin, Request]":
        """The light's player, what shows now, and a copy of the request to go back to if the effect cannot start."""
        take_timer()  # first, so that a port's refusal changes nothing
        player = output.player = output.player if isinstance(output.player, Player) else Player(output)
        origin = player.origin()
        if output.sharing is not None:
            output.sharing.borrow(output)
        return player, origin, output.request.copy()

    # These three are changes, for Chip.change().

    @staticmethod
    def move(output: Output, values: "tuple[bool | None, int | None, int | None, int]") -> None:
        """Write the request at once, and fade to it over the ms."""
        on, level, color, ms = values
        player, origin, before = Player._ready(output)
        output.write_request(on, level, color)
        request = output.request
        if request.level:  # the dimmer acts on the way there, and must not let go at the end
            request.stay_at(request.level)
        pattern = Pattern(1).add(request.level and LAST_LIT, ms, 0 if request.is_black else None)
        player.start(pattern.begin(origin, request.lit_level, request.color), None, before)

    @staticmethod
    def play(output: Output, pattern: Pattern) -> None:
        player, origin, before = Player._ready(output)
        output.request.is_black = False
        player.start(pattern.begin(origin, before.lit_level, output.color_beneath()), None, before)

    @staticmethod
    def notify(output: Output, pattern: Pattern) -> None:
        player, origin, before = Player._ready(output)
        player.start(player.effect, pattern.begin(origin, before.lit_level, output.color_beneath()), before)

    def top(self) -> Pattern | None:
        return self.effect if self.notification is None else self.notification

    def is_endless(self) -> bool:
        effect, notification = self.effect, self.notification
        return (effect is not None and effect.laps is None) or (notification is not None and notification.laps is None)

    def new_color(self) -> int | None:
        """The colour that the effect has brought, if that is not the request's. A move brings none."""
        effect = self.effect
        if effect is None:
            return None
        return self._if_new(self.output.color_in(effect) if effect.colors[-1] else effect.to_color)

    def origin(self) -> "Origin":
        """What shows now. In a fade it is unrounded, or one that is begun again and again would never get anywhere."""
        output, pattern = self.output, self._playing()
        if pattern is None or not pattern.is_fade():
            level, color = output.shown()
            if output.is_overwritten():  # its own dimmer has not acted on that level, and now will
                level = min(FULL, level * FULL // (output.dimmer or FULL))
            return level, color, None
        self._catch_up()
        progress, exact_level = pattern.exact_progress()
        color, mix = output.blender.mix(pattern, progress) if pattern.mixes else (pattern.from_color, None)
        return exact_level, color, mix

    def start(self, effect: Pattern | None, notification: Pattern | None, request_before: Request) -> None:
        """Play these. If the top one cannot start, go back to how the light was, and raise the error."""
        self._catch_up()
        before = self.effect, self.notification, self.failures, self.error
        self.effect, self.notification = effect, notification
        self.failures, self.error = 0, None
        try:
            self.output.expect(notification or effect)  # type: ignore[arg-type]
            if not self.chip.suspended:
                self._first_frame()
                self.enlist()
        except BaseException:
            self.effect, self.notification, self.failures, self.error = before
            self.output.request = request_before
            self._go_on()
            try:
                self.chip.flush()
            except OSError:
                pass
            raise
        if notification is None:
            self.output.take_leds()

    def stop(self) -> None:
        """End a notification alone, or else end the effect where it is."""
        output, effect = self.output, self.effect
        if self.notification is not None:
            self.notification = None
            self._go_on()
        elif effect is not None and output.sharing is not None and output.is_overwritten():
            output.sharing.give_back()  # another light's notification has the LEDs
        elif effect is not None:
            request, level = output.request, effect.level
            code = output.code_in(effect, FULL) if effect.mixes else 0
            if level:
                # Where a fade is stopped is a choice. Where a pulse happens to be is not, and on() should not go there.
                is_chosen = effect.is_fade() and level != request.lit_level
                request.ask(True, level if is_chosen else None, self._if_new(output.color_in(effect)))
            request.stay_at(level, code)
            output.show_request()

    def end(self) -> None:
        self.effect = self.notification = self.error = None
        self.failures = 0
        self.freeze()

    def freeze(self) -> None:
        """Stop the top pattern's time."""
        if self.due is not None:
            self._catch_up()
            self.due = None
            set_alarm()

    def thaw(self) -> None:
        """Show the top pattern, and start its time again."""
        pattern = self._playing()
        if pattern is not None:
            pattern.update()
            self.output.show(pattern)
            delay = self.output.prepare()
            self._clock = ticks_add(ticks_ms(), delay)
            self.come_back_in(0)
            self.enlist()

    def raise_error(self) -> None:
        """Raise what ended the last effect, once."""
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
            except Exception:  # with no name, which would put this frame on the heap. The next try will have one.
                self.failures = 1
                self.come_back_in(FRAME_MS)
        elif ticks_diff(self.due or 0, ticks_ms()) <= 0:
            self._try_again()

    def poll(self) -> None:
        """Unlike a tick, this waits the few ms in which PWM starts."""
        chip = self.chip
        self.advance()
        while chip.sent == UNFINISHED and self.due is not None and not (chip.turns.taken or self.failures):
            pause(chip.driver.held_ms())
            self.advance()

    def _playing(self) -> Pattern | None:
        sharing = self.output.sharing
        if sharing is not None and sharing.is_overwritten(self.output):
            return None
        return self.effect if self.notification is None else self.notification

    def _if_new(self, color: int | None) -> int | None:
        return None if color == self.output.request.color else color

    def _first_frame(self) -> None:
        chip, pattern = self.chip, self.top()
        delay = self.output.prepare()
        if pattern and pattern.fading and delay < pattern.segment_ms and not chip.ramps:  # it can do without its start
            delay = 0
        self._clock = ticks_add(ticks_ms(), delay)
        self.due, self.on_time = chip.driver.held_until, True
        if not chip.driver.held_ms():
            self._next_frame()
            chip.flush(_FIRST_FRAME_TRIES)
            self._plan()

    def _tick(self) -> None:
        self._next_frame()
        if self.chip.send_some():  # if this fails, the job stays due
            self._plan()
        else:
            self.due, self.on_time = self.chip.driver.held_until, True
        if self.failures:
            self.failures, self.error = 0, None

    def _next_frame(self) -> None:
        pattern = self._playing()
        if pattern is None:
            return
        self._catch_up()
        while pattern is not None and pattern.update():
            self._finish_top()
            pattern = self.effect
        self._show()

    def _catch_up(self) -> None:
        pattern, now = self.top(), ticks_ms()
        ms = ticks_diff(now, self._clock)
        if ms > 0 and pattern is not None and self.due is not None:
            pattern.position += ms
            self._clock = now

    def _finish_top(self) -> None:
        """An effect leaves its last segment in the request. For a move, that is there already."""
        effect, request = self.effect, self.output.request
        if self.notification is not None or effect is None:
            self.notification = None
            return
        self.output.take_leds()  # for one that ends in its first frame
        level = effect.levels[-1]
        color = self._if_new(effect.colors[-1] or effect.to_color)
        request.ask(level > 0, None if level == request.lit_level else level, color)
        request.is_black = effect.ends_black
        if level:
            request.stay_at(level)
        self.effect = None

    def _show(self) -> None:
        """Show the top layer, where a notification may just have ended."""
        output = self.output
        if output.sharing is None or not output.sharing.give_back_if_done():
            output.show(self.top())

    def _go_on(self) -> None:
        """Let the layer that a dropped pattern leaves on top run again."""
        self.due = None
        self._show()
        if not self.chip.suspended:
            self.thaw()
        set_alarm()

    def _plan(self) -> None:
        """Be due at the segment's end, or before that at a fade's next frame."""
        pattern = self._playing()
        if pattern is None:
            self.due = None
            return
        left = pattern.left_ms()
        due, on_time = ticks_add(self._clock, left), pattern.ends_sharply
        if pattern.fading:
            skipped = min(left, pattern.segment_ms // _SLOW_FADE_FRAMES) // FRAME_MS
            frame = ticks_add(next_frame(self._clock, pattern.position), skipped * FRAME_MS)
            if not on_time or ticks_diff(frame, due) < 0:
                due, on_time = frame, False
        self.due, self.on_time = due, on_time

    def _try_again(self) -> None:
        try:
            self.chip.turns.run(Player._tick, self)
        except Exception as error:
            self._count_failure(error)

    def _count_failure(self, error: Exception) -> None:
        if isinstance(error, RuntimeError) and "recursion" in str(error):  # no fault of the chip, however long it lasts
            note_starved_tick()
        elif self.failures <= _MAX_FAILURES:
            self.failures += 1
        self.come_back_in(self.failures * FRAME_MS if self.failures < _MAX_FAILURES else _OUTAGE_MS)
        if self.failures >= _MAX_FAILURES and not self.is_endless():
            try:
                self.chip.change(self._give_up, self.output, error)
            except Exception:  # most likely the same again
                pass
        elif self.failures == _MAX_FAILURES:
            self._note_outage(error)

    def _note_outage(self, error: Exception) -> None:
        """Print the fault, unless another light on the chip already has."""
        is_news = not any(user.player is not None and user.player.failures > _MAX_FAILURES for user in self.chip.users)
        self._keep_error(error)
        self.failures += 1
        if is_news:
            print("%s keeps trying its effect through %r" % (self.output.name, self.error))

    def _keep_error(self, error: Exception) -> None:
        self.error = self.chip.driver.explained(error) if isinstance(error, OSError) else error
        self._error_is_new = True

    def _give_up(self, _: Output, error: Exception) -> None:
        """Skip to the end, which is then what refresh() sends."""
        if self.failures < _MAX_FAILURES:  # a callback has changed the light since
            return
        self.notification = self.due = None
        self._finish_top()
        self._keep_error(error)
        self.failures = 0
        self._show()
