"""An NCP5623's three LEDs as separate lights, which are called channels. It is imported on first use."""

from math import ceil

from ...core.lightness import SLACK, is_zero
from ...core.ncp5623 import LOWEST_DRIVE, MAX_PWM, UNIT, drive, pack, pwm_of, pwms_of, step_of
from ...core.ncp5623_raw import check_ma, one_count, pwm_at_most, separate, steps
from ...core.scale import Scale
from ...state.chip import DARK
from ...state.output import Limits
from ..light import Light
from ..scaled import ScaleOutput
from .chip import ColorOutput, NCP5623Chip, SharedOutput
from .registers import Registers


class Channel(Light):
    """One of the NCP5623's three LEDs as a light."""

    _output: "ChannelOutput"

    @property
    def step(self) -> int:
        """The current step that all three LEDs share, from 0 to 30."""
        return step_of(self._output.whole.registers())

    @step.setter
    def step(self, step: int) -> None:
        self._change(ChannelOutput.set_step, step)


class ChannelOutput(SharedOutput, ScaleOutput):
    """The inside of one channel. Its code is the LED's mean current, in the unit that core/ncp5623.py calls a drive.

    The three LEDs share one current step, so the chip can give only roughly that current. `asked` keeps the exact one.
    """

    closes_alone = True
    chip: NCP5623Chip
    leds: "list[ChannelOutput]"  # all three channels, including this one

    def __init__(self, whole: ColorOutput, led: int) -> None:
        chip = whole.chip
        # A channel has no limits of its own. Its scale follows from the colour light's limits.
        limits = Limits(lambda: Scale(LOWEST_DRIVE, chip.circuit.max_drive, chip.circuit.unit_ma))
        self.whole = whole
        self.led = led
        self.asked = 0
        self._one_count = one_count(led)
        self._assigned = self._assigned_at = 0  # the last current_ma as a code, and the chip's step at that time
        self.bits = pack(31, 0, 0, 0) + MAX_PWM * self._one_count
        ScaleOutput.__init__(self, chip, "%s LED%d" % (whole.name, led + 1), limits)
        self.closed = whole.closed

    def code(self) -> int:
        if self.sharing is not None and self.is_hidden:
            return self.read_back(self.sharing.setting_beneath())[2]
        return self.asked

    def read_back(self, setting: int) -> "tuple[int, None, int]":
        """The level, colour and code that a setting of the whole chip gives this LED. A channel has no colour."""
        code = min(self.scale.highest, self.code_in_setting(setting))
        return self.scale.level_of(code), None, code

    def code_in_setting(self, setting: int) -> int:
        return ceil(self._drive_in(setting) / SLACK)

    def put(self, code: int) -> None:
        self.asked = code
        one, two, three = self.leds
        self.chip.wanted = self.setting_for(one.asked, two.asked, three.asked)

    def setting_for(self, one: int, two: int, three: int) -> int:
        setting, leds = separate(self.chip.circuit, one, two, three), self.leds
        return setting - leds[0].excess(one, setting) - leds[1].excess(two, setting) - leds[2].excess(three, setting)

    def excess(self, code: int, setting: int) -> int:
        """One PWM count to take off the setting if it gives more than the current_ma that was assigned, or else 0.

        That holds while the step is as it was then. At any other step, the nearest count is the better choice.
        """
        step, pwm = step_of(setting), pwm_of(setting, self.led)
        if step != self._assigned_at or code != self._assigned or pwm < 2:
            return 0
        return self._one_count if pwm * UNIT > code * (31 - step) else 0

    def strength(self) -> float:
        return self._drive_in(self.chip.wanted)

    def size_of(self, code: int) -> float:
        return self._drive_in(self._setting_with(code))

    def _drive_in(self, setting: int) -> float:
        return drive(step_of(setting), pwm_of(setting, self.led))

    def _setting_with(self, code: int) -> int:
        """What the chip would have with this LED at that code, and the others as they are."""
        return separate(self.chip.circuit, *[code if led is self else led.code() for led in self.leds])

    def set_step(self, step: int) -> None:
        Registers.set_step(self.whole, step)

    def set_current(self, ma: float) -> None:
        if is_zero(ma):
            self.switch(False)
            return
        circuit = self.chip.circuit
        others = self._setting_with(DARK)
        step = step_of(others)
        left = circuit.max_total - drive(step, sum(pwms_of(others)))
        check_ma(circuit, ma, drive(step or 1, 1), min(circuit.max_drive, left))
        best = max(drive(step, pwm_at_most(circuit, step, ma)) for step in steps(circuit))
        self._assigned = min(circuit.max_drive, ceil(best / SLACK))
        self.set_code(self._assigned)
        self._assigned_at = step_of(self.chip.wanted)
        self.show_request()
