"""The board's simulated time, and its queue of callbacks, which works as MicroPython's scheduler does."""

import sys

from . import heap
from .heap import unlocked
from .interpreter import traceback_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Alarm = tuple[int, Callable[[], None]]

MS = 1_000_000  # ns
SECOND = 1000 * MS
_QUEUE_DEPTH = 8
_ERRORS_KEPT = 20
_SWALLOWED = (Exception, KeyboardInterrupt)  # built here, because the heap may be locked when a callback raises
_PACED_STEP_NS = 20 * MS
# A loop that only polls would be slow to simulate, so each poll takes more simulated time the longer the loop runs.
_POLL_NS = 10_000
_POLLS_A_STEP = 1000
_LONGEST_POLL_NS = 500_000


class Reset(BaseException):
    """The microcontroller was reset, or woke from a deep sleep. It ends the program that was running."""


class Clock:
    def __init__(self) -> None:
        self.now_ns = 0
        self.callback_errors: list[BaseException] = []
        self.callbacks_run = 0
        self.dropped_callbacks = 0  # callbacks that were lost because the queue was full
        self.in_callback = False
        self.masked = False  # interrupts are off, or the core is asleep: callbacks wait
        # On rp2, stopping a timer can leave its hardware alarm set, and that alarm ends a light sleep early. This is
        # when it will ring. A time in the past means that there is no such alarm.
        self.stray_alarm_ns = 0
        # Hooks for the code that runs a whole program:
        self.swallows_ctrl_c = True
        self.print_error: Callable[[BaseException], None] = _print_error
        self.pace: Callable[[], None] | None = None  # called as time passes in a sleep or a loop
        self.on_sleep: Callable[[int], None] | None = None
        self.between_calls: Callable[[], None] | None = None  # called when no chip is in mid-change, so it may raise
        self.halted: Callable[[], None] | None = None  # set after a reset: it raises, to stop the old program
        self._alarms: list[Alarm] = []
        self._queue: list[tuple[Callable[[Any], object], object]] = []
        self._in_hard_callback = False
        self._polls = 0

    def at(self, due_ns: int, action: "Callable[[], None]") -> "Alarm":
        """Call `action` at that time, whatever the program is doing. This is for what hardware does by itself."""
        index = len(self._alarms)
        while index and self._alarms[index - 1][0] > due_ns:
            index -= 1
        alarm = (due_ns, action)
        self._alarms.insert(index, alarm)
        return alarm

    def cancel(self, alarm: "Alarm") -> None:
        self._alarms = [other for other in self._alarms if other is not alarm]

    def spend(self, ns: int) -> None:
        """Let time pass inside one call to the hardware. Alarms ring meanwhile, but queued callbacks wait."""
        if self.halted:
            self.halted()
        end = self.now_ns + ns
        while self._alarms and self._alarms[0][0] <= end:
            due, action = self._alarms.pop(0)
            self.now_ns = max(self.now_ns, due)
            action()
        self.now_ns = max(self.now_ns, end)

    def sleep(self, ns: int, woken: "Callable[[], bool] | None" = None) -> None:
        """Let time pass with callbacks running. `woken` can end it early."""
        if ns <= 0:
            self.poll()
            return
        end = self.now_ns + ns
        if ns >= _LONGEST_POLL_NS:
            self.note_progress()
        if self.on_sleep:
            self.on_sleep(ns)
        self.run_callbacks()
        while self.now_ns < end and not (woken and woken()):
            self._step(min(end - self.now_ns, _PACED_STEP_NS) if self.pace else end - self.now_ns)
        # On rp2, a sleep this long sets the hardware alarm for its own use. A shorter sleep only spins.
        if ns >= MS and not self.masked:
            self.stray_alarm_ns = 0

    def poll(self, exact: bool = False) -> None:
        """Let the time pass that reading a pin or a clock takes, so that a loop which only reads still ends.

        The steps grow while a program does nothing but poll. With `exact`, the step is always the shortest.
        """
        if exact or self.in_callback:
            self._step(_POLL_NS)
        else:
            self._polls += 1
            self._step(min(_POLL_NS * (1 + self._polls // _POLLS_A_STEP), _LONGEST_POLL_NS))

    def note_progress(self) -> None:
        """Note that the program has done more than poll, so that polls take their shortest time again."""
        if not self.in_callback:
            self._polls = 0

    def schedule(self, callback: "Callable[[Any], object]", argument: object) -> bool:
        if len(self._queue) == _QUEUE_DEPTH:
            self.dropped_callbacks += 1
            return False
        self._queue.append((callback, argument))
        return True

    def interrupt(self, callback: "Callable[[Any], object]", argument: object, hard: bool) -> bool:
        """Queue a soft callback, or run a hard one now with the heap locked. Return False if that raised."""
        if not hard or self.masked or self._in_hard_callback:
            self.schedule(callback, argument)
            return True
        self._in_hard_callback = True
        heap.lock()
        try:
            return self._call(callback, argument)
        finally:
            heap.unlock()
            self._in_hard_callback = False

    def run_callbacks(self) -> None:
        """Call the hooks and run the queued callbacks. Every call to the fake hardware ends with this."""
        if self.halted:
            self.halted()
        if self.between_calls and not self._in_hard_callback:
            self.between_calls()
        self.run_queue()

    def run_queue(self) -> None:
        """Run the callbacks that are in the queue now. As on a board, one callback never runs inside another."""
        for _ in range(0 if self.in_callback or self.masked else len(self._queue)):
            with unlocked:
                if not self._queue:
                    return
                callback, argument = self._queue.pop(0)
            self._call(callback, argument)

    def drop_callbacks(self) -> None:
        """Forget the queued callbacks, as a reset does."""
        self._queue.clear()
        self.stray_alarm_ns = 0

    def swallow(self, error: BaseException) -> None:
        """Print the error of a callback or a task and go on, as a board does. Keep it for Bench.check() too."""
        with unlocked:
            self.callback_errors[_ERRORS_KEPT:] = []
            self.callback_errors.append(error)
            self.print_error(error)

    def _step(self, ns: int) -> None:
        """Spend up to `ns`, but stop at an alarm, so that its callback is on time."""
        if self._queue and not (self.in_callback or self.masked):  # it was queued while another callback ran
            ns = min(ns, _LONGEST_POLL_NS)
        with unlocked:
            self.spend(min(ns, self._alarms[0][0] - self.now_ns) if self._alarms else ns)
            if self.pace:
                self.pace()
        self.run_callbacks()

    def _call(self, callback: "Callable[[Any], object]", argument: object) -> bool:
        was_in_callback = self.in_callback
        try:
            self.in_callback = True
            self.callbacks_run += 1
            callback(argument)
            return True
        except _SWALLOWED as error:
            if isinstance(error, KeyboardInterrupt) and not self.swallows_ctrl_c:
                raise
            self.swallow(error)
            return False
        finally:
            self.in_callback = was_in_callback


def _print_error(error: BaseException) -> None:
    print(traceback_of(error), end="", file=sys.stderr)


class Countdown:
    """An alarm that can be moved, stopped, or held while its hardware has no clock."""

    def __init__(self, clock: Clock, action: "Callable[[], None]") -> None:
        self._clock = clock
        self._action = action
        self._alarm: Alarm | None = None
        self._held_ns: int | None = None

    @property
    def running(self) -> bool:
        return self._alarm is not None or self._held_ns is not None

    @property
    def due_ns(self) -> "int | None":
        return self._alarm[0] if self._alarm else None

    def start(self, ns: int) -> None:
        self.stop()
        self._alarm = self._clock.at(self._clock.now_ns + ns, self._expire)

    def stop(self) -> None:
        if self._alarm:
            self._clock.cancel(self._alarm)
        self._alarm = self._held_ns = None

    def hold(self) -> None:
        if self._alarm:
            left_ns = self._alarm[0] - self._clock.now_ns
            self.stop()
            self._held_ns = left_ns

    def release(self) -> None:
        if self._held_ns is not None:
            self.start(self._held_ns)

    def _expire(self) -> None:
        self._alarm = None
        self._action()
