"""Waiting for an effect to end, with or without a timer."""

import onsemi_led.effects as effects

from ._pause import pause
from .core import schedule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .light import Light

_STARVED_TICKS = 10


def wait(light: "Light") -> None:
    if light._chip.changing:
        return  # this callback has cut into a change of the chip, so nothing moves until it returns
    effects._interrupt = None
    missed = 0
    while light.busy:
        ticks = effects._ticks
        if not effects._ticking and not missed:
            try:  # a tick of our own, which will run only if this is the main program
                schedule(effects._tick, None)
            except RuntimeError:  # the queue is full
                pass
        pause(effects._TICK_MS)
        if effects._interrupt:
            raise effects._interrupt
        missed = missed + 1 if ticks == effects._ticks else 0
        if missed:  # this is a callback, which no other can interrupt
            if missed > _STARVED_TICKS and light._effect and not light._effect.laps:
                raise RuntimeError("wait() in a callback would never return: this effect is endless")
            effects.poll()
    _report(light)


async def done(light: "Light") -> None:
    while light.busy:
        await effects._nap()
        if not effects._ticking:
            effects.poll()
    _report(light)


def _report(light: "Light") -> None:
    effects.poll()  # a ramp that ended dark still has its chip to shut down
    error = light._error
    if error:
        light._error = None
        raise error
