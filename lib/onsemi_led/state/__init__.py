"""What each light was asked for, and what each chip was sent. This file keeps two changes of a chip apart.

A callback can start at any point of the main program, even in the middle of a call that is changing a chip. So each
such call, or *change*, first takes the chip's *turn*. If a callback finds the turn taken, its call is queued.
A *deadline* is work on a chip that must be done at a set time, even if the program is sleeping: see deadline.py.
"""

import sys

from micropython import schedule

from ..core import QUEUE_PASSES, const
from ..drivers import sleep_ms, sleep_us, ticks_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from .deadline import Deadline
    from .output import Output

    AnOutput = TypeVar("AnOutput", bound=Output)
    Value = TypeVar("Value")

OFF_TRIES = const(3)  # how often a frame that switches a light off is tried
_MOST_WAITING = const(32)

deadlines: "list[Deadline]" = []  # the deadlines that are armed
deadline_watchers: "list[Callable[[], None]]" = []  # each is called when a deadline moves
_probe_is_queued = False


class Turns:
    """Lets one change run at a time. A lock would hang: the main program cannot go on until a callback returns."""

    def __init__(self) -> None:
        self.taken = False
        self.waiting: list[tuple] = []  # the queued calls
        self._has_dropped = False

    def take(self) -> None:
        """Take the turn, which must be free. Calls that are still queued are older, so they run first."""
        self.taken = True
        if self.waiting:
            self._run_waiting()

    def release(self) -> None:
        """Free the turn, and run the calls that were queued meanwhile."""
        self.taken = False
        if self.waiting:
            self._run_waiting()
        if deadlines:  # a program that keeps changing a chip could have the turn whenever the timer fires
            meet_deadlines()

    def wait(self, nap_ms: "Callable[[], int]") -> None:
        """Sleep in the middle of a change. The turn is free meanwhile, so that a callback's call acts at once.

        nap_ms() says how long to sleep before it is asked again. It returns 0 to end the wait.
        """
        try:
            self.release()
            ms = nap_ms()
            while ms:
                pause(ms)
                ms = nap_ms()
        finally:
            self.taken = True

    def run(self, function: "Callable[[Value], None]", argument: "Value") -> None:
        """Call the function with the turn, which must be free. Unlike Chip.change(), this sends nothing itself."""
        try:
            self.taken = True
            function(argument)
        finally:
            self.taken = False
            if self.waiting:
                self._run_waiting()

    def queue(self, function: "Callable[[AnOutput, Value], None]", output: "AnOutput", value: "Value") -> None:
        """Keep a call until the turn is free. In a full queue it replaces an older call that sets the same things."""
        if len(self.waiting) >= _MOST_WAITING:  # a second core can call faster than we run, and would fill the heap
            for index, call in enumerate(self.waiting):
                if call[0] != function or call[1] is not output:
                    continue
                # Limits come as a dict, and off() as False. Each gives way only to its like.
                if set(call[2]) == set(value) if isinstance(value, dict) else call[2] is not False or value is False:
                    del self.waiting[index]
                    break
            if not self._has_dropped:
                self._has_dropped = True
                print(output.name, "skips calls that come too fast. With two cores, call it from the main core only")
        self.waiting.append((function, output, value))

    def _run_waiting(self) -> None:
        was_taken = self.taken
        failure = None
        while self.waiting:
            try:
                self.taken = True
                if self.waiting:  # a callback may have emptied the queue since the test above
                    function, output, value = self.waiting.pop(0)
                    try:
                        if not output.closed:
                            function(output, value)
                    finally:  # even if this call was refused, an earlier change may still have frames to send
                        output.chip.flush(1 if output.asked else OFF_TRIES)
            except (ValueError, TypeError) as refusal:  # the callback has returned, so there is nobody to raise it to
                print("Refused in a callback:", refusal)
            except BaseException as error:  # the calls behind this one must still run, since one may be off()
                failure = failure or error
            finally:
                self.taken = was_taken
        if failure:
            raise failure


def meet_deadlines() -> None:
    """Do the work of each deadline that has passed."""
    for deadline in deadlines:
        deadline.meet()


def pause(ms: int) -> None:
    """Sleep for `ms`, and meet any deadline meanwhile. The timer cannot do that while a callback runs."""
    while ms > 0 and deadlines:
        meet_deadlines()
        _sleep(1)
        ms -= 1
    _sleep(ms)


def _sleep(ms: int) -> None:
    if sys.platform == "esp32" and in_callback():
        sleep_us(1000 * ms)  # sleep_ms() would switch to another thread, and MicroPython would never switch back
    else:
        sleep_ms(ms)


def in_callback() -> bool:
    """Whether the caller is running inside a callback.

    MicroPython never starts one callback inside another. So this schedules a small one, and sees whether it runs.
    It never has more than one in MicroPython's queue, which has only eight places for the whole program.
    """
    global _probe_is_queued
    asked = _probe_is_queued
    for _ in range(QUEUE_PASSES):
        if not _probe_is_queued:
            if asked:
                return False
            try:
                asked = _probe_is_queued = True
                schedule(_probe_has_run, None)
            except RuntimeError:  # the queue is full
                asked = _probe_is_queued = False
        ticks_us()
    return True


def _probe_has_run(_: None) -> None:
    global _probe_is_queued
    _probe_is_queued = False
