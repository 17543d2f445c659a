"""Reports how far a long run has got."""

from ..portable.clock import MS, SECOND, Clock
from .link import report
from .real_time import real_ns

# Both are in real time. A run that ends within a second reports no progress.
_FIRST_NS = SECOND
_EVERY_NS = 250 * MS


class Progress:
    def __init__(self, clock: Clock, end_ns: int) -> None:
        self._clock = clock
        self._end_ns = end_ns
        self._due_ns = real_ns() + _FIRST_NS

    def look(self) -> None:
        if real_ns() >= self._due_ns:
            self._due_ns = real_ns() + _EVERY_NS
            report("progress", min(self._clock.now_ns, self._end_ns), self._end_ns)
