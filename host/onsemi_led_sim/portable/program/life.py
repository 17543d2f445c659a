"""Runs a program again after each reset, and finds the moment to stop it."""

from ..bench import Bench
from ..clock import MS, Reset
from ..drivers import forget_drivers
from ..unsimulated import assembler
from .files import Files
from .hooks import ASSEMBLER, LOOP_TURN, STILL_RUNNING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_GRACE_NS = 5 * MS


class Life:
    """Starts a program afresh after each reset.

    A reset is an exception here, so the old program still runs as it unwinds. It must reach no hardware meanwhile.
    `world` gives the program its built-ins and modules. It is a CPythonWorld or a MicroPythonWorld.
    """

    def __init__(self, bench: Bench, namespace: dict, files: Files, world: "Any") -> None:
        self._bench = bench
        self._clock = bench.clock
        self._namespace = namespace
        self._files = files
        self._world = world
        self._last_turn_ns = -1
        world.add_builtin(ASSEMBLER, assembler)
        world.add_builtin(LOOP_TURN, self._loop_turn)
        world.add_builtin(STILL_RUNNING, self._still_running)
        world.start_afresh(namespace)
        bench.mcu.reset_watchers.append(self.end)

    def run(self, start: "Callable[[], None]") -> None:
        """Call `start`, and again after each reset."""
        while True:
            if self._clock.halted:
                self.begin_again()
            try:
                start()
                self._still_running()
                return
            except Reset:
                pass

    def end(self, cause: str = "soft") -> None:
        """Make every later call to the hardware raise Reset, until begin_again()."""

        def raise_reset() -> None:
            raise Reset(cause)

        self._clock.halted = raise_reset

    def begin_again(self) -> None:
        fresh = {"__name__": "__main__"}
        self._world.start_afresh(fresh)
        self._namespace.clear()
        self._namespace.update(fresh)
        self._files.chdir("/")
        self._bench.mcu.stop_program()  # undo whatever the old program set up as it unwound
        forget_drivers()
        self._clock.halted = None

    def _still_running(self) -> bool:
        if self._clock.halted:
            self._clock.halted()
        return True

    def _loop_turn(self) -> bool:
        """Called in each turn of a `while` loop. If the last turn let no time pass, let a little pass now."""
        if self._clock.now_ns == self._last_turn_ns:
            self._clock.poll()
        self._last_turn_ns = self._clock.now_ns
        return self._still_running()


class Deadline:
    """A time at which to stop a program.

    If a callback or a chip's frame is under way then, it gets up to 5 ms to end.
    """

    def __init__(self, bench: Bench, due_ns: int) -> None:
        self._bench = bench
        self._due_ns = bench.mcu.deadline_ns = due_ns
        # A sleep looks at the deadline only when an alarm rings, so set two that do nothing.
        self._alarms = [bench.clock.at(due_ns + ns, lambda: None) for ns in (0, _GRACE_NS)]

    def is_reached(self) -> bool:
        late_ns = self._bench.clock.now_ns - self._due_ns
        if not 0 <= late_ns < _GRACE_NS:
            return late_ns > 0
        for model in self._bench.models.values():
            if model.in_frame:
                return False
        return not self._bench.clock.in_callback

    def cancel(self) -> None:
        for alarm in self._alarms:
            self._bench.clock.cancel(alarm)
