"""What moves the effects along: each is a job, and one soft timer wakes when the next job is due.

A function that runs in every tick keeps its locals and stack within 11 words, down to the drivers. MicroPython takes
a larger frame from the heap, and the search for room makes a tick up to three times as dear.
"""

import sys
from time import ticks_add, ticks_diff, ticks_ms, ticks_us

from machine import Timer

from ..core import MORE_STACK, const, late
from ..state.chip import Deadline, deadlines, meet_deadlines
from .alarms import Alarm, Guarded

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Awaitable
    from typing import Any

FRAME_MS = const(20)  # between the levels of a fade
_FRAME_COST_MS = const(3)  # what one of them may take on an RP2040
_STUCK_MS = const(2)  # what a tick leaves the program for a change that is in a deadline's way
_JOBS_PER_MS = const(8)  # how fast set_alarm() looks through them
_LONGEST_MS = const(1000)
_NEVER = const(1 << 29)
_STARVED_TICKS = const(8)  # fewer may have met one deep call of the program's

# A job stays listed while it is idle: a list that shrinks would allocate in a tick.
jobs: "list[Job]" = []
_alarm: Alarm | None = None
_takes_own_timer = True  # until the program chooses one
_alarm_changes = 0
_frame_due: int | None = None
_rest_ms = _rest_until = 0  # after a long tick, the time that belongs to the program
_was_interrupted = False
_starved_ticks = 0


class Job:
    """Something that wants advance() called at a time."""

    due: int | None = None  # in ticks_ms, or None while it is idle
    on_time = False  # whether the eye would notice a delay

    if TYPE_CHECKING:

        def advance(self) -> None:
            """Do the work, and set `due` anew. It may be called early."""

    def poll(self) -> None:
        """As advance(), for the program's own call, which may not come again soon."""
        self.advance()

    def come_back_in(self, ms: int) -> None:
        self.due, self.on_time = ticks_add(ticks_ms(), ms), False

    def enlist(self) -> None:
        """Call this after setting `due` outside advance()."""
        if self not in jobs:
            jobs.append(self)
        start_timer()

    def retire(self) -> None:
        self.due = None
        if self in jobs:
            jobs.remove(self)
        set_alarm()


def take_timer() -> None:
    """Call this before an effect changes anything, since the port may refuse."""
    global _alarm
    if _takes_own_timer and not _alarm:
        _alarm = _alarm_for_this_port(None)


def start_timer() -> None:
    """Have a tick come for the next job or deadline."""
    take_timer()
    if _alarm:
        _alarm.revive()
    set_alarm()


def change_timer(timer: "Timer | None") -> None:
    global _alarm, _takes_own_timer
    old, _alarm, _takes_own_timer = _alarm, None, False
    if old:
        old.release()
    if timer is not None:
        _alarm = _alarm_for_this_port(timer)
        set_alarm()


def next_frame(now: int, elapsed_ms: int) -> int:
    """When the fades next move. They keep the beat of the first, so that one wake serves them all."""
    global _frame_due
    if _frame_due is None or not -FRAME_MS < ticks_diff(_frame_due, now) <= FRAME_MS:
        _frame_due = ticks_add(now, FRAME_MS - elapsed_ms % FRAME_MS)
    elif ticks_diff(_frame_due, now) <= 0:
        _frame_due = ticks_add(_frame_due, FRAME_MS)
    return _frame_due


def set_alarm() -> None:
    """Wake for the job that is due first, or not at all."""
    global _alarm_changes
    while _alarm is not None:
        alarm, seen = _alarm, _alarm_changes
        ms = _ms_to_wake(alarm.grain_ms)
        if seen != _alarm_changes:  # a callback has cut in and set it, from newer facts
            return
        if ms == _NEVER:
            alarm.clear()
        else:  # at least 1 ms, so that the main program has a turn however much the effects ask for
            is_edge = alarm.grain_ms > 0 and ms >= _soonest_ms(True) and not (_rest_ms > 1 and ms <= _rest_ms)
            alarm.set(max(1, min(ms, _LONGEST_MS)), is_edge)
        _alarm_changes = _alarm_changes + 1 & 0xFFFF
        if _alarm_changes == seen + 1 & 0xFFFF:  # or else we may just have undone a callback's setting
            return


def advance_due() -> None:
    if not (deadlines and _deadline_is_stuck() or _rest_ms and _rest_left_ms()):
        began = ticks_ms()
        _advance(True)
        _advance(False)
        if len(jobs) > 1:
            _rest_after(ticks_diff(ticks_ms(), began))
    set_alarm()


