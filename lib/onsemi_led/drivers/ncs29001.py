"""NCS29001: PWM dims the string, and STBY starts and stops the boost converter."""

from ..chip import UNFINISHED
from ..core import const
from ..core.checks import number, refusal
from ..core.ncs29001 import MAX_FREQ, MIN_FREQ, STANDBY_MS, checked_duty, duty_scale, is_standby, within_window
from ..core.scale import ALWAYS_ON, is_zero
from ..light import Light
from .pins import drive, find
from .pwm import PwmChip, PwmOutput, PwmPin, duty_code

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from .pins import PinLike


# Where STBY is. Each is noted before the pin moves, so that the next change can finish an interrupted move.
_STANDING_BY = const(0)
_STARTING = const(1)
_RUNNING = const(2)


class _Chip(PwmChip):
    def __init__(self, pwm: "Pin", stby: "Pin", freq: int) -> None:
        super().__init__(PwmPin(pwm, freq, dark_level=0), stby)
        self.stby = stby
        self.phase = _STANDING_BY

    def send(self, sent: int | None, wanted: int) -> int:
        code = duty_code(wanted)
        if sent is None or (sent == UNFINISHED and not wanted):
            self.park()
        elif sent == UNFINISHED:
            if self.held_ms():
                return UNFINISHED
            self.pwm.thaw()
            self.phase = _STARTING
            self.stby.value(0)
            self.phase = _RUNNING
        # A running chip is never sent through standby unasked: that would clear a latched fault.
        if not wanted or (sent is None and self.phase == _STANDING_BY):
            self.phase = _STANDING_BY
            drive(self.stby, 1)
            self.hold(STANDBY_MS + 1)  # ticks_ms may be about to step
        self.pwm.write(code, self.phase == _STANDING_BY)
        if self.pwm.frozen or (code and self.phase != _RUNNING):  # the soft start needs the duty at the pin
            self.hold(max(self.held_ms(), self.pwm.settle_ms))
            return UNFINISHED
        return wanted

    def start_ms(self) -> int:
        return 0 if self.phase == _RUNNING else self.held_ms() + self.pwm.settle_ms


class _Panel(PwmOutput):
    chip: _Chip

    def put(self, code: int) -> None:
        self.chip.wanted = within_window(code)

    def restart(self, _: None) -> None:
        self.chip.phase = _STANDING_BY
        self.chip.forget()


class NCS29001(Light):
    """A boost controller for one string of up to 240 V, dimmed at `freq`, from 100 to 500 Hz.

    The string takes `v_fbp` volts over `r_sense` ohms while PWM is high. `max_duty` is 0.03 to 0.95, or 1.0
    to add a static high. `max_ma` limits the mean current, and `vref` returns the VREF pin's volts.
    """

    _output: _Panel

    def __init__(
        self,
        pwm: "PinLike",
        stby: "PinLike",
        *,
        freq: int = 200,
        r_sense: float | None = None,
        v_fbp: float = 0.8,
        max_duty: float = 0.95,
        max_ma: float | None = None,
        vref: "Callable[[], float] | None" = None,
    ) -> None:
        number("freq", freq, MIN_FREQ, MAX_FREQ, True)
        scale = duty_scale(r_sense, v_fbp, max_duty, max_ma)
        if vref is not None and not callable(vref):
            raise refusal("vref", vref)
        self._vref = vref
        pwm = find("pwm", pwm)
        chip = _Chip(pwm, find("stby", stby, pwm), freq)
        super().__init__(_Panel(chip, "NCS29001", scale, "r_sense"))
        chip.start(self._output)

    @property
    def duty(self) -> float:
        """The PWM pin's duty: 0, or from 0.03 to `max_duty`."""
        return self._output.code() / ALWAYS_ON

    @duty.setter
    def duty(self, duty: float) -> None:
        scale = self._output.scale
        code = 0
        if not is_zero(duty):
            code = max(scale.lowest, int(checked_duty("duty", duty, scale.limit / ALWAYS_ON) * ALWAYS_ON))
        self._change(_Panel.set_code, code)

    @property
    def fault(self) -> bool | None:
        """Whether the chip has stopped although it should run. None without `vref`."""
        if self._vref is None:
            return None
        return self._output.chip.phase == _RUNNING and is_standby(self._vref())

    def restart(self) -> None:
        """Take a lit panel through standby, which clears a latched fault. Blocks for 50 ms."""
        self._change(_Panel.restart, None)
