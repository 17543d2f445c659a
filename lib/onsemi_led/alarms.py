"""A wake-up call at a chosen time, made from what each port's timers can do."""

import sys
import time

import machine

from .chip import in_callback, pause
from .core import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_GUARD_MS = const(500)
_GRACE_MS = const(5)  # how late a timer may be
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
    """A one-shot, which cannot fill the queue, and behind it a slow periodic timer, in case it is dropped.

    On esp32, init() can crash a timer that is just then firing, so one that runs is left alone while it will do.
    """

    _due: int | None = None  # while the one-shot runs
    _guard_due: int | None = None

    def __init__(self, timer: machine.Timer, callback: "Callable[[object], None]") -> None:
        super().__init__(timer, callback)
        self._guard = machine.Timer(-1)

    def set(self, ms: int, on_time: bool) -> None:
        now = time.ticks_ms()
        if self._due is not None and -_GRACE_MS <= time.ticks_diff(self._due, now) <= ms:
            return
        self._timer.init(mode=machine.Timer.ONE_SHOT, period=ms, callback=self._callback)
        self._due = due = time.ticks_add(now, ms)
        if self._guard_due is None or not _GRACE_MS < time.ticks_diff(self._guard_due, due) <= _GUARD_MS:
            self._guard.init(mode=machine.Timer.PERIODIC, period=ms + _GUARD_MS, callback=self._callback)
            self._guard_due = time.ticks_add(due, _GUARD_MS)

    def ring(self, work: "Callable[[], None]") -> None:
        self._due = None
        work()

    def clear(self) -> None:
        self._due = self._guard_due = None
        self._timer.deinit()
        self._guard.deinit()


class _Beat(Alarm):
    """A timer that is started once and left running: on esp32 1.26 to 1.28, each 256th init() stops other timers.

    A faster beat would fill the queue whenever the program blocks, so a call that must be on time is waited for.
    That wait watches the clock: a tick that slept could hang every thread.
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
            while time.ticks_diff(self._due, time.ticks_ms()) > 0:
                if not self._on_time or time.ticks_diff(self._due, next_beat) >= 0:
                    return
            work()

    def revive(self) -> None:
        """A sleep or a long callback also silences the beat, so start it again only if other callbacks do run."""
        last_beat = self._last_beat
        if not self._started or 0 <= time.ticks_diff(time.ticks_ms(), last_beat) < 3 * _BEAT_MS:
            return
        if in_callback():
            return
        pause(_BEAT_MS + 2)
        self._started = self._last_beat != last_beat


def for_this_port(callback: "Callable[[object], None]", timer: machine.Timer | None = None) -> Alarm:
    """The best alarm that this port allows, on `timer` or on one that programs are least likely to use."""
    version = sys.implementation.version[:2]
    if sys.platform != "esp32":
        return _Guarded(timer or machine.Timer(-1), callback)
    if version >= (1, 29):
        try:
            return _Guarded(timer or machine.Timer(-1), callback)
        except ValueError:  # an early preview, which is as 1.28
            pass
    return (_Beat if version >= (1, 26) else Alarm)(timer or _last_timer(), callback)


def _last_timer() -> machine.Timer:
    """Programs count up from 0. Most ESP32s have four, the C3 two and the C2 one."""
    for number in (3, 1):
        try:
            return machine.Timer(number)
        except ValueError:
            pass
    return machine.Timer(0)
