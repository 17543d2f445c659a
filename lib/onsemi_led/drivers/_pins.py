"""Pins given as objects or as ids."""

import time

import machine

from ..core import refusal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .ncp5623b import _Chip

    PinLike = machine.Pin | int | str

_SUPPLY_MS = 3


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


def drive(pin: machine.Pin, level: int) -> None:
    """Unlike pin.value(), this sets the level before it drives, and takes the pin back from PWM."""
    pin.init(machine.Pin.OUT, value=level)


def enable(chip: "_Chip", pin: machine.Pin) -> None:
    """Switch a chip's supply on, and wait until it can take a frame."""
    chip.enable = pin
    drive(pin, 1)
    time.sleep_ms(_SUPPLY_MS)
