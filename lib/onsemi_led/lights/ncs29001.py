"""The NCS29001 as a light."""

from ..core import const, number, refusal
from ..core.lightness import is_zero
from ..core.ncs29001 import MAX_FREQ, MIN_FREQ, checked_duty, duty_scale, is_standby, within_window
from ..core.scale import ALWAYS_ON
from ..drivers import find
from ..drivers.ncs29001 import BareNCS29001
from ..state.output import Limits
from .light import Light
from .pwm import PwmChip, PwmOutput, duty_code

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..drivers import PinLike
    from ..state.output import Output


class NCS29001Chip(PwmChip):
    driver: BareNCS29001

    def update(self, output: "Output") -> None:
        self.wanted = within_window(output.asked)

    def send(self, sent: int | None, wanted: int) -> bool:
        if sent is None:
            self.driver.is_known = False
        if wanted:
            return self.driver.send(duty_code(wanted))
        self.driver.off()
        return True


class DutyOutput(PwmOutput):
    chip: NCS29001Chip

    def size_of(self, code: int) -> float:
        return within_window(code)

    def code_of_duty(self, duty: float) -> int:
        if is_zero(duty):
            return 0
        return max(self.scale.lowest, int(checked_duty("duty", duty, self.scale.limit / ALWAYS_ON) * ALWAYS_ON))

    def set_duty(self, duty: float) -> None:
        self.set_code(self.code_of_duty(duty))

    def restart(self, _: None) -> None:
        if not self.chip.parked:
            self.chip.forget()
            self.chip.driver.off()


class NCS29001(Light):
    """A boost controller for one string of up to 240 V, dimmed at `freq`, from 100 to 500 Hz.

    The string takes `v_fbp` volts over `r_sense` ohms while PWM is high. `max_duty` is 0.03 to 0.95, or 1.0
    to allow the pin to stay high. `max_ma` limits the mean current, and `vref` returns the VREF pin's volts.
    """

    _output: DutyOutput
    max_ma: float | None
    max_duty: float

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
        limits = Limits(lambda **limits: duty_scale(r_sense, v_fbp, **limits), max_duty=max_duty, max_ma=max_ma)
        if vref is not None and not callable(vref):
            raise refusal("vref", vref)
        self._vref = vref
        pwm = find("pwm", pwm)
        # Building the chip closes any older driver of these pins, which must happen before the new driver sets them.
        chip = NCS29001Chip((pwm, find("stby", stby, pwm)))
        chip.driver = BareNCS29001(pwm, stby, freq=freq)
        super().__init__(DutyOutput(chip, "NCS29001", limits, "r_sense"))
        chip.start(self._output)

    @property
    def duty(self) -> float:
        """The PWM pin's duty: 0, or from 0.03 to `max_duty`."""
        return self._output.code() / ALWAYS_ON

    @duty.setter
    def duty(self, duty: float) -> None:
        self._output.code_of_duty(duty)  # check now, so that the caller gets the error even if the change is queued
        self._change(DutyOutput.set_duty, duty)

    def _fault(self) -> bool | None:
        """Whether the chip has stopped although it should run. None without `vref`."""
        if self._vref is None:
            return None
        return self._output.chip.driver.is_running() and is_standby(self._vref())

    fault = property(_fault)

    def restart(self) -> None:
        """Take a lit panel through standby, which clears a latched fault. Blocks for 50 ms."""
        self._change(DutyOutput.restart, None)
