"""A PWM output that works around each port's traps, and the chip and light that are dimmed by one."""

import sys

import machine

from ..chip import DARK, Chip, pause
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
        self.period_ms = 1000 // freq + 1
        self.dark_level = dark_level
        self.esp32 = sys.platform == "esp32"
        self.starts_at_half = self.esp32 and sys.implementation.version[:2] < (1, 26)
        self.pwm: machine.PWM | None = None
        self.attached = False

    def write(self, code: int) -> None:
        high = ALWAYS_ON - code if self.dark_level else code
        duty = min(65535, high << 3) if self.esp32 else self._rp2_duty(code)
        by_gpio = self.esp32 and high == ALWAYS_ON  # there, 65535 may leave a low sliver
        if by_gpio and self.pwm:
            self.park(1)
        elif self.pwm and self.attached:
            self.pwm.duty_u16(duty)
        else:  # for a static level too the first time, so that no later tick has the object to make
            self._attach(duty, by_gpio)

    def _rp2_duty(self, code: int) -> int:
        lit = code * 65535 // ALWAYS_ON
        return 65535 - lit if self.dark_level else lit

    def _attach(self, duty: int, then_park: bool) -> None:
        try:
            if self.starts_at_half:  # freeze the pad until its start at 50 % is over
                self.pin.init(hold=True)  # type: ignore[call-arg,unused-ignore]
            if self.pwm is None or not self.esp32:
                self.pwm = machine.PWM(self.pin, freq=self.freq, duty_u16=duty)
                restart = self.starts_at_half
            else:
                restart = True  # a new object would allocate in a tick
            if restart:  # esp32 connects a pin only to a channel that was free
                self.pwm.deinit()
                self.pwm.init(freq=self.freq, duty_u16=duty)
            self.attached = True
            if then_park:
                self.park(1)
            elif self.starts_at_half:
                pause(2 * self.period_ms)  # a duty can take two periods there
        except BaseException:
            self.park(self.dark_level)
            raise
        finally:
            if self.starts_at_half:
                self.pin.init(hold=False)  # type: ignore[call-arg,unused-ignore]

    def park(self, level: int) -> None:
        self.attached = False
        drive(self.pin, level)
        if self.pwm and self.esp32:
            self.pwm.deinit()
            drive(self.pin, level)
        elif self.pwm:
            # deinit() would freeze the slice's other pin too. Left running, it must hold no lit duty.
            self.pwm.duty_u16(self._rp2_duty(0))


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
    chip: PwmChip

    def code(self) -> int:
        return duty_code(self.chip.wanted)

    def put(self, code: int) -> None:
        self.chip.wanted = code or (_PAUSED if self.effect or self.notification else DARK)

    def prepare(self) -> int:
        if not self.code():  # PWM starts now, so that no tick has its object to make
            self.put(0)
        self.chip.flush()
        return self.chip.start_ms()
