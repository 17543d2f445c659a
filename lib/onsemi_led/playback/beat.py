"""The alarm of an esp32 with MicroPython 1.26 to 1.28. It loads only there."""

import time

from ..core import const
from ..state.chip import in_callback, pause
from .alarms import Alarm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_BEAT_MS = const(10)


class Beat(Alarm):
    """A timer that is started once and left running: on esp32 1.26 to 1.28, each 256th init() stops other timers.

    A faster beat would fill the queue whenever the program blocks, so a call that must be on time is waited for.
    That wait watches the clock: a tick that slept could hang every thread.
    """

    grain_ms = _BEAT_MS
    _due: int | None = None
    _is_edge = _started = False
    _last_beat = 0

    def set(self, ms: int, is_edge: bool) -> None:
        self._due, self._is_edge = time.ticks_add(time.ticks_ms(), ms), is_edge
        if not self._started:
            Alarm.set(self, _BEAT_MS, False)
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
                if not self._is_edge or time.ticks_diff(self._due, next_beat) >= 0:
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
