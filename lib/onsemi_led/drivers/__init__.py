"""The bare drivers: pins, frames, order and timing, in the datasheets' own numbers. This file has what they share.

Each driver has two ways in. write() is for programs: it checks its arguments, and waits where the chip needs that.
send() is for the lights, and does neither. A *frame* is one I2C write, or one train of pulses.

The rest of the package takes `machine` and the clock from here. MicroPython searches the filesystem at every
`import machine` or `import time`, and doing that only once saves nearly a tenth of a program's start-up.
"""

import sys

from ..core import const, refusal

try:
    from time import sleep_ms, sleep_us, ticks_add, ticks_diff, ticks_ms, ticks_us  # noqa: F401

    import machine
except ImportError:  # this is CPython, where only the I2C drivers work
    from .cpython import machine, sleep_us, ticks_add, ticks_diff, ticks_ms  # type: ignore[assignment,no-redef,unused-ignore]

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    PinLike = Pin | int | str


class Driver:
    """The base of every bare driver. It keeps the *hold*: a time in which the chip cannot take a new level."""

    def __init__(self) -> None:
        self.held = self.held_until = 0

    def hold(self, ms: int) -> None:
        self.held_until = ticks_add(ticks_ms(), ms)
        self.held = ms

    def held_ms(self) -> int:
        """How much longer the hold lasts."""
        if not self.held:
            return 0
        ms = ticks_diff(self.held_until, ticks_ms())
        return ms if 0 < ms <= self.held else 0  # ticks_ms wraps, so an old time can look like the future

    def explained(self, error: OSError) -> OSError:
        """An error from send(), with a message that says which chip failed."""
        return error

    def wait(self) -> None:
        while self.held_ms():
            sleep_us(1000)  # in a callback on esp32, sleep_ms() can hang every thread
        self.held = 0


def find(name: str, pin: "PinLike", other: "Pin | None" = None) -> "Pin":
    """The Pin for a pin or its id, left as it is. It must not be `other`, which the same chip already uses."""
    try:
        found = pin if isinstance(pin, machine.Pin) else machine.Pin(pin)
    except (TypeError, ValueError):
        found = None
    if found is None:
        raise refusal(name, pin)
    if found is other:
        raise ValueError("%s needs a pin of its own, and %r is in use" % (name, pin))
    return found


def set_pin(pin: "Pin", level: int, latch: bool = False) -> None:
    """Make a pin an output at that level. Unlike pin.value(), this also takes the pin back from PWM.

    An ESP32 can *latch* a pin: the pin then keeps its level, through a sleep too, and ignores all writes.
    With `latch` this latches the pin, and without it this undoes any latch.
    """
    if sys.platform == "esp32":
        pin.init(machine.Pin.OUT, value=level, hold=latch)  # type: ignore[call-arg,unused-ignore]
    else:
        pin.init(machine.Pin.OUT, value=level)
