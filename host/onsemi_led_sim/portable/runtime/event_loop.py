"""Runs asyncio on the simulated clock. wait() serves both interpreters, and patch() is for MicroPython."""

import time

from ..clock import MS
from ..machine.microcontroller import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_IDLE_MS = 20  # how often real streams, such as sockets, are polled
_TURN_MS = 0.05  # a turn of the loop takes time, or sleep(0) would stop the clock


def wait(ms: "float | None") -> None:
    """Let time pass while no task is ready. Return early if a callback runs, since it may have woken a task."""
    clock = current().clock
    if ms == 0:
        clock.poll()
        return
    before = clock.callbacks_run
    ms = _IDLE_MS if ms is None else min(max(ms, _TURN_MS), _IDLE_MS)
    clock.sleep(round(ms * MS), lambda: clock.callbacks_run != before)


def patch() -> None:
    real: Any = time
    core = __import__("asyncio.core").core
    # asyncio's task queue is written in C, and marks a ready task with the real time. The simulated time is kept far
    # ahead of the real one, so that such a task is always due.
    ahead = real.ticks_ms() + (1 << 40)
    wait_io_event = core.IOQueue.wait_io_event

    def wait_for_task(queue: "Any", ms: int) -> None:
        """Replaces asyncio's wait for I/O. With an `ms` of -1 it must not return until a task is ready."""
        waiting = len(queue.map)
        while True:
            if queue.map:
                wait_io_event(queue, 0)  # a ThreadSafeFlag may be set already
            wait(0 if len(queue.map) < waiting else None if ms < 0 else ms)
            if ms >= 0 or core._task_queue.peek():
                return

    core.ticks = lambda: ahead + current().clock.now_ns // MS
    core.IOQueue.wait_io_event = wait_for_task
    core.Loop.default_exception_handler = lambda loop, context: current().clock.swallow(context["exception"])
