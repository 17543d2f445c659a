"""machine.Timer."""

from ..clock import SECOND
from ..heap import unlocked
from ..interpreter import ON_MICROPYTHON, whole
from .microcontroller import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_HARD_SINCE = {"rp2": (1, 26), "esp32": (1, 27)}  # esp32 takes the argument, and refuses True


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, _id: "int | None" = None, **settings: "Any") -> None:
        mcu = self._mcu = current()
        if _id is None and not mcu.has_virtual_timers:
            raise TypeError("function missing 1 required positional arguments")
        virtual = _id in (None, -1) and mcu.has_virtual_timers
        if not virtual and _id not in mcu.spec.timers:
            raise ValueError("Timer(%r) doesn't exist" % (_id,))
        self._counter = mcu.timers.counter(None if virtual else _id)
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: "float | None" = None,
        callback: "Callable[[Timer], None] | None" = None,
        hard: "bool | None" = None,
    ) -> None:
        with unlocked:
            since = _HARD_SINCE[self._mcu.platform]
            if hard is not None and self._mcu.version < since:
                raise TypeError("extra keyword arguments given: this port has hard= from MicroPython %d.%d" % since)
            if hard and not self._mcu.rp2:
                raise ValueError("hard Timers are not implemented")
            whole(period)
            period_ns = max(1000, round(SECOND / freq) if freq else period * SECOND // tick_hz)
            self._stop()
            if self._mcu.version < self._mcu.spec.timers_since:  # the port gives the timer no clock
                return
            if self._mcu.clock.now_ns + period_ns < self._mcu.clock.stray_alarm_ns:
                self._mcu.clock.stray_alarm_ns = 0  # the alarm moves forward to serve this timer
            self._counter.start(
                _reference(self, self._mcu.rp2), period_ns, mode == Timer.PERIODIC, callback, bool(hard)
            )

    def deinit(self) -> None:
        with unlocked:
            self._stop()

    def _stop(self) -> None:
        """Stop the timer.

        On rp2 all timers share one alarm, which stays set if the timer that was due first is stopped.
        """
        clock, due_ns = self._mcu.clock, self._counter.countdown.due_ns
        self._counter.stop()
        if self._mcu.rp2 and due_ns is not None and clock.stray_alarm_ns <= clock.now_ns:
            if all(due_ns < (other.countdown.due_ns or 0) for other in self._mcu.timers.running):
                clock.stray_alarm_ns = due_ns


def _reference(timer: Timer, weak: bool) -> "Callable[[], Timer | None]":
    """A function that returns the timer, or None once the timer has been collected.

    On rp2, a Timer that nothing refers to is collected and stops. Only CPython has the weak references to simulate
    that.
    """
    return __import__("weakref").ref(timer) if weak and not ON_MICROPYTHON else lambda: timer
