"""What the drivers with a PWM pin share. It keeps each port's PWM from flashing the LEDs as it starts and stops.

A *code* is the share of each period in which the LEDs are lit, in 8192ths.
"""

import sys

from ..core import const
from . import Driver, machine, set_pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import PWM, Pin

_ALWAYS_ON = const(8192)


class PwmDriver(Driver):
    def __init__(self, pin: "Pin", freq: int, dark_level: int) -> None:
        super().__init__()
        self.pin = pin
        self._freq = freq
        self._dark_level = dark_level
        self._esp32 = sys.platform == "esp32"
        self._old_esp32 = self._esp32 and sys.implementation.version[:2] < (1, 26)
        # A soft reset leaves an ESP32's PWM low. Where low means lit, invert the pin if the port can.
        self._inverted = bool(dark_level) and self._esp32 and not self._old_esp32
        # A new duty reaches the pin within one period, or two on an ESP32 with 1.25. Add 1 ms for the clock's rounding.
        self.settle_ms = (999 // freq + 1) * (2 if self._old_esp32 else 1) + 1
        self._pwm: PWM | None = None
        self._attached = self.is_latched = False
        self.is_known = False  # whether the pins surely are as they were last set. If not, send() sets them up again.

    def start_ms(self) -> int:
        """How long a code that is sent now takes to light the LEDs."""
        return self.held_ms()

    def set_code(self, code: int, unseen: bool = False) -> None:
        """Set the duty. An ESP32's PWM starts with a wrong duty, so this latches the pin until unlatch() is called.

        Pass `unseen` if the chip is in standby. A wrong duty then does no harm, so the pin is not latched.
        """
        duty = self._duty(code)
        # At full duty, an ESP32 with 1.25 still goes low for a moment in each period, so use a plain output.
        by_gpio = self._old_esp32 and duty == 65535
        # Make the PWM object with the first code, since an effect's timer callback must not allocate it later.
        if self._pwm is None or not (by_gpio or self._attached):
            self._attach(duty, self._esp32 and not unseen)
        elif not by_gpio:
            self._pwm.duty_u16(duty)
        if by_gpio:
            self._set_static(1)

    def unlatch(self) -> None:
        """Call `settle_ms` after set_code() has latched the pin."""
        if self.is_latched:
            self.pin.init(hold=False)  # type: ignore[call-arg,unused-ignore]
            self.is_latched = False

    def park(self) -> None:
        """Make the pin a plain output at its dark level, which lasts through a sleep."""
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
                self._pwm = machine.PWM(self.pin, freq=self._freq, duty_u16=duty)
            if self._esp32:  # an ESP32 connects the pin only when it starts a stopped channel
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
            # On rp2 two pins share a PWM counter, and deinit() would stop both. So leave ours running, but dark.
            self._pwm.duty_u16(self._duty(0))
