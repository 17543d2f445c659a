"""Wakes the effects when they are due. Each playing light is a *job*, and one soft timer serves all the jobs.

Each run of that timer's callback is a *tick*. A job is due either for an *edge*, such as a blink's switch from on to
off, or for a *frame*, which is the next level of a fade. The eye notices a late edge, so edges go first.
Before both, a tick meets any *deadline*, which is a chip's own work that must not be late: see state/deadline.py.

Keep the locals and the stack of any function that runs in every tick within 11 words, down to the drivers.
MicroPython takes the memory for a larger call from the heap, which can make a tick three times as slow.
"""

import sys

from ..core import MORE_STACK, const, late
from ..drivers import machine, ticks_add, ticks_diff, ticks_ms
from ..state import deadline_watchers, deadlines, meet_deadlines
from . import Alarm, Guarded

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Timer

FRAME_MS = const(20)  # the time between two frames of a fade
_FRAME_COST_MS = const(3)  # how long one frame may take on an RP2040
# If a deadline is due while the program is changing that chip, the next tick comes after this time.
_STUCK_MS = const(2)
_JOBS_PER_MS = const(8)  # set_alarm() takes about 1 ms to look through this many jobs
_LONGEST_MS = const(1000)
_NEVER = const(1 << 29)
# Warn after this many ticks have run out of stack. Fewer may all be due to one deeply nested call.
_STARVED_TICKS = const(8)

jobs: "list[Job]" = []  # an idle job stays in the list, since making a list shorter can allocate
_alarm: Alarm | None = None
_takes_own_timer = True  # true until the program calls effects.use_timer()
_alarm_changes = 0
_frame_due: int | None = None
_rest_ms = _rest_until = 0  # a *rest* is a time after a long tick in which no job runs, so that the main program can
_was_interrupted = False
_starved_ticks = 0


class Job:
    """Something that wants its advance() to be called at a set time."""

    due: int | None = None  # in ticks_ms, or None while the job is idle
    on_time = False  # true if it is due for an edge, and false for a frame

    if TYPE_CHECKING:

        def advance(self) -> None:
            """Do the work, and set `due` again. This may be called early. Player.advance() is the usual one."""

    def poll(self) -> None:
        """Called by effects.poll() in place of advance(). The next call may not come soon."""
        self.advance()

    def come_back_in(self, ms: int) -> None:
        self.due, self.on_time = ticks_add(ticks_ms(), ms), False

    def enlist(self) -> None:
        """Have the timer wake this job. Call it after you set `due`, except inside advance()."""
        if self not in jobs:
            jobs.append(self)
        start_timer()

    def retire(self) -> None:
        self.due = None
        if self in jobs:
            jobs.remove(self)
        set_alarm()


def take_timer() -> None:
    """Get a timer from the port. That can fail, so call this before an effect changes anything."""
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
    """The time of the next frame. All fades use the same times, so that one tick serves them all."""
    global _frame_due
    if _frame_due is None or not -FRAME_MS < ticks_diff(_frame_due, now) <= FRAME_MS:
        _frame_due = ticks_add(now, FRAME_MS - elapsed_ms % FRAME_MS)
    elif ticks_diff(_frame_due, now) <= 0:
        _frame_due = ticks_add(_frame_due, FRAME_MS)
    return _frame_due


def set_alarm() -> None:
    """Set the timer for whatever is due first, or stop it if nothing is."""
    global _alarm_changes
    while _alarm is not None:
        alarm, seen = _alarm, _alarm_changes
        ms = ms_to_wake(alarm.grain_ms)
        if seen != _alarm_changes:  # a callback has set the timer meanwhile, so `ms` is out of date
            return
        if ms == _NEVER:
            alarm.clear()
        else:  # wait at least 1 ms, so that the main program runs however busy the effects are
            is_edge = alarm.grain_ms > 0 and ms >= _soonest_ms(True) and not (_rest_ms > 1 and ms <= _rest_ms)
            alarm.set(1 if ms < 1 else _LONGEST_MS if ms > _LONGEST_MS else ms, is_edge)
        _alarm_changes = _alarm_changes + 1 & 0xFFFF
        # If a callback has also set the timer meanwhile, we may have undone its setting, so go round again.
        if _alarm_changes == seen + 1 & 0xFFFF:
            return


