"""The record of a chip's LED currents over time, which a test reads as `history`."""

from ..drivers import running_send
from ..interpreter import ON_MICROPYTHON

_KEPT = 100_000


class History:
    def __init__(self) -> None:
        self.changes: list[tuple[float, tuple[float, ...]]] = []
        self._sending: object = None

    def add(self, ms: float, ma: "tuple[float, ...]") -> None:
        """Record new currents. Where one send() of a driver takes several frames, keep only what the last one leaves.

        Time alone cannot group the frames, because two changes may come as close together as two frames of one change.
        So this looks at the call stack. MicroPython cannot do that, and keeps no history.
        """
        if ON_MICROPYTHON:
            return
        sending, changes = running_send(), self.changes
        if sending is not None and sending is self._sending and changes:
            changes.pop()
        is_new = ma != changes[-1][1] if changes else any(ma)
        if is_new:
            changes.append((ms, ma))
        self._sending = sending if is_new else None
        if len(changes) > 2 * _KEPT:
            del changes[:_KEPT]
