"""Virtual time, and soft callbacks as MicroPython schedules them."""

import sys

from ._heap import unlocked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MS = 1_000_000  # ns
_QUEUE_DEPTH = 8


class Clock:
    def __init__(self) -> None:
        self.now_ns = 0
        self.ticks_start_ms = 0
        self.callback_errors: list[BaseException] = []
        self.swallows_ctrl_c = True
        self.pace: Callable[[], None] | None = None  # called as time passes in a sleep
        self.on_sleep: Callable[[int], None] | None = None
        self.between_calls: Callable[[], None] | None = None  # may raise: no hardware is in mid-change
        self._alarms: list[tuple[int, Callable[[], None]]] = []
        self._queue: list[tuple[Callable[[Any], object], object]] = []
        self._in_callback = False

    def at(self, due_ns: int, action: "Callable[[], None]") -> None:
        """Something that hardware does by itself, whatever the program is doing."""
        index = len(self._alarms)
        while index and self._alarms[index - 1][0] > due_ns:
            index -= 1
        self._alarms.insert(index, (due_ns, action))

    def schedule(self, callback: "Callable[[Any], object]", argument: object) -> bool:
        if len(self._queue) < _QUEUE_DEPTH:
            self._queue.append((callback, argument))
            return True
        return False

    def spend(self, ns: int) -> None:
        """Time inside one call to the hardware, which no callback interrupts."""
        end = self.now_ns + ns
        while self._alarms and self._alarms[0][0] <= end:
            due, action = self._alarms.pop(0)
            self.now_ns = max(self.now_ns, due)
            action()
        self.now_ns = max(self.now_ns, end)

    def sleep(self, ns: int) -> None:
        end = self.now_ns + ns
        if self.on_sleep:
            self.on_sleep(ns)
        self.run_callbacks()
        while self.now_ns < end:
            with unlocked:
                stop = min(end, self._alarms[0][0]) if self._alarms else end
                self.spend(min(stop - self.now_ns, 20 * MS) if self.pace else stop - self.now_ns)
                if self.pace:
                    self.pace()
            self.run_callbacks()

    def run_callbacks(self) -> None:
        """Run those that wait now. As on a board, none runs inside another, and errors are only printed."""
        if self.between_calls:
            self.between_calls()
        for _ in range(0 if self._in_callback else len(self._queue)):
            with unlocked:
                callback, argument = self._queue.pop(0)
            try:
                self._in_callback = True
                callback(argument)
            except (Exception, KeyboardInterrupt) as error:
                if isinstance(error, KeyboardInterrupt) and not self.swallows_ctrl_c:
                    raise
                with unlocked:
                    self.callback_errors[20:] = []
                    self.callback_errors.append(error)
                    print(traceback_of(error), end="", file=sys.stderr)
            finally:
                self._in_callback = False

    def drop_callbacks(self) -> None:
        self._queue.clear()


def traceback_of(error: BaseException) -> str:
    if sys.implementation.name != "micropython":
        return "".join(__import__("traceback").format_exception(error))
    text = __import__("io").StringIO()
    __import__("sys").print_exception(error, text)
    return text.getvalue()
