"""The one way in which a chip's state changes: record what is wanted, then send the difference."""

import sys
import time

from micropython import schedule

from ..core import QUEUE_TURNS, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol, TypeVar

    from ..drivers import Driver

    class User(Protocol):
        """What a chip knows of each light on it, which is an Output in output.py."""

        name: str
        closed: bool
        limits: Any
        player: Any

        @property
        def chip(self) -> "Chip": ...
        def is_dark(self) -> bool: ...
        def switch(self, on: bool) -> None: ...
        def close(self) -> None: ...

    U = TypeVar("U", bound=User)
    V = TypeVar("V")

DARK = const(0)
ALL_BITS = const(-1)
UNFINISHED = const(-2)  # as a chip's state: it needs another send() when its hold has ended
_OFF_TRIES = const(3)
_MOST_WAITING = const(32)
_LONGEST_RETRY_MS = const(100)

chips: "list[Chip]" = []  # all that have been built, and not replaced
deadlines: "list[Deadline]" = []  # those that are armed
_probe_is_queued = False


class Turns:
    """Lets one change run at a time. A lock would hang: the main program cannot go on until a callback returns."""

    def __init__(self) -> None:
        self.taken = False
        self.waiting: list[tuple] = []  # the calls that callbacks made in mid-change
        self._has_dropped = False

    def queue(self, function: "Callable[[U, V], None]", user: "U", value: "V") -> None:
        """A second core can call faster than we run, and would fill the heap. So a call may replace an older one."""
        if len(self.waiting) >= _MOST_WAITING:
            for index, call in enumerate(self.waiting):
                if call[0] == function and call[1] is user:
                    del self.waiting[index]
                    break
            if not self._has_dropped:
                self._has_dropped = True
                print(user.name, "skips calls that come too fast in mid-change: call lights from the main core only")
        self.waiting.append((function, user, value))

    def run(self, function: "Callable[[V], None]", job: "V") -> None:
        """For a tick that has found the turn free. The function sends, and nothing waits."""
        try:
            self.taken = True
            function(job)
        finally:
            self.taken = False
            if self.waiting:
                self.run_waiting()

    def lend(self) -> None:
        """For a change that waits: let other changes run, until it sets `taken` again."""
        self.taken = False
        self.run_waiting()

    def run_waiting(self) -> None:
        was_taken = self.taken
        failure = None
        while self.waiting:
            try:
                self.taken = True
                if self.waiting:  # a callback may have emptied it since the test above
                    function, user, value = self.waiting.pop(0)
                    try:
                        if not user.closed:
                            function(user, value)
                    finally:  # after a refusal too: the change before it may have left its frames to this one
                        user.chip.flush(_OFF_TRIES if user.is_dark() else 1)
            except (ValueError, TypeError) as refusal:  # its caller has returned, so report it as a callback's error is
                print("Refused in a callback:", refusal)
            except BaseException as error:  # the calls behind it must still run: one may be off()
                failure = failure or error
            finally:
                self.taken = was_taken
        if failure:
            raise failure


