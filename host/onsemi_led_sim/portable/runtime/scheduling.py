"""micropython.schedule, on the queue that the bench's timers and pins use too."""

from ..clock import Clock, Reset
from ..heap import unlocked
from ..interpreter import ON_MICROPYTHON
from ..machine.microcontroller import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_real_schedule = __import__("micropython").schedule if ON_MICROPYTHON else None


def schedule(_callback: "Callable[[Any], object]", _argument: object) -> None:
    clock = current().clock
    with unlocked:
        if not clock.schedule(_callback, _argument):
            raise RuntimeError("schedule queue full")
    # On MicroPython, the real scheduler runs our queue at the program's next jump, as on a board. On CPython the
    # callback waits for the next call to the hardware.
    if _real_schedule and not clock.in_callback:
        try:
            _real_schedule(_run_queue, clock)
        except RuntimeError:  # the real queue is full of such requests, and one is enough
            pass


def _run_queue(clock: Clock) -> None:
    try:
        clock.run_queue()
    except Reset:  # the program's next call to the hardware raises it again
        pass
