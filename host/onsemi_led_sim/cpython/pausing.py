"""Lets a test run an endless program for a while, pause it, and run it further."""

import ctypes
import threading
import time
from collections.abc import Callable

from ..portable.bench import Bench
from ..portable.program.life import Deadline
from ..portable.wifi.stack import current_stack

# How long a program may run before it counts as stuck. Only processor time and waits for a socket are counted, so that
# a busy machine or a debugger causes no timeout.
PATIENCE_SECONDS = 20.0


class _Stopped(BaseException):
    pass


class PausingProgram:
    """Runs a program in a thread of its own. That thread and the test's take turns, and never run at the same time."""

    def __init__(self, bench: Bench, function: Callable[[], None]) -> None:
        self._bench = bench
        self._function = function
        self._deadline: Deadline | None = None
        self._error: BaseException | None = None
        self._stopping = False
        self.ended = False
        self._programs_turn, self._tests_turn = threading.Semaphore(0), threading.Semaphore(0)
        self._thread = threading.Thread(target=self._run, name="main.py", daemon=True)
        self._thread.start()

    def run_until(self, due_ns: int | None) -> None:
        """Run the program until the board's time is `due_ns`, or until it ends.

        If it raises, that error is raised here.
        """
        clock = self._bench.clock
        self._deadline = None if due_ns is None else Deadline(self._bench, due_ns)
        self._bench.mcu.run_is_limited = due_ns is not None
        clock.between_calls = self._pause_if_due
        self._programs_turn.release()
        try:
            self._await_turn()
        except BaseException:
            self._abort()
            raise
        finally:
            clock.between_calls = None
            self._bench.mcu.run_is_limited = False
            if self._deadline:
                self._deadline.cancel()
        error, self._error = self._error, None
        if error:
            raise error

    def stop(self) -> None:
        """End the paused program, as a reset does. It reaches no hardware as it unwinds."""
        if not self.ended:
            clock = self._bench.clock
            halted, clock.halted = clock.halted, self._raise_stopped
            self._stopping = True
            self._programs_turn.release()
            self._thread.join(PATIENCE_SECONDS)
            clock.halted = halted
            self.ended = True

    def _run(self) -> None:
        try:
            self._take_turn()
            self._function()
        except _Stopped:
            pass
        except BaseException as error:
            self._error = error
        finally:
            self.ended = True
            self._tests_turn.release()

    def _pause_if_due(self) -> None:
        while self._deadline and self._deadline.is_reached():
            self._tests_turn.release()
            self._take_turn()

    def _take_turn(self) -> None:
        self._programs_turn.acquire()
        if self._stopping:
            self._raise_stopped()

    def _raise_stopped(self) -> None:
        raise _Stopped

    def _await_turn(self) -> None:
        since, seen_ns = _spent_seconds(), self._bench.clock.now_ns
        while not self._tests_turn.acquire(timeout=0.1):
            if self._deadline and self._bench.clock.now_ns != seen_ns:
                since, seen_ns = _spent_seconds(), self._bench.clock.now_ns
            elif _spent_seconds() - since > PATIENCE_SECONDS:
                raise TimeoutError(
                    "the program is in a loop that lets no time pass"
                    if self._deadline
                    else "the program has not ended: for an endless one, call boot(main, for_ms=...)"
                )

    def _abort(self) -> None:
        """End a program that is still running.

        It may never call the hardware again, so raise an exception in its thread.
        """
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(_Stopped))
        self.stop()


def _spent_seconds() -> float:
    return time.process_time() + current_stack().waited_seconds
