"""Work on a chip that must be done at a set time, whatever the program and the bus are doing."""

from ..core import const
from ..drivers import ticks_diff, ticks_ms, ticks_us
from . import deadline_watchers, deadlines

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .chip import Chip

_LONGEST_RETRY_MS = const(100)


class Deadline:
    """Once its time has passed, `work` is called again and again until the chip disarms the deadline.

    Those calls come from the effects' timer, from every pause(), and from the end of every change of any chip.
    """

    def __init__(self, chip: "Chip", work: "Callable[[], None]") -> None:
        self.chip = chip
        self._work = work

    def arm(self, ms: int) -> None:
        """Make the work due `ms` from now."""
        self._since_us, self._ms = ticks_us(), ms
        self._first_failure: int | None = None
        if self not in deadlines:
            deadlines.append(self)

    def is_armed(self) -> bool:
        return self in deadlines

    def disarm(self) -> None:
        if self in deadlines:
            deadlines.remove(self)
            self.move(0)

    def disarm_for_chip(self) -> None:
        """Disarm every deadline for this address or these pins, including any that an older driver has left."""
        for other in deadlines[:]:
            if other.chip.own == self.chip.own:
                other.disarm()

    def move(self, ms: int) -> None:
        """Make the work due `ms` after the call of arm()."""
        self._ms = ms
        for watcher in deadline_watchers:
            watcher()

    def retry(self) -> None:
        """Plan the next try. The longer the work has been failing, the longer the wait for that try."""
        if self._first_failure is None:
            self._first_failure = ticks_ms()
        self._since_us = ticks_us()
        self.move(min(self.failing_ms() // 8 + 1, _LONGEST_RETRY_MS))

    def failing_ms(self) -> int:
        """How long ago the work first failed, or 0 if it has not."""
        return 0 if self._first_failure is None else abs(ticks_diff(ticks_ms(), self._first_failure))

    def ms_left(self) -> int:
        passed_ms = ticks_diff(ticks_us(), self._since_us) // 1000  # this is under 0 once ticks_us has wrapped
        return self._ms - passed_ms if 0 <= passed_ms < self._ms else 0

    def meet(self) -> None:
        """Do the work if it is due, unless another call is in the middle of changing the chip."""
        turns = self.chip.turns
        try:
            if not (turns.taken or self.ms_left()):
                turns.run(Deadline._work_if_due, self)
        except Exception:
            # The deadline stays armed, so the work is tried again. This error has nothing to do with our caller.
            pass

    def _work_if_due(self) -> None:
        if not self.ms_left():  # a callback may have armed it again since the caller looked
            self._work()
