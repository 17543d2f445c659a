"""A driver with a PWM pin, which works around each port's traps. A *code* is the lit share of a period, in 8192ths."""

import sys

from machine import PWM, Pin

from ..core import const
from . import Driver, set_pin

_ALWAYS_ON = const(8192)


class PwmDriver(Driver):
    def __init__(self, pin: Pin, freq: int, dark_level: int) -> None:
        super().__init__()
        self.pin = pin
        self._freq = freq
        self._dark_level = dark_level
        self._esp32 = sys.platform == "esp32"
        self._old_esp32 = self._esp32 and sys.implementation.version[:2] < (1, 26)
        # A soft reset stops an esp32's channel low, so turn the pin round where the port can.
        self._inverted = bool(dark_level) and self._esp32 and not self._old_esp32
        # Until a new duty is at the pin. That is a period, or two on an old esp32, and ticks_ms may tick over.
        self.settle_ms = (999 // freq + 1) * (2 if self._old_esp32 else 1) + 1
        self._pwm: PWM | None = None
        self._attached = self.is_latched = False
        self.is_known = False  # whether the pins are as they were set last. If not, the next send() sets them up anew.

    def start_ms(self) -> int:
        """How long a code that is sent now takes to light the LEDs."""
        return self.held_ms()

    def set_code(self, code: int, unseen: bool = False) -> None:
        """An esp32's PWM starts at another duty. Unless that is `unseen`, this latches the pad for a time."""
        duty = self._duty(code)
        by_gpio = self._old_esp32 and duty == 65535  # which leaves a low sliver there
        if self._pwm is None or not (by_gpio or self._attached):  # so that no later call has the object to make
            self._attach(duty, self._esp32 and not unseen)
        elif not by_gpio:
            self._pwm.duty_u16(duty)
        if by_gpio:
            self._set_static(1)

    def unlatch(self) -> None:
        """Call `settle_ms` after set_code() has latched the pad."""
        if self.is_latched:
            self.pin.init(hold=False)  # type: ignore[call-arg,unused-ignore]
            self.is_latched = False

    def park(self) -> None:
        """Make the pin dark in a way that lasts without a clock."""
        self._set_static(self._dark_level)

    def _duty(self, code: int) -> int:
        if self._esp32:
            return min(65535, (_ALWAYS_ON - code if self._dark_level and not self._inverted else code) << 3)
        lit = code * 65535 // _ALWAYS_ON
        return 65535 - lit if self._dark_level else lit

    def _attach(self, duty: int, latch: bool) -> None:
        try:
            if latch:
                self.is_latched = True
                self.pin.init(hold=True)  # type: ignore[call-arg,unused-ignore]
            if self._pwm is None or not self._esp32:  # on esp32 a new object would allocate
                self._pwm = PWM(self.pin, freq=self._freq, duty_u16=duty)
            if self._esp32:  # which connects a pin only to a channel that was free
                self._pwm.deinit()
                if self._inverted:
                    self._pwm.init(freq=self._freq, duty_u16=duty, invert=True)  # type: ignore[call-arg,unused-ignore]
                else:
                    self._pwm.init(freq=self._freq, duty_u16=duty)
            self._attached = True
        except BaseException:
            self.park()
            raise

    def _set_static(self, level: int) -> None:
        self._attached = self.is_latched = False
        set_pin(self.pin, level)
        if self._pwm is not None and self._esp32:
            self._pwm.deinit()
            set_pin(self.pin, level)
        elif self._pwm is not None:
            # deinit() would stop the slice's other pin too. Left running, it must have no lit duty.
            self._pwm.duty_u16(self._duty(0))
