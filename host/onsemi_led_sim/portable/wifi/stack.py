"""One board's network: its open sockets, its interfaces, and how its time passes while it waits for data."""

from ..clock import MS, SECOND
from ..machine.microcontroller import Microcontroller, current
from . import host
from .fence import Fence
from .ports import ESP32, RP2, use_port

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LOOK_MS = 5  # how often a waiting socket is polled
_LONGEST_PAUSE_NS = 1100 * MS  # a program that sleeps longer between polls is not waiting for its socket
_LONGEST_LAG_NS = 50 * MS  # a board that lags by more, as after a test paused it, does not catch up


class Stack:
    def __init__(self, mcu: Microcontroller, allows_network: "Callable[[], bool]") -> None:
        self.clock = mcu.clock
        self.rp2 = mcu.rp2
        self.port = RP2 if mcu.rp2 else ESP32
        self.fence = Fence(allows_network)
        self.sockets: list[Any] = []
        self.interfaces: dict[int, Any] = {}
        self.settings: dict[str, str] = {}  # the host name and the country
        self.waited_seconds = 0.0  # the real time spent waiting for sockets
        self._lead_ns = 0  # how far the board's clock is ahead of the real one
        mcu.reset_watchers.append(self._reset)

    def wait(self, attempt: "Callable[[], Any]", timeout_ns: "int | None") -> "Any":
        """Call `attempt` until it returns something other than None, with callbacks running.

        Return None on a timeout.
        """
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
        """After a poll that found nothing, wait until real time has caught up with the board's.

        The other end of a socket runs in real time, so the board would otherwise time out before that end could answer.
        """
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
        if cause != "soft":  # a soft reset leaves the radio connected
            self.interfaces.clear()
            self.settings.clear()


_current: "Stack | None" = None


def current_stack() -> Stack:
    current()  # raises an error with advice if there is no board
    assert _current
    return _current


def use_stack(stack: "Stack | None") -> None:
    global _current
    if _current:
        _current.close_sockets()
    _current = stack
    if stack:
        use_port(stack.port)
