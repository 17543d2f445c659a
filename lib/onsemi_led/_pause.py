"""Times for which a chip is busy, and the drivers' sleeps through them."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ._chip import Chip

_strobe: "tuple[int, Callable[[], object]] | None" = None  # when it is due to end, and what ends it


def hold(chip: "Chip", ms: int) -> None:
    """Start a time in which the chip can take no new level."""
    chip.end = time.ticks_add(time.ticks_ms(), ms)
    chip.held = ms


def pause(ms: int, end_strobe: "Callable[[], object] | None" = None) -> None:
    """Sleep. In a callback that has cut into a strobe, end that strobe on time."""
    global _strobe
    if _strobe:
        due, end = _strobe
        left = max(0, time.ticks_diff(due, time.ticks_ms()))
        if left <= ms:
            time.sleep_ms(left)
            end()
            ms -= left
    elif end_strobe:
        try:
            _strobe = (time.ticks_add(time.ticks_ms(), ms), end_strobe)
            time.sleep_ms(ms)
        finally:
            _strobe = None
        return
    time.sleep_ms(ms)