def _rest_after(busy_ms: int) -> None:
    """Leave the program nearly as much time as the jobs have just taken, so frames may be dropped."""
    global _rest_ms, _rest_until
    chance = ticks_us() % (busy_ms // 4 * 3 + 1)  # or a fast blink could be in the same phase at every tick
    _rest_ms = busy_ms // 2 + chance + len(jobs) // _JOBS_PER_MS
    _rest_until = ticks_add(ticks_ms(), _rest_ms)


def nap_ms() -> int:
    """How long to sleep before the next advance_due()."""
    return max(1, min(_ms_to_wake(0), FRAME_MS))


def async_nap(asyncio: "Any") -> "Awaitable[None]":
    advance_due()
    # sleep() allocates a float on a board, and CPython has no sleep_ms().
    return asyncio.sleep_ms(nap_ms()) if hasattr(asyncio, "sleep_ms") else asyncio.sleep(nap_ms() / 1000)


def was_interrupted() -> bool:
    """Whether a Ctrl-C has landed in a tick since the last call. MicroPython drops those."""
    global _was_interrupted
    answer, _was_interrupted = _was_interrupted, False
    return answer


def note_starved_tick() -> None:
    """A tick runs on what is left of the stack of whichever thread it cuts into. It will try again."""
    global _starved_ticks
    _starved_ticks += 1
    if _starved_ticks == _STARVED_TICKS:
        remedy = MORE_STACK if sys.platform == "esp32" else "too little stack: nest your program's calls less deeply"
        print("onsemi_led's effects have", remedy)


def reset() -> None:
    """Forget every job and timer, as a reset of the board does."""
    global _alarm, _takes_own_timer, _frame_due, _starved_ticks, _rest_ms
    jobs.clear()
    _alarm, _takes_own_timer, _frame_due, _starved_ticks, _rest_ms = None, True, None, 0, 0


def _tick(_: object) -> None:
    global _was_interrupted
    try:
        if _alarm is not None:
            _alarm.ring(advance_due)
    except KeyboardInterrupt:
        _was_interrupted = True
        set_alarm()
        raise
    except RuntimeError:
        note_starved_tick()


def _advance(on_time: bool) -> None:
    for job in jobs:
        due = job.due
        if due is not None and job.on_time is on_time and ticks_diff(due, ticks_ms()) <= 0:
            if deadlines and _deadline_is_stuck():  # with many lights, a deadline cannot wait for the tick's end
                return
            job.advance()


def _deadline_is_stuck() -> bool:
    """Meet the deadlines. One stays due if the program is in a change of that chip, which must then finish first."""
    meet_deadlines()
    return _ms_to_deadline() == 0


def _ms_to_wake(grain_ms: int) -> int:
    """A fade's frame waits for an edge, if its work would make that late. Only a deadline cuts a rest short."""
    rest_ms = _rest_ms and _rest_left_ms()
    if deadlines and _ms_to_deadline() <= rest_ms:
        return _ms_to_deadline() or _STUCK_MS
    edge_ms, frame_ms = _soonest_ms(True), _soonest_ms(False)
    return max(rest_ms, edge_ms if edge_ms <= frame_ms + _FRAME_COST_MS * (len(jobs) - 1) + grain_ms else frame_ms)


def _rest_left_ms() -> int:
    ms = ticks_diff(_rest_until, ticks_ms())
    return ms if 0 < ms <= _rest_ms else 0  # a days-old end may have wrapped into the future


def _soonest_ms(on_time: bool) -> int:
    soonest = _NEVER
    for job in jobs:
        when = job.due
        if when is not None and job.on_time is on_time:
            when = ticks_diff(when, ticks_ms())
            soonest = min(when, soonest)
    return min(soonest, _ms_to_deadline()) if on_time and deadlines else soonest


def _ms_to_deadline() -> int:
    soonest = _NEVER
    for deadline in deadlines:
        soonest = min(soonest, deadline.ms_left())
    return soonest


def _alarm_for_this_port(timer: Timer | None) -> Alarm:
    """The best alarm that this port allows, on `timer` or on one that programs are least likely to use."""
    version = sys.implementation.version[:2]
    if sys.platform != "esp32":
        return Guarded(timer or Timer(-1), _tick)
    if version >= (1, 29):
        try:
            return Guarded(timer or Timer(-1), _tick)
        except ValueError:  # an early preview, which is as 1.28
            pass
    if version < (1, 26) and "C6" in sys.implementation._machine:  # type: ignore[attr-defined,unused-ignore]
        print("an ESP32-C6's timers need MicroPython 1.26: until you install that, call effects.poll() every 20 ms")
    return (late(beat) if version >= (1, 26) else Alarm)(timer or _last_timer(), _tick)


def _last_timer() -> Timer:
    """Programs count up from 0. Most ESP32s have four, the C3 two and the C2 one."""
    for number in (3, 1):
        try:
            return Timer(number)
        except ValueError:
            pass
    return Timer(0)


def beat() -> type[Alarm]:
    from .beat import Beat

    return Beat


Deadline.on_change = set_alarm
