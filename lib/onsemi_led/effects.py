"""What moves the effects along: a soft timer that wakes when one is due, or the program's own poll() or run()."""

import time

from .alarms import Alarm, for_this_port
from .chip import in_callback, pause
from .core import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Awaitable
    from typing import Any

    from machine import Timer

FRAME_MS = const(20)  # between the levels of a fade
_FRAME_COST_MS = const(3)  # what one of them may take on an RP2040
_LONGEST_MS = const(1000)

# A job stays listed while it is idle: a list that shrinks would allocate in a tick.
_jobs: "list[Job]" = []
_alarm: Alarm | None = None
_takes_own_timer = True  # until use_timer() is called
_alarm_changes = 0
_frame_due: int | None = None
_interrupt: KeyboardInterrupt | None = None


def use_timer(timer: "Timer | None") -> None:
    """Drive effects with this Timer, or with none: the program then calls poll() or runs run()."""
    global _alarm, _takes_own_timer
    if timer is not None and not (hasattr(timer, "init") and hasattr(timer, "deinit")):
        raise TypeError("timer must be a machine.Timer or None, not %r" % (timer,))
    old, _alarm, _takes_own_timer = _alarm, None, False
    if old:
        old.release()
    if timer is not None:
        _alarm = for_this_port(_tick, timer)
        set_alarm()


def poll() -> None:
    """Bring every running effect up to the present time."""
    for job in _jobs:
        if job.due is not None:
            job.advance()
    set_alarm()


async def run() -> None:
    """An asyncio task that drives the effects for as long as it lives."""
    import asyncio

    while True:
        await _async_nap(asyncio)


# The rest is for the package's own use.


class Job:
    """Something that wants advance() called at a time."""

    due: int | None = None  # in ticks_ms, or None while it is idle
    on_time = False  # whether the eye would notice a delay

    def advance(self) -> None:
        """Do the work, and set `due` anew. It may be called early."""
        raise NotImplementedError

    def is_busy(self) -> bool:
        return self.due is not None

    def come_back_in(self, ms: int) -> None:
        self.due, self.on_time = time.ticks_add(time.ticks_ms(), ms), False

    def enlist(self) -> None:
        """Call this after setting `due` outside advance()."""
        if self not in _jobs:
            _jobs.append(self)
        take_timer()
        if _alarm:
            _alarm.revive()
        set_alarm()

    def retire(self) -> None:
        self.due = None
        if self in _jobs:
            _jobs.remove(self)
        set_alarm()


def take_timer() -> None:
    """Call this before an effect changes anything, since the port may refuse."""
    global _alarm
    if _takes_own_timer and not _alarm:
        _alarm = for_this_port(_tick)


def next_frame(now: int, elapsed_ms: int) -> int:
    """When the fades next move. They keep the beat of the first, so that one wake serves them all."""
    global _frame_due
    if _frame_due is None or not -FRAME_MS < time.ticks_diff(_frame_due, now) <= FRAME_MS:
        _frame_due = time.ticks_add(now, FRAME_MS - elapsed_ms % FRAME_MS)
    elif time.ticks_diff(_frame_due, now) <= 0:
        _frame_due = time.ticks_add(_frame_due, FRAME_MS)
    return _frame_due


def set_alarm() -> None:
    """Wake for the job that is due first, or not at all."""
    global _alarm_changes
    _alarm_changes = _alarm_changes + 1 & 0xFFFF
    seen = None
    while _alarm and seen != _alarm_changes:  # again if a callback cut in, or we might undo its setting
        alarm, seen = _alarm, _alarm_changes
        job = _first_due(alarm.grain_ms)
        if job:
            alarm.set(_ms_until(job, _LONGEST_MS), job.on_time)
        else:
            alarm.clear()


def wait_for(job: Job, is_endless: bool) -> None:
    """Block while a job is busy. This moves the effects itself, since no tick can cut into a callback."""
    global _interrupt
    _interrupt = None
    if is_endless and in_callback():
        raise RuntimeError("wait() in a callback would never return: this effect is endless")
    while job.is_busy():
        _nap()
    _advance_due()


async def until_done(job: Job) -> None:
    import asyncio

    while job.is_busy():
        await _async_nap(asyncio)
    _advance_due()


def reset() -> None:
    """Forget every job and timer, as a reset of the board does."""
    global _alarm, _takes_own_timer, _frame_due
    _jobs.clear()
    _alarm, _takes_own_timer, _frame_due = None, True, None


def _tick(_: object) -> None:
    global _interrupt
    try:
        if _alarm:
            _alarm.ring(_advance_due)
    except KeyboardInterrupt as interrupt:  # MicroPython drops a Ctrl-C that lands in a callback
        _interrupt = interrupt
        set_alarm()
        raise
    except RuntimeError:  # the program has left us too little stack, and the alarm will come again
        pass


def _advance_due() -> None:
    now = time.ticks_ms()
    for on_time in (True, False):
        for job in _jobs:
            due = job.due
            if due is not None and job.on_time is on_time and time.ticks_diff(due, now) <= 0:
                job.advance()
    set_alarm()


def _first_due(grain_ms: int) -> Job | None:
    """The job to wake for. Others wait for one that must be on time, if their work would make it late."""
    now = time.ticks_ms()
    first = punctual = None
    first_ms = punctual_ms = work_ms = 0
    for job in _jobs:
        due = job.due
        if due is None:
            continue
        ms = time.ticks_diff(due, now)
        if job.on_time:
            if punctual is None or ms < punctual_ms:
                punctual, punctual_ms = job, ms
        else:
            work_ms += _FRAME_COST_MS
            if first is None or ms < first_ms:
                first, first_ms = job, ms
    if first is None or (punctual and punctual_ms <= first_ms + work_ms + grain_ms):
        return punctual
    return first


def _ms_until(job: Job | None, longest: int) -> int:
    due = job.due if job else None
    # At least 1, so that the main program has a turn however much the effects ask for.
    return longest if due is None else max(1, min(time.ticks_diff(due, time.ticks_ms()), longest))


def _nap() -> None:
    pause(_ms_until(_first_due(0), FRAME_MS))
    if _interrupt:
        raise _interrupt
    _advance_due()


def _async_nap(asyncio: "Any") -> "Awaitable[None]":
    _advance_due()
    ms = _ms_until(_first_due(0), FRAME_MS)
    # sleep() allocates a float on a board, and CPython has no sleep_ms().
    return asyncio.sleep_ms(ms) if hasattr(asyncio, "sleep_ms") else asyncio.sleep(ms / 1000)
