"""Runs asyncio on the virtual clock."""

import asyncio
import time

from ..clock import MS, SECOND
from ..machine.microcontroller import current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_IDLE_MS = 20  # with nothing due, a timer's callback may still wake a task


def patch_micropython() -> None:
    real: Any = time
    core = __import__("asyncio.core").core
    # Its task queue is in C and stamps a ready task with the real time, so ours stays far ahead of that.
    ahead = real.ticks_ms() + (1 << 40)
    wait_io_event = core.IOQueue.wait_io_event

    def wait(queue: "Any", ms: int) -> None:
        _wait(ms if 0 <= ms < _IDLE_MS else _IDLE_MS)
        if queue.map:
            wait_io_event(queue, 0)

    core.ticks = lambda: ahead + current().clock.now_ns // MS
    core.IOQueue.wait_io_event = wait


def cpython_patches() -> "list[tuple[object, str, object]]":
    import selectors

    class Selector(selectors.SelectSelector):
        def select(self, timeout: "float | None" = None) -> "Any":
            _wait(_IDLE_MS if timeout is None else min(timeout * 1000, _IDLE_MS))
            return super().select(0)

    class Loop(asyncio.SelectorEventLoop):
        def time(self) -> float:
            return current().clock.now_ns / SECOND

    return [
        (asyncio.events, "new_event_loop", lambda: Loop(Selector())),
        (asyncio, "sleep_ms", lambda ms: asyncio.sleep(ms / 1000)),
    ]


def _wait(ms: float) -> None:
    current().clock.sleep(round((ms + 0.01) * MS))  # a turn of the loop takes time, or sleep(0) would stop the clock
