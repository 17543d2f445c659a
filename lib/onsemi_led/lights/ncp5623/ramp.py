"""ramp(), in which the NCP5623 moves from one current step to another by itself. It is imported on first use.

A ramp cannot be stopped. While it runs, the chip takes only new PWM values.
"""

from ...core import const
from ...core.ncp5623 import pack, pwm_of, pwms_of, step_of
from ...core.ncp5623_raw import breach
from ...playback.jobs import Job
from ...state.chip import DARK, Chip
from ...state.turns import pause
from .chip import ColorOutput, NCP5623Chip
from .registers import registers_beneath, show, with_step

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ...state.output import Output

_SLICE_MS = const(20)
_NO_STEP = const(31)  # no real setting has this step. Putting it into the chip's `sent` forces another send()
_DARK_BUT_AWAKE = pack(_NO_STEP, 0, 0, 0)


def ramp(output: ColorOutput, request: "tuple[int, int]") -> None:
    step, time_code = request
    chip = output.chip
    target = with_step(output, step)
    pwm = pwms_of(target or DARK)
    start = max(1, step_of(registers_beneath(output)))  # a dark chip is shut down: wake it at its lowest step
    distance = abs(step - start)
    # Asked to ramp by under two steps, the chip would run through full current, so write the step directly.
    if distance < 2 or not any(pwm) or chip.suspended:
        show(output, target)
        return
    pause(chip.driver.held_ms(), chip.turns)
    show(output, pack(start, *pwm))
    chip.flush()
    chip.forget()
    chip.ramp = watch = chip.ramp if isinstance(chip.ramp, Ramp) else Ramp()
    watch.step, watch.highest_step, watch.pwm, watch.postponed = step, max(start, step), pwm, None
    chip.driver.start_ramp(step, time_code)
    show(output, target)
    chip.sent = chip.wanted = pack(step, *pwm)
    if not step:
        watch.finish_later(chip)


class Ramp(Job):
    """Sends what can be sent during a ramp. As a job, it sends what is left when the ramp has ended."""

    step = highest_step = 0  # where the last ramp ends, and the higher of its two ends
    pwm: "Sequence[int]" = (0, 0, 0)
    postponed: int | None = None  # a setting that new limits gave. The job sends it, so that configure() need not wait.

    def send(self, chip: NCP5623Chip, sent: int | None, wanted: int) -> int | None:
        """LEDs go dark at once. Anything else waits for the ramp's end."""
        if breach(chip.circuit, self.highest_step, self.pwm):
            sent = self._dim(chip)
        lit = [led for led in range(3) if sent is None or pwm_of(sent, led)]
        to_be_lit = [led for led in range(3) if pwm_of(wanted, led)]
        if len(to_be_lit) < len(lit) and all(led in lit for led in to_be_lit):
            for led in lit:
                if led not in to_be_lit:
                    chip.driver.darken(led)
            sent = None
        if not to_be_lit:
            self.finish_later(chip)
            return _DARK_BUT_AWAKE
        if wanted == self.postponed:
            self.finish_later(chip)
            return sent
        while chip.driver.held_ms():
            pause(min(chip.driver.held_ms(), _SLICE_MS), chip.turns)
            # A callback has called the light, perhaps to switch it off. Stop waiting, so that its call runs now.
            if chip.turns.waiting:
                chip.turns.queue(_send_the_rest, chip.outputs[0], None)
                return sent
        return chip.send(sent, wanted)

    def check_limits(self, chip: NCP5623Chip) -> None:
        """After the limits have changed: have send() called if the rest of this ramp would break them."""
        self.postponed = chip.wanted & chip.allowed
        if chip.sent is not None and breach(chip.circuit, self.highest_step, self.pwm):
            chip.sent = pack(_NO_STEP, *self.pwm)

    def _dim(self, chip: NCP5623Chip) -> int | None:
        """A ramp cannot be stopped, so lower its PWMs until its highest step is within the limits."""
        driver, pwm = chip.driver, self.pwm
        strongest = count = max(pwm)
        while breach(chip.circuit, self.highest_step, pwm):
            count -= 1
            pwm = [each * count // strongest for each in self.pwm]
        if driver.is_known and count:
            # The driver has noted the ramp's last step as sent, so it writes only the PWMs.
            driver.send(self.step, *pwm)
        else:
            pwm = [0, 0, 0]
            for led in range(3):
                driver.darken(led)
        self.pwm = pwm
        return pack(_NO_STEP, *pwm)

    def finish_later(self, chip: NCP5623Chip) -> None:
        self._chip = chip
        self.due = chip.driver.held_until
        self.enlist()

    def settle(self, chip: NCP5623Chip) -> None:
        if self.due is not None:
            pause(chip.driver.held_ms(), chip.turns)
            self.end(chip)
            chip.flush()
        self.retire()

    def advance(self) -> None:
        chip = self._chip
        if chip.turns.taken or chip.driver.held_ms():
            self.come_back_in(chip.driver.held_ms() or _SLICE_MS)
        elif chip.is_closed():
            self.due = None
        else:
            try:
                chip.change(_end_ramp, chip.first_open(chip.outputs), self)
            except OSError:  # the LEDs are within their limits, and the next change sends everything
                pass

    def end(self, chip: Chip) -> None:
        self.due = None
        if not step_of(chip.wanted):
            chip.wanted = DARK


def _end_ramp(output: "Output", ramp: Ramp) -> None:
    ramp.end(output.chip)


def _send_the_rest(*_: object) -> None:
    """There is nothing to do here, since the queue sends the chip's state after each of its calls."""
