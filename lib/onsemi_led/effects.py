"""The program's say in what moves the effects along. Importing this also loads all that effects need."""

import sys

from .core import const, early
from .lights.light import effect_parts
from .playback.jobs import async_nap, beat, change_timer, jobs, set_alarm
from .state.chip import meet_deadlines

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Timer


def use_timer(timer: "Timer | None") -> None:
    """Move effects along with this Timer, or with none: the program then calls poll() or runs run()."""
    if timer is not None and not (hasattr(timer, "init") and hasattr(timer, "deinit")):
        raise TypeError("timer must be a machine.Timer or None, not %r" % (timer,))
    change_timer(timer)


def poll() -> None:
    """Bring every running effect up to the present time."""
    meet_deadlines()
    for job in jobs:
        if job.due is not None:
            job.poll()
    set_alarm()


async def run() -> None:
    """An asyncio task that moves the effects along for as long as it lives."""
    import asyncio

    while True:
        await async_nap(asyncio)


def load_parts() -> None:
    """For the package's own use: load what the effects of the lights that are imported so far need."""
    for load in effect_parts:
        early(load)
    if sys.platform == "esp32" and sys.implementation.version[:2] >= (1, 26):
        early(beat)


load_parts()
