"""A light that is dimmed by PWM."""

from ..core import const
from ..drivers.pwm import PwmDriver
from ..state import pause
from ..state.chip import Chip
from .scaled import ScaleOutput

# A PWM chip's state is its duty code, or else this. It means dark, but with the chip left running for an effect.
_PAUSED = const(0x4000)


def duty_code(state: int) -> int:
    return 0 if state == _PAUSED else state


class PwmChip(Chip):
    driver: PwmDriver

    def park(self) -> None:
        self.driver.park()
        super().park()


class PwmOutput(ScaleOutput):
    chip: PwmChip
    needs_pwm = True
    paused = _PAUSED

    def code(self) -> int:
        return duty_code(self.chip.wanted)

    def show_request(self) -> None:
        if self.chip.is_unfinished:  # an effect's duty is on its way to the pin, and must not show
            self.chip.forget()
        ScaleOutput.show_request(self)

    def prepare(self) -> int:
        chip = self.chip
        if not self.code():  # start PWM now, since a tick must not allocate the PWM object
            self.asked = _PAUSED
            chip.update(self)
        # Keep the turn, since the effect is only half started. A callback's call is queued, and that ends the wait.
        while not chip.send_some() and chip.is_waited_for():
            pause(1)
        return chip.driver.start_ms()
