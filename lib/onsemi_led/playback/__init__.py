"""What happens later: effects, and the timer that moves them.

This file has the *alarms*. Each calls a function at a chosen time, using whatever its port's timers do reliably.
MicroPython keeps waiting callbacks in a queue with eight places, and drops any that find it full.
"""

import sys

from ..core import const
from ..drivers import machine, sleep_us, ticks_add, ticks_diff, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Timer

_GUARD_MS = const(500)
_GRACE_MS = const(5)  # a timer that fires up to this late still counts as running


class Alarm:
    """One periodic timer, which is set again for each call. If its callback is dropped, the next period brings it."""

    grain_ms = 0  # how late a call may come, unless set() was told that it is for an edge

    def __init__(self, timer: "Timer", callback: "Callable[[object], None]", once: bool = False) -> None:
        self._timer = timer
        self._callback = callback
        self._mode = machine.Timer.ONE_SHOT if once else machine.Timer.PERIODIC

    def set(self, ms: int, is_edge: bool) -> None:
        """Have the callback come in `ms`. An edge is a moment that must be on time, such as the end of a blink."""
        self._timer.init(mode=self._mode, period=ms, callback=self._callback)

    def ring(self, work: "Callable[[], None]") -> None:
        """The callback calls this with its work, so that each kind of alarm can decide when the work runs."""
        work()

    def revive(self) -> None:
        """Take the timer back, if the program has meanwhile used the same timer id for something else."""

    def clear(self) -> None:
        self._timer.deinit()

    def release(self) -> None:
        """Stop for good."""
        self.clear()


class Guarded(Alarm):
    """A one-shot timer, with a slow periodic timer behind it in case MicroPython drops the one-shot's callback.

    A periodic timer alone could fill MicroPython's queue of callbacks while the program blocks.
    On an ESP32, init() and deinit() can crash a timer that is just firing. So set() leaves a timer that will fire
    earlier, and clear() first lets one fire that is about to.
    """

    def __init__(self, timer: "Timer", callback: "Callable[[object], None]") -> None:
        super().__init__(timer, callback, True)
        self._guard = Alarm(machine.Timer(-1), callback)
        self._due: int | None = None  # when the one-shot will fire, if it is running
        self._guard_due: int | None = None

    def set(self, ms: int, is_edge: bool) -> None:
        now, due = ticks_ms(), self._due
        if due is not None and -_GRACE_MS <= ticks_diff(due, now) <= ms:
            return
        Alarm.set(self, ms, is_edge)
        self._due = ticks_add(now, ms)
        due = self._guard_due
        if due is None or not _GRACE_MS < ticks_diff(due, now) - ms <= _GUARD_MS:
            self._guard.set(ms + _GUARD_MS, False)
            self._guard_due = ticks_add(now, ms + _GUARD_MS)

    def ring(self, work: "Callable[[], None]") -> None:
        self._due = None
        work()

    def clear(self) -> None:
        due = self._due
        self._due = self._guard_due = None
        if due is not None and sys.platform == "esp32" and -1 <= ticks_diff(due, ticks_ms()) <= 1:
            sleep_us(1000 * max(0, ticks_diff(due, ticks_ms()) + 2))
        self._timer.deinit()
        self._guard.clear()
