"""The NCP5623B as one colour light. Raw access, ramps and separate channels load on first use."""

from .._chip import Chip
from ..core import const
from ..core.ncp5623 import Mixer
from ..light import Light, load
from . import i2c_key

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C, Pin

    from ._pins import PinLike

_SHUTDOWN = const(0x00)
_ILED = const(0x20)
_PWM1 = const(0x40)
_PWM2 = const(0x60)
_PWM3 = const(0x80)
_EIO = const(5)  # rp2 and SoftI2C report a refused byte only by a short count


class _Chip(Chip):
    ramps = True
    enable: "Pin | None" = None

    def __init__(self, i2c: "I2C", address: int) -> None:
        super().__init__(i2c_key(i2c, address))
        self.address = address
        self.raw = 0  # a step without PWM or the reverse, as written through .step and .pwm
        buffer = bytearray(1)

        def write(value: int) -> None:  # a closure takes half the time of a method
            buffer[0] = value
            if not i2c.writeto(address, buffer):
                raise OSError(_EIO)

        self.write = write

    def send(self, sent: int, wanted: int) -> int:
        if self.held:
            if self.held_ms():
                return load("drivers._ncp5623_ramp").interrupt(self, sent)
            self.held = 0
        write = self.write
        if not wanted:
            write(_SHUTDOWN)
        elif sent <= 0:
            # Shutdown may or may not keep the registers. At step 0 neither matters.
            write(_ILED)
            write(_PWM1 | wanted >> 10 & 31)
            write(_PWM2 | wanted >> 5 & 31)
            write(_PWM3 | wanted & 31)
            write(_ILED | wanted >> 15)
        else:
            # Falling PWMs, the step, then rising PWMs: no LED is ever brighter than at both ends.
            if wanted & 0x7C00 < sent & 0x7C00:
                write(_PWM1 | wanted >> 10 & 31)
            if wanted & 0x3E0 < sent & 0x3E0:
                write(_PWM2 | wanted >> 5 & 31)
            if wanted & 31 < sent & 31:
                write(_PWM3 | wanted & 31)
            if wanted >> 15 != sent >> 15:
                write(_ILED | wanted >> 15)
            if wanted & 0x7C00 > sent & 0x7C00:
                write(_PWM1 | wanted >> 10 & 31)
            if wanted & 0x3E0 > sent & 0x3E0:
                write(_PWM2 | wanted >> 5 & 31)
            if wanted & 31 > sent & 31:
                write(_PWM3 | wanted & 31)
        return wanted

    def deinit(self) -> None:
        load("drivers._ncp5623_ramp").deinit(self)


class NCP5623B(Light):
    _chip: _Chip

    def __init__(
        self,
        i2c: "I2C",
        *,
        r_set: float = 48_000,
        order: str = "RGB",
        address: int = 0x38,
        enable: "PinLike | None" = None,
        max_ma: float | None = None,
        max_total_ma: float = 75,
        balance: tuple = (1, 1, 1),
    ) -> None:
        self._mixer = Mixer(r_set, order, max_ma, max_total_ma, balance)
        pins = None if enable is None else load("drivers._pins")
        enable = pins and pins.find("enable", enable)
        super().__init__(_Chip(i2c, address), type(self).__name__)
        if pins:
            pins.enable(self._chip, enable)
        self.refresh()

    @property
    def is_on(self) -> bool:
        return self._chip.wanted >> 15 > 0

    @property
    def color(self) -> "tuple[int, int, int]":
        value = self._rival.color() if self._rival else self._mixer.color
        return value >> 16, value >> 8 & 255, value & 255

    @color.setter
    def color(self, value: "Any") -> None:
        try:  # a tuple takes this short way, which allocates nothing
            red, green, blue = value
            fits = type(value) is tuple and not (red | green | blue) >> 8
        except (TypeError, ValueError):
            fits = False
        value = red << 16 | green << 8 | blue if fits else load("core._color").parse(value)
        self._chip.change(NCP5623B._paint, self, value)

    @property
    def current_ma(self) -> float:
        return load("drivers._ncp5623_raw").current_ma(self)

    @current_ma.setter
    def current_ma(self, value: float) -> None:
        self._chip.change(load("drivers._ncp5623_raw").go_ma, self, value)

    @property
    def step(self) -> int:
        return load("drivers._ncp5623_raw").read(self)[0]

    @step.setter
    def step(self, value: int) -> None:
        self._chip.change(load("drivers._ncp5623_raw").go_step, self, value)

    @property
    def pwm(self) -> "tuple[int, int, int]":
        return load("drivers._ncp5623_raw").read(self)[1]

    @pwm.setter
    def pwm(self, value: "tuple[int, int, int]") -> None:
        load("drivers._ncp5623_raw").write(self, value)

    @property
    def channels(self) -> "tuple[Light, Light, Light]":
        return load("drivers._ncp5623_channels").split(self)

    def ramp(self, step: int, ms_per_step: int) -> None:
        load("drivers._ncp5623_ramp").ramp(self, step, ms_per_step)

    def fade_color(self, color: "Any", ms: int) -> None:
        load("drivers._ncp5623_effects").fade_color(self, color, ms)

    def cycle(self, period_ms: int = 5000, n: int | None = None) -> None:
        load("drivers._ncp5623_effects").cycle(self, period_ms, n)

    def _paint(self, color: int) -> None:
        if self._rival or self._effect:
            self._claim()
        Mixer.tint(self._mixer, color)  # by the class: looking a method up on an object is slower
        NCP5623B._show(self, self._lit_level)

    def _show(self, level: int) -> None:
        chip = self._chip
        chip.wanted = level and Mixer.setting(self._mixer, level)
        chip.raw = 0
        if level != self._level:  # a store is slow on a class that has properties
            self._level = level
