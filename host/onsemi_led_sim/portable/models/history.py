"""What a chip's LEDs have done, for a test to read."""

import sys

from ..interpreter import ON_MICROPYTHON

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_KEPT = 100_000
_DEEPEST_SEND = 12  # calls between a driver's send() and a model


class History:
    def __init__(self) -> None:
        self.changes: list[tuple[float, tuple[float, ...]]] = []
        self._sending: object = None

    def add(self, ms: float, ma: "tuple[float, ...]") -> None:
        """The frames of one change replace each other. MicroPython cannot tell which those are, and keeps nothing."""
        if ON_MICROPYTHON:
            return
        sending, changes = _driver_call(), self.changes
        if sending is not None and sending is self._sending and changes:
            changes.pop()
        is_new = ma != changes[-1][1] if changes else any(ma)
        if is_new:
            changes.append((ms, ma))
        self._sending = sending if is_new else None
        if len(changes) > 2 * _KEPT:
            del changes[:_KEPT]


def _driver_call() -> object:
    """The driver's send() that is under way. Time cannot tell: two changes may be as close as two frames."""
    frame: Any = sys._getframe()
    for _ in range(_DEEPEST_SEND):
        frame = frame.f_back
        if frame is None or (frame.f_code.co_name == "send" and "onsemi_led.drivers" in frame.f_globals["__name__"]):
            return frame
    return None
