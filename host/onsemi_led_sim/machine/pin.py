"""machine.Pin."""

from ..heap import unlocked
from . import gpio
from .gpio import Pad
from .microcontroller import Microcontroller, current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PICO_LED = 25


class Pin:
    """One object a pin, as on a board."""

    IN, OUT, OPEN_DRAIN = gpio.IN, gpio.OUT, gpio.OPEN_DRAIN
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = gpio.FALLING, gpio.RISING
    WAKE_LOW, WAKE_HIGH = 16, 32

    _mcu: Microcontroller
    pad: Pad

    def __new__(cls, id: "Any", *args: "Any", **kwargs: "Any") -> "Pin":
        pad = pad_of(id)
        if pad.pin is None:
            with unlocked:  # a board's are static
                pad.pin = object.__new__(cls)
                pad.pin._mcu, pad.pin.pad = current(), pad
        return pad.pin

    def __init__(self, id: "Any", *args: "Any", **kwargs: "Any") -> None:
        if args or kwargs:
            self.init(*args, **kwargs)

    def init(
        self,
        mode: "int | None" = None,
        pull: "int | None" = -1,
        *,
        value: "Any" = None,
        hold: "bool | None" = None,
        drive: "int | None" = None,
    ) -> None:
        mcu, pad = self._mcu, self.pad
        with unlocked:
            if mcu.rp2 and (hold is not None or drive is not None):
                raise TypeError("extra keyword arguments given")
            if mode not in (None, Pin.IN) and pad.number in mcu.spec.input_only:
                raise ValueError("pin can only be input")
            mcu.begin_event()
            if value is not None and not (mcu.rp2 and mode is None):
                pad.level = int(bool(value))
            if mcu.rp2 or pull != -1:  # rp2 sets the pull at every call
                pad.pulled_up = pull == Pin.PULL_UP
            if mode is not None:
                pad.mode = mode
                pad.channel = None
            if hold is not None:
                pad.held = False  # a hold keeps what this very call sets
            pad.update(True)
            pad.held = pad.held or bool(hold)
        mcu.clock.run_callbacks()

    def value(self, value: "Any" = None) -> "Any":
        if value is None:
            self._mcu.clock.poll()
            return 1 if self.pad.wire.duty == 1 else 0
        with unlocked:
            self._mcu.begin_event()
            self.pad.level = int(bool(value))
            self.pad.update()
        self._mcu.clock.run_callbacks()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self.pad.level)

    def irq(
        self,
        handler: "Callable[[Pin], None] | None" = None,
        trigger: int = gpio.FALLING | gpio.RISING,
        hard: "bool | None" = None,
        *,
        wake: "int | None" = None,
    ) -> None:
        if (wake if self._mcu.rp2 else hard) is not None:
            raise TypeError("extra keyword arguments given")
        if wake is not None:
            raise NotImplementedError("waking by a pin is not simulated")
        self.pad.handler, self.pad.trigger, self.pad.hard = handler, trigger, bool(hard)

    def __getattr__(self, name: str) -> "Callable[[], None]":
        with unlocked:
            if name in ("high", "low") and self._mcu.rp2:
                return self.on if name == "high" else self.off
            raise AttributeError("'Pin' object has no attribute '%s'" % name)

    def __repr__(self) -> str:
        return "Pin(%d)" % self.pad.number


def pad_of(pin: "Any") -> Pad:
    """The pad of a Pin, or of a pin's number or name."""
    mcu = current()
    if isinstance(pin, Pin):
        return pin.pad
    with unlocked:
        return mcu.pad(_PICO_LED if pin == "LED" and mcu.rp2 else pin)
