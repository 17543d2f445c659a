"""The alarm for an ESP32 with MicroPython 1.26 to 1.28. It loads only there."""

from ..core import const
from ..drivers import ticks_add, ticks_diff, ticks_ms
from ..state import in_callback, pause
from . import Alarm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_BEAT_MS = const(10)


class Beat(Alarm):
    """A timer that is started once, and then fires every 10 ms. Each firing is a *beat*.

    These versions have a bug: every 256th Timer.init() stops other timers. So this timer is never set again.
    An edge that falls between two beats is waited for inside the callback, since faster beats would fill the queue
    of callbacks. That wait only watches the clock, because a sleep inside a callback could hang every thread.
    """

    grain_ms = _BEAT_MS
    _due: int | None = None
    _is_edge = _started = False
    _last_beat = 0

    def set(self, ms: int, is_edge: bool) -> None:
        self._due, self._is_edge = ticks_add(ticks_ms(), ms), is_edge
        if not self._started:
            Alarm.set(self, _BEAT_MS, False)
            self._started, self._last_beat = True, ticks_ms()

    def clear(self) -> None:
        self._due = None

    def release(self) -> None:
        self._due = None
        self._timer.deinit()

    def ring(self, work: "Callable[[], None]") -> None:
        self._last_beat = ticks_ms()
        next_beat = ticks_add(self._last_beat, _BEAT_MS)
        for _ in range(2):  # the work that is due now, and then an edge before the next beat
            if self._due is None:
                return
            while ticks_diff(self._due, ticks_ms()) > 0:
                if not self._is_edge or ticks_diff(self._due, next_beat) >= 0:
                    return
            work()

    def revive(self) -> None:
        """If the beats have stopped, the program has taken our timer's id, so have set() start the timer again.

        A sleep or a long callback also holds the beats up. So first wait, and see whether one comes.
        """
        last_beat = self._last_beat
        if not self._started or 0 <= ticks_diff(ticks_ms(), last_beat) < 3 * _BEAT_MS:
            return
        if in_callback():
            return
        pause(_BEAT_MS + 2)
        self._started = self._last_beat != last_beat
