"""machine.Pin."""

from ..heap import unlocked
from ..interpreter import whole
from . import gpio
from .gpio import Pad
from .microcontroller import Microcontroller, current

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PICO_NAMES = {"GP%d" % pin: pin for pin in range(29) if pin not in (23, 24)} | {"LED": 25}
_CONSTANTS = {
    "rp2": dict(IN=0, OUT=1, OPEN_DRAIN=2, PULL_UP=1, PULL_DOWN=2, IRQ_FALLING=4, IRQ_RISING=8),
    "esp32": dict(IN=1, OUT=3, OPEN_DRAIN=7, PULL_UP=2, PULL_DOWN=1, IRQ_FALLING=2, IRQ_RISING=1)
    | dict(WAKE_LOW=4, WAKE_HIGH=5, DRIVE_0=0, DRIVE_1=1, DRIVE_2=2, DRIVE_3=3),
}


class Pin:
    """As on a board, Pin(id) always gives the same object for a pin.

    An argument whose name starts with an underscore cannot be passed by keyword on a board.
    """

    # use_constants_of() gives these their values.
    IN: int
    OUT: int
    OPEN_DRAIN: int
    PULL_UP: int
    IRQ_FALLING: int
    IRQ_RISING: int

    _mcu: Microcontroller
    pad: Pad

    def __new__(cls, _id: "Any", *args: "Any", **kwargs: "Any") -> "Pin":
        pad = pad_of(_id)
        if pad.pin is None:
            with unlocked:  # on a board, getting a Pin allocates nothing
                pad.pin = object.__new__(cls)
                object.__setattr__(pad.pin, "_mcu", current())
                object.__setattr__(pad.pin, "pad", pad)
        return pad.pin

    def __init__(self, _id: "Any", *args: "Any", **kwargs: "Any") -> None:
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
            whole(0 if mode is None else mode)
            whole(0 if pull is None else pull)
            if mode not in (None, Pin.IN) and pad.number in mcu.spec.input_only:
                raise ValueError("pin can only be input")
            mcu.begin_event()
            if value is not None and not (mcu.rp2 and mode is None):
                pad.level = int(bool(value))
            if mcu.rp2 or pull != -1:  # rp2 sets the pull at every call
                pad.pulled_up = pull == Pin.PULL_UP
            if mode is not None:
                pad.mode = {Pin.OUT: gpio.OUT, Pin.OPEN_DRAIN: gpio.OPEN_DRAIN}.get(mode, gpio.IN)
                pad.channel = None
            if hold is not None:
                pad.held = False  # release the pad first, so that a new hold keeps the level that this call sets
            pad.update(True)
            pad.held = pad.held or bool(hold)
        mcu.clock.run_callbacks()

    def value(self, _level: "Any" = None) -> "Any":
        if _level is None:
            self._mcu.clock.poll()
            return 1 if self.pad.wire.duty == 1 else 0
        with unlocked:
            self._mcu.begin_event()
            self.pad.level = int(bool(_level))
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
        trigger: "int | None" = None,
        hard: "bool | None" = None,
        *,
        wake: "int | None" = None,
    ) -> None:
        if (wake if self._mcu.rp2 else hard) is not None:
            raise TypeError("extra keyword arguments given")
        if wake is not None:
            raise NotImplementedError("waking by a pin is not simulated")
        if trigger is None:
            trigger = Pin.IRQ_FALLING | Pin.IRQ_RISING
        self.pad.trigger = gpio.FALLING * bool(trigger & Pin.IRQ_FALLING) | gpio.RISING * bool(trigger & Pin.IRQ_RISING)
        self.pad.handler, self.pad.hard = handler, bool(hard)

    def __getattr__(self, name: str) -> "Callable[[], None]":
        with unlocked:
            if name in ("high", "low") and self._mcu.rp2:
                return self.on if name == "high" else self.off
            raise AttributeError("'Pin' object has no attribute '%s'" % name)

    def __setattr__(self, name: str, value: object) -> None:
        if type(self) is Pin:
            raise AttributeError("a Pin has no attribute '%s' to set. To set its level, call value()" % name)
        object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        return "Pin(%d)" % self.pad.number


def pad_of(pin: "Any") -> Pad:
    """The pad of a Pin, or of a pin's number or name."""
    mcu = current()
    if isinstance(pin, Pin):
        return pin.pad
    with unlocked:
        if mcu.rp2 and isinstance(pin, str):
            pin = int(pin[4:]) if pin[:4] == "GPIO" and pin[4:].isdigit() else _PICO_NAMES.get(pin)
        return mcu.pad(pin)


def use_constants_of(platform: str) -> None:
    for name in _CONSTANTS["esp32"]:
        if name in _CONSTANTS[platform]:
            setattr(Pin, name, _CONSTANTS[platform][name])
        elif hasattr(Pin, name):
            delattr(Pin, name)


use_constants_of("rp2")  # a module may read Pin.OUT as it is imported, before there is a bench