def advance_due() -> None:
    """The work of one tick: meet the deadlines, advance the jobs that are due, and set the timer again."""
    if (deadlines and _deadline_is_stuck()) or (_rest_ms and _rest_left_ms()):
        pass
    elif len(jobs) == 1:  # a lone job needs no order and no rest, and most programs have just one
        job = jobs[0]
        due = job.due
        if due is not None and ticks_diff(due, ticks_ms()) <= 0:
            job.advance()
    else:
        began = ticks_ms()
        _advance(True)
        _advance(False)
        _rest_after(ticks_diff(ticks_ms(), began))
    set_alarm()


def ms_to_wake(grain_ms: int) -> int:
    """The time until the next tick. A frame waits for an edge if the frame's work would make that edge late."""
    rest_ms = _rest_ms and _rest_left_ms()
    if deadlines:
        if _ms_to_deadline() <= rest_ms:  # only a deadline cuts a rest short
            return _ms_to_deadline() or _STUCK_MS
    elif len(jobs) == 1 and jobs[0].due is not None:
        return ticks_diff(jobs[0].due, ticks_ms())
    edge_ms, frame_ms = _soonest_ms(True), _soonest_ms(False)
    return max(rest_ms, edge_ms if edge_ms <= frame_ms + _FRAME_COST_MS * (len(jobs) - 1) + grain_ms else frame_ms)


def was_interrupted() -> bool:
    """Whether a Ctrl-C has come during a tick since the last call. MicroPython does not pass those on."""
    global _was_interrupted
    answer, _was_interrupted = _was_interrupted, False
    return answer


def note_starved_tick() -> None:
    """Count a tick that ran out of stack. A tick has only the stack that the code which it interrupts has left."""
    global _starved_ticks
    _starved_ticks += 1
    if _starved_ticks == _STARVED_TICKS:
        remedy = MORE_STACK if sys.platform == "esp32" else "too little stack: nest your program's calls less deeply"
        print("onsemi_led's effects have", remedy)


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
    """Advance the jobs that are due for an edge, or else those that are due for a frame."""
    for job in jobs:
        due = job.due
        if due is not None and job.on_time is on_time and ticks_diff(due, ticks_ms()) <= 0:
            if deadlines and _deadline_is_stuck():  # with many lights, a deadline cannot wait for the tick's end
                return
            job.advance()


def _deadline_is_stuck() -> bool:
    """Meet the deadlines. One stays due if the program is changing that chip, and the program must then run first."""
    meet_deadlines()
    return _ms_to_deadline() == 0


def _rest_after(busy_ms: int) -> None:
    """Leave the program three quarters as much time as the jobs have just taken, even if that drops some frames."""
    global _rest_ms, _rest_until
    # A tick that took longer than this was most likely held up by one of the program's callbacks.
    busy_ms = min(busy_ms, len(jobs) * FRAME_MS)
    _rest_ms = busy_ms * 3 // 4 + len(jobs) // _JOBS_PER_MS
    _rest_until = ticks_add(ticks_ms(), _rest_ms)


def _rest_left_ms() -> int:
    ms = ticks_diff(_rest_until, ticks_ms())
    return ms if 0 < ms <= _rest_ms else 0  # ticks_ms wraps, so a time that is days old can look like the future


def _soonest_ms(on_time: bool) -> int:
    """The time until the next edge or deadline, or else until the next frame."""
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


def _alarm_for_this_port(timer: "Timer | None") -> Alarm:
    """The best kind of alarm that this port allows, on the program's `timer` or else on one of our choice."""
    version = sys.implementation.version[:2]
    if sys.platform != "esp32":
        return Guarded(timer or machine.Timer(-1), _tick)
    if version >= (1, 29):
        try:
            return Guarded(timer or machine.Timer(-1), _tick)
        except ValueError:  # an early preview of 1.29 has no Timer(-1), and behaves as 1.28 does
            pass
    if version < (1, 26) and "C6" in sys.implementation._machine:  # type: ignore[attr-defined,unused-ignore]
        print("an ESP32-C6's timers need MicroPython 1.26: install that, or call effects.poll() every 20 ms")
    return (late(beat) if version >= (1, 26) else Alarm)(timer or _last_timer(), _tick)


def _last_timer() -> "Timer":
    """Programs number their timers from 0, so take the last. Most ESP32s have four, the C3 and C6 two, the C2 one."""
    for number in (3, 1):
        try:
            return machine.Timer(number)
        except ValueError:
            pass
    return machine.Timer(0)


def beat() -> type[Alarm]:
    from .beat import Beat

    return Beat


deadline_watchers.append(set_alarm)
