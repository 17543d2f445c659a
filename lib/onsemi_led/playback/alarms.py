"""A wake-up call at a chosen time, made from what each port's timers can do."""

from time import ticks_add, ticks_diff, ticks_ms

from machine import Timer

from ..core import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_GUARD_MS = const(500)
_GRACE_MS = const(5)  # how late a timer may be


class Alarm:
    """One periodic timer, set anew for each call. A callback that the full queue drops comes again."""

    grain_ms = 0  # how late a call may be that is no edge

    def __init__(self, timer: Timer, callback: "Callable[[object], None]", mode: int = Timer.PERIODIC) -> None:
        self._timer = timer
        self._callback = callback
        self._mode = mode

    def set(self, ms: int, is_edge: bool) -> None:
        self._timer.init(mode=self._mode, period=ms, callback=self._callback)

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


class Guarded(Alarm):
    """A one-shot, which cannot fill the queue, and behind it a slow periodic timer, in case it is dropped.

    On esp32, init() can crash a timer that is just then firing, so one that runs is left alone while it will do.
    """

    def __init__(self, timer: Timer, callback: "Callable[[object], None]") -> None:
        super().__init__(timer, callback, Timer.ONE_SHOT)
        self._guard = Alarm(Timer(-1), callback)
        self._due: int | None = None  # while the one-shot runs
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
        self._due = self._guard_due = None
        self._timer.deinit()
        self._guard.clear()
