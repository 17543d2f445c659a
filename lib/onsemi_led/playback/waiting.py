"""Waiting for an effect, in a sleep or under asyncio. Both move the effects themselves. This loads late."""

from ..core import const
from ..state.chip import in_callback, pause
from .jobs import advance_due, async_nap, nap_ms, was_interrupted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..state.output import Output


def wait(output: "Output") -> None:
    if output.chip.turns.taken:
        return  # this callback has cut into a change of the chip, so nothing moves until it returns
    patterns = [pattern for pattern in (output.top(), output.effect()) if pattern]
    if patterns and output.chip.suspended:
        raise RuntimeError("wait() would never return: effects stand still until resume()")
    if any(pattern.laps is None for pattern in patterns) and in_callback():
        raise RuntimeError("wait() in a callback would never return: this effect is endless")
    was_interrupted()  # an earlier Ctrl-C was not meant for this
    while _goes_on(output):
        pause(nap_ms())
        if was_interrupted():
            raise KeyboardInterrupt
        advance_due()
    _end(output)


async def done(output: "Output") -> None:
    import asyncio

    while _goes_on(output):
        await async_nap(asyncio)
    _end(output)


def _goes_on(output: "Output") -> bool:
    if output.player is not None:
        output.player.raise_error()  # an endless effect stays busy through a fault
    return output.is_busy()


def _end(output: "Output") -> None:
    advance_due()  # a ramp that ended dark still has its chip to shut down
    if output.player is not None:
        output.player.raise_error()
