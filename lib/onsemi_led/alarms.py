"""A wake-up call at a chosen time, made from what each port's timers can do."""

import sys
import time

import machine

from .chip import pause
from .core import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_GUARD_MS = const(500)
_BEAT_MS = const(10)


class Alarm:
    """One periodic timer, set anew for each call. A callback that the full queue drops comes again."""

    grain_ms = 0  # how late a call may be that need not be on time

    def __init__(self, timer: machine.Timer, callback: "Callable[[object], None]") -> None:
        self._timer = timer
        self._callback = callback

    def set(self, ms: int, on_time: bool) -> None:
        self._timer.init(mode=machine.Timer.PERIODIC, period=ms, callback=self._callback)

    def ring(self, work: "Callable[[], None]") -> None:
        """The callback hands its work to this."""
        work()

    def revive(self) -> None:
        """Call before set(), where the program may have used this timer's id since the last time."""

    def clear(self) -> None:
        self._timer.deinit()

    def release(self) -> None:
        """Stop for good."""
        self.clear()


class _Guarded(Alarm):
    """A one-shot, which cannot fill the queue, and behind it a slow periodic timer, in case it is dropped."""

    def __init__(self, timer: machine.Timer, callback: "Callable[[object], None]") -> None:
        super().__init__(timer, callback)
        self._guard = machine.Timer(-1)

    def set(self, ms: int, on_time: bool) -> None:
        self._timer.init(mode=machine.Timer.ONE_SHOT, period=ms, callback=self._callback)
        self._guard.init(mode=machine.Timer.PERIODIC, period=ms + _GUARD_MS, callback=self._callback)

    def clear(self) -> None:
        self._timer.deinit()
        self._guard.deinit()


class _Beat(Alarm):
    """A timer that is started once and left running: on esp32 1.26 to 1.28, each 256th init() stops other timers.

    A faster beat would fill the queue whenever the program blocks, so a call that must be on time is waited for.
    """

    grain_ms = _BEAT_MS
    _due: int | None = None
    _on_time = _started = False
    _last_beat = 0

    def set(self, ms: int, on_time: bool) -> None:
        self._due, self._on_time = time.ticks_add(time.ticks_ms(), ms), on_time
        if not self._started:
            self._timer.init(mode=machine.Timer.PERIODIC, period=_BEAT_MS, callback=self._callback)
            self._started, self._last_beat = True, time.ticks_ms()

    def clear(self) -> None:
        self._due = None

    def release(self) -> None:
        self._due = None
        self._timer.deinit()

    def ring(self, work: "Callable[[], None]") -> None:
        self._last_beat = time.ticks_ms()
        next_beat = time.ticks_add(self._last_beat, _BEAT_MS)
        for _ in range(2):  # one call that is due, and one that is waited for
            if self._due is None:
                return
            early = time.ticks_diff(self._due, time.ticks_ms())
            if early > 0:
                if not self._on_time or time.ticks_diff(self._due, next_beat) >= 0:
                    return
                pause(early)
            work()

    def revive(self) -> None:
        """A sleep or a long callback also silences the beat, so start it again only if other callbacks do run."""
        last_beat = self._last_beat
        if not self._started or 0 <= time.ticks_diff(time.ticks_ms(), last_beat) < 3 * _BEAT_MS:
            return
        from micropython import schedule

        answers: list[bool] = []
        try:
            schedule(answers.append, True)
        except RuntimeError:  # the queue is full, and most likely of our beats
            return
        for _ in range(_BEAT_MS + 2):
            pause(1)
            if self._last_beat != last_beat:
                return
        self._started = not answers


def for_this_port(callback: "Callable[[object], None]", timer: machine.Timer | None = None) -> Alarm:
    """The best alarm that this port allows, on `timer` or on one that programs are least likely to use."""
    version = sys.implementation.version[:2]
    if sys.platform != "esp32" or version >= (1, 29):
        return _Guarded(timer or machine.Timer(-1), callback)
    if timer is None:
        try:  # the last one, since programs count up from 0
            timer = machine.Timer(3)
        except ValueError:  # the C3 has two
            timer = machine.Timer(1)
    return _Beat(timer, callback) if version >= (1, 26) else Alarm(timer, callback)
