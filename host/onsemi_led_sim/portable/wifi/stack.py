"""One board's network: what it has open, and how its time passes while it waits for the world."""

from ..clock import MS, SECOND
from ..machine.microcontroller import Microcontroller, current
from . import host
from .fence import Fence
from .ports import ESP32, RP2, use_port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LOOK_MS = 5  # how often a waiting socket is looked at
_LONGEST_PAUSE_NS = 1100 * MS  # a program that sleeps for longer between two looks is not waiting for its socket
_LONGEST_LAG_NS = 50 * MS  # more is not made up for, as after a test's turn


class Stack:
    def __init__(self, mcu: Microcontroller, allows_network: "Callable[[], bool]") -> None:
        self.clock = mcu.clock
        self.rp2 = mcu.rp2
        self.port = RP2 if mcu.rp2 else ESP32
        self.fence = Fence(allows_network)
        self.sockets: list[Any] = []
        self.interfaces: dict[int, Any] = {}
        self.settings: dict[str, str] = {}  # of the network module as a whole
        self.waited_seconds = 0.0  # of real time
        self._lead_ns = 0  # of the board's clock over the real one
        mcu.reset_watchers.append(self._reset)

    def wait(self, attempt: "Callable[[], Any]", timeout_ns: "int | None") -> "Any":
        """Repeat `attempt` until it gives something other than None, with callbacks running. None is a timeout."""
        clock = self.clock
        end_ns = None if timeout_ns is None else clock.now_ns + timeout_ns
        result = attempt()
        if result is None and clock.on_sleep:
            clock.on_sleep(SECOND if timeout_ns is None else timeout_ns)
        while result is None:
            self.keep_real_time()
            step_ns = LOOK_MS * MS if end_ns is None else min(LOOK_MS * MS, end_ns - clock.now_ns)
            if step_ns <= 0:
                break
            clock.sleep(step_ns)
            result = attempt()
        return result

    def keep_real_time(self) -> None:
        """After a look that found nothing: give the other end as long as the board has had since the last one."""
        lead_ns = self.clock.now_ns - host.now_ns()
        early_ns = lead_ns - self._lead_ns
        if not -_LONGEST_LAG_NS < early_ns < _LONGEST_PAUSE_NS:
            self._lead_ns = lead_ns
        elif early_ns > MS:
            self.waited_seconds += early_ns / SECOND
            host.sleep(early_ns / SECOND)

    def close_sockets(self) -> None:
        for socket in list(self.sockets):
            socket.close()

    def _reset(self, cause: str) -> None:
        self.close_sockets()
        if cause != "soft":  # which leaves the radio connected
            self.interfaces.clear()
            self.settings.clear()


_current: "Stack | None" = None


def current_stack() -> Stack:
    current()  # which says what to do if there is no board
    assert _current
    return _current


def use_stack(stack: "Stack | None") -> None:
    global _current
    if _current:
        _current.close_sockets()
    _current = stack
    if stack:
        use_port(stack.port)
