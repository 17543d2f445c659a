"""The bare drivers: pins, frames, order and timing, in the datasheets' own numbers. Here is what they share.

write() checks its arguments, and waits where the chip needs it. The lights use send(), which does neither.
"""

import sys
import time

from machine import Pin

from ..core import const, refusal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    PinLike = Pin | int | str


class Driver:
    """It keeps the *hold*: a time in which the chip can take no new level."""

    def __init__(self) -> None:
        self.held = self.held_until = 0

    def hold(self, ms: int) -> None:
        self.held_until = time.ticks_add(time.ticks_ms(), ms)
        self.held = ms

    def held_ms(self) -> int:
        """What is left of the hold."""
        if not self.held:
            return 0
        ms = time.ticks_diff(self.held_until, time.ticks_ms())
        return ms if 0 < ms <= self.held else 0  # a days-old end may have wrapped into the future

    def explained(self, error: OSError) -> OSError:
        """The error to raise for one that send() met."""
        return error

    def wait(self) -> None:
        while self.held_ms():
            time.sleep_us(1000)  # in a callback on esp32, sleep_ms() can hang every thread
        self.held = 0


def find(name: str, pin: "PinLike", other: Pin | None = None) -> Pin:
    """Look a pin up without touching it. It must not be `other`, the chip's first pin."""
    try:
        found = pin if isinstance(pin, Pin) else Pin(pin)
    except (TypeError, ValueError):
        found = None
    if found is None:
        raise refusal(name, pin)
    if found is other:
        raise ValueError("%s needs a pin of its own, and %r is in use" % (name, pin))
    return found


def set_pin(pin: Pin, level: int, latch: bool = False) -> None:
    """Unlike pin.value(), this sets the level before the pin is an output, and takes it back from PWM.

    On esp32 it also unlatches the pad, or with `latch` latches it at that level, so that it does not float in a sleep.
    """
    if sys.platform == "esp32":
        pin.init(Pin.OUT, value=level, hold=latch)  # type: ignore[call-arg,unused-ignore]
    else:
        pin.init(Pin.OUT, value=level)
