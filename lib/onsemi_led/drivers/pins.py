"""Pins given as objects or as ids."""

import sys

import machine

from ..core import const
from ..core.checks import refusal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    PinLike = machine.Pin | int | str


def find(name: str, pin: "PinLike", other: "machine.Pin | None" = None) -> machine.Pin:
    """Look a pin up without touching it. It must not be `other`, the chip's first pin."""
    try:
        found = pin if isinstance(pin, machine.Pin) else machine.Pin(pin)
    except (TypeError, ValueError):
        found = None
    if found is None:
        raise refusal(name, pin)
    if found is other:
        raise ValueError("%s needs a pin of its own, and %r is in use" % (name, pin))
    return found


def drive(pin: machine.Pin, level: int, hold: bool = False) -> None:
    """Unlike pin.value(), this sets the level before it drives, and takes the pin back from PWM.

    On esp32 it also ends a hold of the pad, or with `hold` begins one, so that the pin does not float in a sleep.
    """
    if sys.platform == "esp32":
        pin.init(machine.Pin.OUT, value=level, hold=hold)  # type: ignore[call-arg,unused-ignore]
    else:
        pin.init(machine.Pin.OUT, value=level)
