"""NCP5623B and NCP5623C: a frame is one byte, with a command in its top three bits and a value in the rest."""

from ..core import const, number
from .i2c import I2CDriver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .i2c import Bus

_SHUTDOWN = const(0x00)
_ILED = const(0x20)
_PWM1 = const(0x40)
_PWM2 = const(0x60)
_PWM3 = const(0x80)
_UPWARD = const(0xA0)
_DWNWRD = const(0xC0)
_GRAD = const(0xE0)

_MAX_STEP = const(30)  # the chip has a step 31 too, but it is no brighter
_MS_PER_TIME_CODE = const(8)


def time_code_of(ms_per_step: float) -> int:
    return round(number("ms_per_step", ms_per_step, _MS_PER_TIME_CODE, 30 * _MS_PER_TIME_CODE) / _MS_PER_TIME_CODE)


class BareNCP5623(I2CDriver):
    """An NCP5623B, or at `address=0x39` an NCP5623C, with no current limit."""

    address_hint = ": check its supply (a RAK14001 needs its enable pin) and its address (B is 0x38, C is 0x39)"

    def __init__(self, i2c: "Bus", *, address: int = 0x38) -> None:
        super().__init__("NCP5623", i2c, address, 1)
        self._step = self._pwm1 = self._pwm2 = self._pwm3 = 0

    def write(self, step: int, pwm1: int, pwm2: int, pwm3: int) -> None:
        """Set the current step, from 0 to 30, and each LED's PWM, from 0 to 31. This waits for a ramp's end."""
        number("step", step, 0, _MAX_STEP, True)
        number("pwm1", pwm1, 0, 31, True)
        number("pwm2", pwm2, 0, 31, True)
        number("pwm3", pwm3, 0, 31, True)
        self.wait()
        try:
            self.send(step, pwm1, pwm2, pwm3)
        except OSError as error:
            raise self.explained(error)  # noqa: B904 - MicroPython warns at "from"
        finally:  # keep the values after a fault too, since ramp() starts from them
            self._step, self._pwm1 = step, pwm1
            self._pwm2, self._pwm3 = pwm2, pwm3

    def off(self) -> None:
        """Shut the chip down. In a ramp, which cannot be stopped, this only makes the LEDs dark."""
        self._step, self.is_known = 0, False
        try:
            if self.held_ms():
                for led in range(3):
                    self.darken(led)
            else:
                self._write_frame(_SHUTDOWN)
        except OSError as error:
            raise self.explained(error)  # noqa: B904

    def ramp(self, step: int, ms_per_step: int) -> None:
        """Have the chip dim from the last write() to a step from 0 to 30, at 8 to 240 ms each. Returns at once."""
        number("step", step, 0, _MAX_STEP, True)
        time_code, start = time_code_of(ms_per_step), max(1, self._step)
        # Asked to ramp by under two steps, the chip would run through full current, so write the step directly.
        if abs(step - start) < 2 or not (self._pwm1 or self._pwm2 or self._pwm3):
            self.write(step, self._pwm1, self._pwm2, self._pwm3)
            return
        self.write(start, self._pwm1, self._pwm2, self._pwm3)
        self.start_ramp(step, time_code)

    def send(self, step: int, pwm1: int, pwm2: int, pwm3: int) -> None:
        """Order the frames so that no LED is ever brighter than both its old and its new value."""
        was_known, self.is_known = self.is_known, False
        if not (pwm1 or pwm2 or pwm3):
            self._write_frame(_SHUTDOWN)
        elif not was_known:  # the PWM registers may hold anything, so write them while the step is 0
            self._write_frame(_ILED)
            self._write_frame(_PWM1 | pwm1)
            self._write_frame(_PWM2 | pwm2)
            self._write_frame(_PWM3 | pwm3)
            self._write_frame(_ILED | step)
        else:  # write the PWMs that fall, then the step, then the PWMs that rise
            if pwm1 < self._pwm1:
                self._write_frame(_PWM1 | pwm1)
            if pwm2 < self._pwm2:
                self._write_frame(_PWM2 | pwm2)
            if pwm3 < self._pwm3:
                self._write_frame(_PWM3 | pwm3)
            if step != self._step:
                self._write_frame(_ILED | step)
            if pwm1 > self._pwm1:
                self._write_frame(_PWM1 | pwm1)
            if pwm2 > self._pwm2:
                self._write_frame(_PWM2 | pwm2)
            if pwm3 > self._pwm3:
                self._write_frame(_PWM3 | pwm3)
        self._step, self._pwm1 = step, pwm1
        self._pwm2, self._pwm3 = pwm2, pwm3
        self.is_known = pwm1 | pwm2 | pwm3 > 0

    def start_ramp(self, step: int, time_code: int) -> None:
        """Ramp from the step that was sent last, which must be above 0, to a step that is at least two away."""
        start, self.is_known = self._step, False
        try:
            self._write_frame(_ILED | start)  # after a power cut the chip has another step, and could overshoot
            self._write_frame((_UPWARD if step > start else _DWNWRD) | step)
            try:
                self._write_frame(_GRAD | time_code)
            finally:  # a frame that seems to fail may still have started the ramp
                self.hold(abs(step - start) * time_code * _MS_PER_TIME_CODE * 5 // 4 + 1)  # its clock may be 20 % slow
        except OSError as error:
            raise self.explained(error)  # noqa: B904
        self._step, self.is_known = step, True

    def darken(self, led: int) -> None:
        """Set the PWM of LED 0, 1 or 2 to 0, which the chip allows even during a ramp."""
        self.is_known = False
        self._write_frame((_PWM1, _PWM2, _PWM3)[led])
