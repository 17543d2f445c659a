"""ramp(), in which the NCP5623 moves from one current step to another by itself. It is imported on first use.

A ramp cannot be stopped. While it runs, the chip takes only new PWM values.
"""

from ...core import const
from ...core.ncp5623 import pack, pwm_of, pwms_of, step_of, unpack_to
from ...core.ncp5623_raw import fits
from ...playback.jobs import Job
from ...state import OFF_TRIES, in_callback
from ...state.chip import DARK
from .chip import ColorOutput, NCP5623Chip
from .registers import registers_beneath, show, with_step

_BUSY_CHIP_MS = const(20)  # how soon to come back if the program is in the middle of changing the chip


def ramp(output: ColorOutput, request: "tuple[int, int]") -> None:
    step, time_code = request
    chip = output.chip
    target = with_step(output, step)
    start = max(1, step_of(registers_beneath(output)))  # a dark chip is shut down: wake it at its lowest step
    # Asked to ramp by under two steps, the chip would run through full current, so write the step directly.
    if not target or abs(step - start) < 2 or not any(pwms_of(target)) or chip.suspended:
        show(output, target)
        return
    show(output, pack(start, *pwms_of(target)))  # after a ramp to dark, on() goes back to this
    show(output, target)
    chip.ramp = chip.ramp or Ramp(chip)
    chip.ramp.plan(start, target, time_code)


class Ramp(Job):
    """Sends a chip's settings from its first ramp() on. As a job, it sends what is left when a ramp has ended."""

    def __init__(self, chip: NCP5623Chip) -> None:
        self.due, self.on_time = None, False
        self._planned: tuple[int, int, int] | None = None  # the start, target and time code of a ramp that is to come
        self._step = self._highest_step = 0  # where the running ramp ends, and the higher of its two ends
        self._pwm = [0, 0, 0]  # what the chip has now
        self._postponed: int | None = None  # a setting that new limits gave. configure() does not wait for it.
        self._callbacks_wait = False  # true for a ramp that a callback began, until the main program waits for it
        self._chip, self._send = chip, chip.driver.send

    def move_to(self, chip: NCP5623Chip) -> "Ramp":
        """Go on for a newer driver of the same chip."""
        chip.driver.hold(self._chip.driver.held_ms())
        self._chip, self._send = chip, chip.driver.send
        return self

    def plan(self, start: int, target: int, time_code: int) -> None:
        """Ramp from the step `start` to the setting `target` as soon as the chip can, unless it is changed before."""
        self._planned, self._postponed = (start, target, time_code), None
        if not self._chip.driver.held_ms():
            self._callbacks_wait = in_callback()
        self._chip.send_anyway(target)

    def check_limits(self) -> None:
        """Call this when the limits have changed, since the rest of the running ramp may break them."""
        self._postponed = self._chip.wanted & self._chip.allowed
        self._chip.send_anyway(self._chip.wanted)

    def send(self, is_known: bool, wanted: int) -> bool:
        driver = self._chip.driver
        if self._planned and self._planned[1] != wanted:
            self._planned = None
        if driver.held_ms():
            return self._send_in_mid_ramp(is_known, wanted)
        driver.hold(0)  # forget the finished ramp, or it would seem to run again when ticks_ms wraps
        if self._planned and self._start(*self._planned):
            return step_of(wanted) > 0  # a chip that ramps to dark still has to be shut down
        unpack_to(self._send, wanted if step_of(wanted) else DARK)
        return True

    def is_waited_for(self) -> bool:
        """Whether the caller should wait for the ramp's end. If not, this leaves the rest to the timer.

        A callback that waits keeps every other callback from running, so it never waits for the main program's ramp.
        """
        chip = self._chip
        wanted = chip.wanted & chip.allowed
        is_lit = step_of(wanted) > 0 or self._planned is not None
        if is_lit and wanted != self._postponed and not chip.turns.waiting:
            if not in_callback():
                self._callbacks_wait = False
                return True
            if self._callbacks_wait:
                return True
        self.due = chip.driver.held_until
        try:
            self.enlist()
        except MemoryError:
            if is_lit:  # off() must not fail. Its LEDs are dark, and the chip's next change shuts it down.
                raise
        return False

    def finish(self) -> None:
        """Wait for the ramp's end if anything is left to send then, and send it."""
        chip = self._chip
        while chip.is_unfinished:
            chip.turns.wait(chip.driver.held_ms)
            chip.flush(OFF_TRIES)
        self.retire()

    def advance(self) -> None:
        chip = self._chip
        if chip.turns.taken or chip.driver.held_ms():
            self.come_back_in(chip.driver.held_ms() or _BUSY_CHIP_MS)
            return
        self.due = None
        if not chip.is_closed():
            chip.turns.run(Ramp._send_the_rest, self)

    def _send_the_rest(self) -> None:
        try:
            self._chip.flush(OFF_TRIES)
        except OSError as error:  # the LEDs are within their limits, and the next change sends everything
            print("After a ramp:", error)

    def _start(self, start: int, target: int, time_code: int) -> bool:
        """Start the planned ramp, unless the limits have meanwhile fallen too low for it."""
        chip, step, pwm = self._chip, step_of(target), pwms_of(target)
        self._planned = None
        if not fits(chip.whole.circuit, max(start, step), *pwm):
            return False
        self._step, self._highest_step, self._pwm = step, max(start, step), list(pwm)
        try:
            chip.driver.send(start, *pwm)
            chip.driver.start_ramp(step, time_code)
        except OSError:
            # A ramp to dark may not be running, so the next try switches off.
            chip.send_anyway(target if step else DARK)
            raise
        return True

    def _send_in_mid_ramp(self, is_known: bool, wanted: int) -> bool:
        """Lower PWM values at once, for new limits and for LEDs that go dark. Return whether that was everything."""
        pwm, driver, sharing = self._pwm, self._chip.driver, self._chip.sharing
        if wanted:
            self._keep_to_limits()
        if is_known and (sharing is None or sharing.is_owner(self._chip.whole)):
            for led in range(3):
                if pwm_of(wanted, led) and not pwm[led]:
                    return False  # the new colour needs another LED, so the old colour stays until that can be lit
        for led in range(3):
            if not pwm_of(wanted, led) and (pwm[led] or not is_known):
                driver.darken(led)
                pwm[led] = 0
        is_there = driver.is_known and wanted == pack(self._step, pwm[0], pwm[1], pwm[2])
        return is_there and self._step > 0 and not self._planned

    def _keep_to_limits(self) -> None:
        """A ramp cannot be stopped, so lower its PWM values until its highest step is within the limits."""
        chip, circuit, pwm = self._chip, self._chip.whole.circuit, self._pwm
        one, two, three = pwm
        top = count = max(max(one, two), three) or 1
        while not fits(circuit, self._highest_step, one * count // top, two * count // top, three * count // top):
            count -= 1
        if count == top:
            return
        if chip.driver.is_known and count:
            # The driver has noted the ramp's last step as sent, so it writes only the PWM values.
            chip.driver.send(self._step, one * count // top, two * count // top, three * count // top)
        else:
            count = 0
            for led in range(3):
                chip.driver.darken(led)
        for led in range(3):
            pwm[led] = pwm[led] * count // top
