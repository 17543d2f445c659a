"""The one way in which a chip's state changes: record what is wanted, then send the difference."""

import time

from .core import const
from .light import load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .light import Light

_UNKNOWN = const(-1)

_users: "dict[object, Chip]" = {}  # by pin or by I2C address


class Chip:
    """A subclass supplies send(). The chip's whole state is one int: 0 is dark, and -1 is unknown."""

    ramps = False  # a hold is then the chip's own ramp, which counts as an effect
    if TYPE_CHECKING:
        address: int  # on I2C

        def send(self, sent: int, wanted: int) -> int:
            """Take the chip from `sent` to `wanted`, and return the state that it is left in."""

    def __init__(self, *pins: object) -> None:
        self.lights: list[Light] = []
        self.deferred: list[tuple] = []
        self.changing = False
        self.wanted = self.held = self.end = 0
        self.sent = _UNKNOWN
        for pin in pins:
            if pin in _users:
                load("_closing").close(_users[pin], self)
            _users[pin] = self

    def change(self, function: "Callable[[Any, Any], None]", light: "Light", value: object) -> None:
        """Run function(light, value), which sets `wanted`, and send the result."""
        if self.changing or light._closed:
            load("_overlap").put(function, light, value)
            return
        try:
            self.changing = True
            if self.deferred:
                load("_overlap").run(self)
            function(light, value)
            try:
                Chip.flush(self)  # by the class, which is the faster look-up
            except OSError as error:
                load("_faults").handle(light, error)
        finally:
            self.changing = False
            if self.deferred:
                load("_overlap").run(self)

    def flush(self) -> None:
        sent = self.sent
        if sent != self.wanted:
            self.sent = _UNKNOWN  # and so it stays, after a bus fault or Ctrl-C
            self.sent = self.send(sent, self.wanted)

    def deinit(self) -> None:
        """Park whatever a dark chip still holds."""

    def held_ms(self) -> int:
        """What is left of the `held` ms before `end`, in which the chip can take no new level."""
        ms = time.ticks_diff(self.end, time.ticks_ms())
        return ms if 0 < ms <= self.held else 0  # a days-old end may have wrapped into the future
