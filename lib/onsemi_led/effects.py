"""What moves the effects along: one soft timer, or the program's own poll() or run()."""

import sys

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TICK_MS = 20

# Each has a light, advance() and end(). One that ends leaves None, for the next to reuse:
# a list that shrinks would allocate, and would move under a loop that a callback has cut into.
_jobs: "list[Any]" = []
_timer: "Any" = None
_own_timer = True  # until use_timer() is called
_ticking = False
_ticks = 0
_interrupt: KeyboardInterrupt | None = None


def use_timer(timer: "machine.Timer | None") -> None:
    """Drive effects with this Timer, or with none: the program then calls poll() or runs run()."""
    global _timer, _own_timer, _ticking
    if timer is not None and not (hasattr(timer, "init") and hasattr(timer, "deinit")):
        raise TypeError("timer must be a machine.Timer or None, not %r" % (timer,))
    if _ticking:
        _timer.deinit()
    _timer = timer
    _own_timer = _ticking = False
    _match_timer()


def poll() -> None:
    """Bring every running effect up to the present time."""
    for job in _jobs:
        if not job:
            continue
        light = job.light
        chip = light._chip
        if chip.changing or (chip.held and chip.held_ms()):
            continue
        try:
            chip.change(_advance, light, job)
        except Exception as error:
            job.end()
            light._error = error


async def run() -> None:
    """A task that drives the effects for as long as it lives."""
    while True:
        poll()
        await _nap()


def _advance(light: object, job: "Any") -> None:
    job.advance()


def _add(job: "Any") -> None:
    try:
        _jobs[_jobs.index(None)] = job
    except ValueError:
        _jobs.append(job)
    _match_timer()


def _remove(job: "Any") -> None:
    try:
        _jobs[_jobs.index(job)] = None
    except ValueError:  # it has ended already
        return
    _match_timer()


def _match_timer() -> None:
    """Run the timer only while there are jobs. A loop, since a callback may add or end one meanwhile."""
    global _timer, _ticking
    if _own_timer and _timer is None:
        _timer = _spare_timer()
    while _timer is not None and _ticking != any(_jobs):
        if _ticking:
            _timer.deinit()
            _ticking = False
        else:
            _timer.init(mode=machine.Timer.PERIODIC, period=_TICK_MS, callback=_tick)
            _ticking = True


def _spare_timer() -> "machine.Timer":
    if sys.platform != "esp32":
        return machine.Timer(-1)
    try:  # the last one, since programs count up from 0
        return machine.Timer(3)
    except ValueError:  # the C3 has two
        return machine.Timer(1)


def _tick(_: object) -> None:
    global _ticks, _interrupt
    try:
        _ticks = _ticks + 1 & 0xFFFF
        poll()
        _match_timer()  # Ctrl-C may have cut the last job's end short
    except KeyboardInterrupt as interrupt:  # MicroPython drops a Ctrl-C that lands in a callback
        _interrupt = interrupt
        raise


def _nap() -> "Any":
    asyncio = sys.modules.get("asyncio") or __import__("asyncio")
    # sleep() allocates a float on a board, and CPython has no sleep_ms().
    return asyncio.sleep_ms(_TICK_MS) if hasattr(asyncio, "sleep_ms") else asyncio.sleep(_TICK_MS / 1000)
