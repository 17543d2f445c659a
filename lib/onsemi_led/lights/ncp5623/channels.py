"""An NCP5623's three LEDs as separate lights, which are called channels. It is imported on first use."""

from math import ceil

from ...core.lightness import SLACK, is_zero
from ...core.ncp5623 import LOWEST_DRIVE, MAX_PWM, UNIT, Circuit, drive, pack, pwm_of, pwms_of, step_of
from ...core.ncp5623_raw import check_ma, one_count, pwm_at_most, separate, steps
from ...core.scale import Scale
from ...state.chip import DARK
from ...state.output import Limits
from ..light import Light
from .chip import NCP5623Chip, SharedOutput
from .registers import Registers


class Channel(Light):
    """One of the NCP5623's three LEDs as a light."""

    _output: "ChannelOutput"

    @property
    def step(self) -> int:
        """The current step that all three LEDs share, from 0 to 30."""
        return step_of(self._output.chip.whole.registers())

    @step.setter
    def step(self, step: int) -> None:
        self._change(ChannelOutput.set_step, step)


class ChannelOutput(SharedOutput):
    """The inside of one channel. Its code is the LED's mean current, in the unit that core/ncp5623.py calls a drive.

    The three LEDs share one current step, so the chip can give only roughly that current. `asked` keeps the exact one.
    """

    closes_alone = True

    def __init__(self, chip: NCP5623Chip, led: int, channels: "list[ChannelOutput]") -> None:
        self.led = led
        self._channels = channels  # all three, including this one
        self._one_count = one_count(led)
        self._assigned = self._assigned_at = 0  # the last current_ma as a code, and the chip's step at that time
        self.bits = pack(31, 0, 0, 0) + MAX_PWM * self._one_count
        name = "%s LED%d" % (chip.whole.name, led + 1)
        super().__init__(chip, name, self.limits_in(chip.whole.circuit))
        self.closed = chip.whole.closed

    def limits_in(self, circuit: Circuit) -> Limits:
        """A channel has no limits of its own. Its scale follows from the colour light's limits."""
        return Limits(lambda: Scale(LOWEST_DRIVE, circuit.max_drive, circuit.unit_ma))

    def adopt(self, limits: Limits) -> None:
        self.limits, self.scale = limits, limits.derived

    def code_for(self, level: int, color: int | None) -> int:
        return self.scale.code_for(level)

    def code(self) -> int:
        """What this LED would ask for if the channels controlled the LEDs now."""
        sharing = self.chip.sharing
        return self.asked if sharing is None or sharing.is_owner(self) else self.code_from(sharing.setting_beneath())

    def code_from(self, setting: int) -> int:
        """The code that keeps this LED at the current which a setting of the whole chip gives it."""
        return min(self.scale.highest, self.drive_in(setting))

    def drive_in(self, setting: int) -> int:
        """This LED's drive, rounded up."""
        return step_of(setting) and -(-pwm_of(setting, self.led) * UNIT // (31 - step_of(setting)))

    def setting_for(self, one: int, two: int, three: int) -> int:
        setting, leds = separate(self.chip.whole.circuit, one, two, three), self._channels
        return setting - leds[0].excess(one, setting) - leds[1].excess(two, setting) - leds[2].excess(three, setting)

    def excess(self, code: int, setting: int) -> int:
        """One PWM count to take off the setting if it gives more than the current_ma that was assigned, or else 0.

        That holds while the step is as it was then. At any other step, the nearest count is the better choice.
        """
        step, pwm = step_of(setting), pwm_of(setting, self.led)
        if step != self._assigned_at or code != self._assigned or pwm < 2:
            return 0
        return self._one_count if pwm * UNIT > code * (31 - step) else 0

    def size_of(self, code: int) -> float:
        return self._exact_drive_in(self._setting_with(code))

    def current_ma(self) -> float | None:
        return self.scale.ma_of(self._exact_drive_in(self.chip.wanted))

    def _exact_drive_in(self, setting: int) -> float:
        return drive(step_of(setting), pwm_of(setting, self.led))

    def _setting_with(self, code: int) -> int:
        """What the chip would have with this LED at that code, and the others as they are."""
        return self.setting_for(*[code if each is self else each.code() for each in self._channels])

    def set_step(self, step: int) -> None:
        Registers.set_step(self.chip.whole, step)

    def set_current(self, ma: float) -> None:
        if is_zero(ma):
            self.switch(False)
            return
        circuit = self.chip.whole.circuit
        others = self._setting_with(DARK)
        step = step_of(others)
        left = circuit.max_total - drive(step, sum(pwms_of(others)))
        check_ma(circuit, ma, drive(step or 1, 1), min(circuit.max_drive, left))
        best = max(drive(step, pwm_at_most(circuit, step, ma)) for step in steps(circuit))
        code = min(circuit.max_drive, ceil(best / SLACK))
        self._assigned, self._assigned_at = code, step_of(self._setting_with(code))
        self.set_exact(code, self.scale.level_of(code))
