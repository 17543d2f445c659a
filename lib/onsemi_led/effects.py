"""Chooses what drives the effects: a timer, poll() or an asyncio task.

Importing this module also loads all the code that effects need, so that no later effect has to wait for an import.
"""

import sys

from .core import const, load_early
from .lights.light import effect_loaders
from .playback.jobs import beat, change_timer, jobs, set_alarm
from .playback.waiting import async_nap
from .state import meet_deadlines

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Timer


def use_timer(timer: "Timer | None") -> None:
    """Drive the effects from this Timer. With None they use no timer, and the program calls poll() or runs run()."""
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
    """An asyncio task that drives the effects for as long as it lives."""
    import asyncio

    while True:
        await async_nap(asyncio)


if sys.platform == "esp32" and (1, 26) <= sys.implementation.version[:2] < (1, 29):
    effect_loaders.append(beat)
load_early(effect_loaders)
