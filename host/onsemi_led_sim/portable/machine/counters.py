"""The hardware behind machine.Timer."""

from ..clock import Clock, Countdown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Counter:
    """One timer. `id` is None for a virtual one."""

    def __init__(self, clock: Clock, timers: "Timers", id: "int | None") -> None:
        self.id = id
        self.countdown = Countdown(clock, self._expire)
        self._clock = clock
        self._timers = timers

    @property
    def running(self) -> bool:
        return self.countdown.running

    def start(self, owner: "Callable[[], Any]", period_ns: int, repeats: bool, callback: "Any", hard: bool) -> None:
        """`owner` returns the Timer, or None once that has been collected."""
        self.stop()
        self._timers.count_init(self.id)
        self._owner, self._period_ns, self._repeats = owner, period_ns, repeats
        self._callback, self._hard = callback, hard
        self._timers.running.append(self)
        self.countdown.start(period_ns)

    def stop(self) -> None:
        self.countdown.stop()
        if self in self._timers.running:
            self._timers.running.remove(self)

    def _expire(self) -> None:
        timer = self._owner()
        if timer is not None and self._repeats:
            self.countdown.start(self._period_ns)
        else:
            self.stop()
        if timer is not None:
            self._timers.wakes += 1
            if self._callback and not self._clock.interrupt(self._callback, timer, self._hard):
                self.stop()


class Timers:
    """All of a microcontroller's timers.

    `group_size` is None unless the port has the bug that count_init() describes.
    """

    def __init__(self, clock: Clock, group_size: "int | None") -> None:
        self.running: list[Counter] = []
        self.hardware: dict[int, Counter] = {}  # by id: two Timer objects with one id share a counter
        self.inits = 0
        self.wakes = 0
        self._clock = clock
        self._group_size = group_size
        self._group_inits = [0, 0]

    def counter(self, id: "int | None") -> Counter:
        if id is None:
            return Counter(self._clock, self, None)
        if id not in self.hardware:
            self.hardware[id] = Counter(self._clock, self, id)
        return self.hardware[id]

    def count_init(self, id: "int | None") -> None:
        """Count a Timer.init(), and reproduce a bug of MicroPython 1.26 to 1.28 on esp32.

        That port counts the users of each group of timers in a byte, and never counts down. When the byte wraps, at the
        256th init(), the port resets the group, which stops its timers. It also mistakes the timer's index within its
        group for the number of the group.
        """
        self.inits += 1
        if id is None or not self._group_size:
            return
        group = id % self._group_size
        self._group_inits[group] += 1
        if self._group_inits[group] % 256 == 0:
            for counter in self.hardware.values():
                if counter.id is not None and counter.id // self._group_size == group:
                    counter.stop()

    def stop_all(self) -> None:
        for counter in list(self.running):
            counter.stop()

    def reset(self) -> None:
        self.stop_all()
        self._group_inits = [0, 0]
