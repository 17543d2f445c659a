"""A PWM output that works around each port's traps, and the chip and light that are dimmed by one."""

import sys

import machine

from ..chip import Chip
from ..core import const
from ..core.scale import ALWAYS_ON
from ..scale_output import ScaleOutput
from .pins import drive

# A PWM chip's state is its duty code, or this: dark, but an effect will light it again.
_PAUSED = const(0x4000)


def duty_code(state: int) -> int:
    return 0 if state == _PAUSED else state


class PwmPin:
    def __init__(self, pin: machine.Pin, freq: int, dark_level: int) -> None:
        self.pin = pin
        self.freq = freq
        self.dark_level = dark_level
        self.esp32 = sys.platform == "esp32"
        self.old_esp32 = self.esp32 and sys.implementation.version[:2] < (1, 26)
        # A soft reset stops an esp32's channel low, so turn the pin round where the port can.
        self.inverted = bool(dark_level) and self.esp32 and not self.old_esp32
        # Until a new duty is at the pin. That is a period, or two on an old esp32, and ticks_ms may be about to step.
        self.settle_ms = (999 // freq + 1) * (2 if self.old_esp32 else 1) + 1
        self.pwm: machine.PWM | None = None
        self.attached = self.frozen = False

    def write(self, code: int, unseen: bool = False) -> None:
        """An esp32's PWM starts at another duty. Unless that is `unseen`, this leaves the pad `frozen` for a time."""
        duty = self._duty(code)
        by_gpio = self.old_esp32 and duty == 65535  # which leaves a low sliver there
        if by_gpio and self.pwm:
            self.park(1)
        elif self.pwm and self.attached:
            self.pwm.duty_u16(duty)
        else:  # for a static level too the first time, so that no later tick has the object to make
            self._attach(duty, self.esp32 and not unseen)
            if by_gpio:
                self.park(1)

    def _duty(self, code: int) -> int:
        if self.esp32:
            return min(65535, (ALWAYS_ON - code if self.dark_level and not self.inverted else code) << 3)
        lit = code * 65535 // ALWAYS_ON
        return 65535 - lit if self.dark_level else lit

    def _attach(self, duty: int, freeze: bool) -> None:
        try:
            if freeze:
                self.frozen = True
                self.pin.init(hold=True)  # type: ignore[call-arg,unused-ignore]
            if self.pwm is None or not self.esp32:  # on esp32 a new object would allocate in a tick
                self.pwm = machine.PWM(self.pin, freq=self.freq, duty_u16=duty)
            if self.esp32:  # which connects a pin only to a channel that was free
                self.pwm.deinit()
                if self.inverted:
                    self.pwm.init(freq=self.freq, duty_u16=duty, invert=True)  # type: ignore[call-arg,unused-ignore]
                else:
                    self.pwm.init(freq=self.freq, duty_u16=duty)
            self.attached = True
        except BaseException:
            self.park(self.dark_level)
            raise

    def thaw(self) -> None:
        """Call `settle_ms` after a write() that froze the pad."""
        if self.frozen:
            self.pin.init(hold=False)  # type: ignore[call-arg,unused-ignore]
            self.frozen = False

    def park(self, level: int) -> None:
        self.attached = self.frozen = False
        drive(self.pin, level)
        if self.pwm and self.esp32:
            self.pwm.deinit()
            drive(self.pin, level)
        elif self.pwm:
            # deinit() would freeze the slice's other pin too. Left running, it must hold no lit duty.
            self.pwm.duty_u16(self._duty(0))


class PwmChip(Chip):
    def __init__(self, pwm: PwmPin, *other_pins: machine.Pin) -> None:
        super().__init__((pwm.pin,) + other_pins)
        self.pwm = pwm

    def start_ms(self) -> int:
        """How long a duty that is written now takes to light the LEDs."""
        return self.held_ms()

    def park(self) -> None:
        self.pwm.park(self.pwm.dark_level)


class PwmOutput(ScaleOutput):
    needs_pwm = True
    paused = _PAUSED
    chip: PwmChip

    def code(self) -> int:
        return duty_code(self.chip.wanted)

    def prepare(self) -> int:
        if not self.code():  # PWM starts now, so that no tick has its object to make
            self.put(_PAUSED)
        self.chip.flush()
        return self.chip.start_ms()