class Deadline:
    """Work on a chip that must be done at a set time. It is tried again and again, until its owner disarms it.

    Each pause(), each change and each tick does the work of any deadline that has passed.
    """

    on_change: "Callable[[], None] | None" = None  # sets the timer anew, in a program that has one

    def __init__(self, chip: "Chip", work: "Callable[[], None]") -> None:
        self.chip = chip
        self._work = work

    def arm(self, ms: int) -> None:
        self._since_us, self._ms = time.ticks_us(), ms
        self._first_failure: int | None = None
        if self not in deadlines:
            deadlines.append(self)

    def disarm(self) -> None:
        if self in deadlines:
            deadlines.remove(self)
            self.move(0)

    def move(self, ms: int) -> None:
        """Have the deadline pass `ms` after it was armed."""
        self._ms = ms
        if Deadline.on_change is not None:
            Deadline.on_change()

    def retry(self) -> None:
        """Plan the next try. The longer the work has been failing, the longer that waits."""
        now = time.ticks_ms()
        if self._first_failure is None:
            self._first_failure = now
        self._since_us = time.ticks_us()
        self.move(min(abs(time.ticks_diff(now, self._first_failure)) // 8 + 1, _LONGEST_RETRY_MS))

    def ms_left(self) -> int:
        passed_ms = time.ticks_diff(time.ticks_us(), self._since_us) // 1000  # under 0 once ticks_us has wrapped
        return self._ms - passed_ms if 0 <= passed_ms < self._ms else 0

    def work_if_due(self) -> None:
        if not self.ms_left():  # a callback may have armed it again since the caller looked
            self._work()


def meet_deadlines(own_turns: Turns | None = None) -> None:
    """Do the work that is due. Inside a change, `own_turns` is the turn that the caller has."""
    for deadline in deadlines:
        turns = deadline.chip.turns
        try:
            if turns is own_turns:
                deadline.work_if_due()
            elif not (turns.taken or deadline.ms_left()):
                turns.run(Deadline.work_if_due, deadline)
        except Exception:  # the deadline is still armed, and the error belongs to the call that armed it
            pass


class Chip:
    """A chip's whole state is one integer, which is DARK at rest. A subclass supplies send(), through `driver`."""

    driver: "Driver"
    ramps = False  # a hold is then the chip's own ramp, which counts as an effect

    def __init__(self, own: tuple, shared: tuple = ()) -> None:
        """Take the pins or the address in `own` from any older chip. Chips with something `shared` take turns."""
        self.own = own
        self.shared = shared
        self.users: list[User] = []
        self.turns = Turns()
        self.wanted = DARK
        self.sent: int | None = None  # unknown: at first, and after a bus fault or Ctrl-C
        self.allowed = ALL_BITS  # those of `wanted` that reach the chip
        self.suspended = self.parked = False
        for other in chips[:]:
            if _overlap(own + shared, other.own) or _overlap(own, other.shared):
                self._replace(other)
            elif _overlap(shared, other.shared):
                self.turns = other.turns
            if not other.open_user() and not other.driver.held_ms() and other in chips:
                chips.remove(other)

    if TYPE_CHECKING:

        def send(self, sent: int | None, wanted: int) -> int | None:
            """Take the chip from `sent` to `wanted`, and return the state that it is left in. A tick must not wait."""

    def succeed(self, old: "Chip") -> None:
        """Learn what is needed from an earlier driver of the same chip."""

    def settle(self) -> None:
        """Finish what a change has left for later."""

    def park(self) -> None:
        """Put a dark chip's pins in a state that lasts without a clock. A subclass does that first."""
        self.parked = True

    def stay_lit(self) -> None:
        """Do what else a chip needs to keep its level through a sleep."""

    def unpark(self) -> None:
        """Undo park(), as far as send() does not."""

    def change(self, function: "Callable[[U, V], None]", user: "U", value: "V") -> None:
        """Run function(user, value), which sets `wanted`, and send the result. In mid-change, queue it."""
        turns = self.turns
        if user.closed:
            raise RuntimeError(user.name + " is closed, by deinit() or by a newer driver of that chip")
        if turns.taken:
            turns.queue(function, user, value)
            return
        try:
            turns.taken = True
            if turns.waiting:
                turns.run_waiting()
            function(user, value)
            try:
                while not self.send_some():
                    pause(self.driver.held_ms())
            except OSError as error:
                if not user.is_dark():
                    raise self.driver.explained(error)  # noqa: B904 - MicroPython warns at "from"
                self.flush(_OFF_TRIES - 1)
        finally:
            turns.taken = False
            if turns.waiting:
                turns.run_waiting()
            if deadlines:  # a program that keeps changing a chip could have its turn at every tick
                meet_deadlines()

    # flush(), send_some(), forget() and rest() are for use inside a change.

    def flush(self, tries: int = 1) -> None:
        """Send what is wanted now."""
        for tries_left in range(tries - 1, -1, -1):
            try:
                while not self.send_some():
                    pause(self.driver.held_ms())
                return
            except OSError as error:
                if not tries_left:
                    raise self.driver.explained(error)  # noqa: B904 - MicroPython warns at "from"

    def send_some(self) -> bool:
        """Send what can go without a wait, and return whether that was all."""
        sent, wanted = self.sent, self.wanted & self.allowed
        if sent != wanted:
            self.sent = None  # and so it stays, if send() is cut short
            self.sent = self.send(sent, wanted)
        return self.sent != UNFINISHED

    def forget(self) -> None:
        """Have everything sent again."""
        if not self.parked:
            self.sent = None

    def open_user(self) -> "User | None":
        """One that a change of the whole chip can be made through, if any is left."""
        for user in self.users:
            if not user.closed:
                return user
        return None

    def start(self, *users: "User") -> None:
        """Make a new chip dark. One that does not answer is given up, so that suspend() does not trip over it."""
        self.users.extend(users)
        chips.append(self)
        try:
            self.off()
        except OSError:
            self.abandon()
            raise

    def off(self, resend: bool = False) -> None:
        """Switch all its lights off. With `resend`, even if they seem to be."""
        self.change(_darken_anew if resend else _darken, self.open_user() or self.users[0], self.users)

    def close(self, users: "list[User]") -> None:
        """Make these users dark and close them. If that fails they stay open, so that the caller can try again."""
        for user in users:
            if not user.closed:
                return self.change(_close, user, users)

    def rest(self) -> None:
        """Send all that is left to send, so that the clocks can stop."""
        self.flush(_OFF_TRIES)
        self.settle()

    def _replace(self, old: "Chip") -> None:
        if old.turns.taken:
            raise RuntimeError("a callback cannot build a driver for a chip that the main program is changing")
        try:
            old.close(old.users)
        except OSError:  # the new driver will report a chip that does not answer
            old.abandon()
        self.succeed(old)
        chips.remove(old)

    def abandon(self) -> None:
        """Close its lights without sending anything."""
        for user in self.users:
            user.close()


def _overlap(some: tuple, others: tuple) -> bool:
    return any(each in others for each in some)


def _darken(_: "User", users: "list[User]") -> None:
    for user in users:
        user.switch(False)


def _darken_anew(user: "User", users: "list[User]") -> None:
    user.chip.forget()
    _darken(user, users)


def _close(user: "User", users: "list[User]") -> None:
    chip = user.chip
    _darken(user, users)
    if users is chip.users:
        chip.rest()
        chip.park()
    else:
        chip.flush(_OFF_TRIES)
    for each in users:
        each.close()


def pause(ms: int, own_turns: Turns | None = None) -> None:
    """Sleep for `ms`, and meet any deadline meanwhile. The timer cannot do that while a callback runs."""
    while ms > 0 and deadlines:
        meet_deadlines(own_turns)
        _sleep(1)
        ms -= 1
    _sleep(ms)


def _sleep(ms: int) -> None:
    if sys.platform == "esp32" and in_callback():
        time.sleep_us(1000 * ms)  # sleep_ms() would let another thread run, and none gives way to a callback
    else:
        time.sleep_ms(ms)


def in_callback() -> bool:
    """Callbacks never run inside one another, so schedule one and see. One is enough: the queue is the user's."""
    global _probe_is_queued
    asked = _probe_is_queued
    for _ in range(QUEUE_TURNS):
        if not _probe_is_queued:
            if asked:
                return False
            try:
                asked = _probe_is_queued = True
                schedule(_probe_has_run, None)
            except RuntimeError:  # the queue is full
                asked = _probe_is_queued = False
        time.ticks_us()
    return True


def _probe_has_run(_: None) -> None:
    global _probe_is_queued
    _probe_is_queued = False


def reset() -> None:
    """Forget every chip, as a reset of the board does."""
    chips.clear()
    deadlines.clear()
    _probe_has_run(None)
