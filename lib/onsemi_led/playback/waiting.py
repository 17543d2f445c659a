"""Waits for an effect to end, in a sleep or under asyncio.

Both ways move the effects themselves. This module is imported on first use.
"""

from ..core import const
from ..state import in_callback, pause
from .jobs import FRAME_MS, advance_due, ms_to_wake, was_interrupted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Awaitable
    from typing import Any

    from ..state.output import Output


def wait(output: "Output") -> None:
    if output.chip.turns.taken:
        return  # this is a callback that interrupted a change of the chip, so nothing can move until it returns
    if output.top is not None and output.chip.suspended:
        raise RuntimeError("wait() would never return: effects stand still until resume()")
    if output.top is not None and output.player.is_endless() and in_callback():
        raise RuntimeError("wait() in a callback would never return: this effect is endless")
    was_interrupted()  # forget any Ctrl-C from before this call
    while _goes_on(output):
        pause(_nap_ms())
        if was_interrupted():
            raise KeyboardInterrupt
        advance_due()
    _end(output)


async def done(output: "Output") -> None:
    import asyncio

    while _goes_on(output):
        await async_nap(asyncio)
    _end(output)


def async_nap(asyncio: "Any") -> "Awaitable[None]":
    """Move the effects, and return a sleep that lasts until they are due again."""
    advance_due()
    # On a board sleep() would allocate a float, but CPython has no sleep_ms().
    return asyncio.sleep_ms(_nap_ms()) if hasattr(asyncio, "sleep_ms") else asyncio.sleep(_nap_ms() / 1000)


def _nap_ms() -> int:
    return max(1, min(ms_to_wake(0), FRAME_MS))


def _goes_on(output: "Output") -> bool:
    if output.player.error:
        output.player.raise_error()  # an endless effect stays busy through a fault
    return output.is_busy()


def _end(output: "Output") -> None:
    advance_due()  # a chip that dimmed to dark by itself still has to be shut down
    if output.player.error:
        output.player.raise_error()
