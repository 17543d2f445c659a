"""A program's life from one reset to the next."""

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
    """After a reset the old program must reach no hardware while it unwinds, and the new one starts with nothing."""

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
        def raise_reset() -> None:
            raise Reset(cause)

        self._clock.halted = raise_reset

    def begin_again(self) -> None:
        fresh = {"__name__": "__main__"}
        self._world.start_afresh(fresh)
        self._namespace.clear()
        self._namespace.update(fresh)
        self._files.chdir("/")
        self._bench.mcu.stop_program()  # whatever it set up as it unwound
        forget_drivers()
        self._clock.halted = None

    def _still_running(self) -> bool:
        if self._clock.halted:
            self._clock.halted()
        return True

    def _loop_turn(self) -> bool:
        if self._clock.now_ns == self._last_turn_ns:
            self._clock.poll()
        self._last_turn_ns = self._clock.now_ns
        return self._still_running()


class Deadline:
    """A time to stop a program at. It waits a little for a callback or a chip's frame to end."""

    def __init__(self, bench: Bench, due_ns: int) -> None:
        self._bench = bench
        self._due_ns = bench.mcu.deadline_ns = due_ns
        self._alarms = [bench.clock.at(due_ns + ns, lambda: None) for ns in (0, _GRACE_NS)]  # sleeps stop at these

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
