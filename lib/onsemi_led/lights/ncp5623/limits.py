"""New limits for an NCP5623's colour light and its channels. It is imported on first use."""

from ...core import const
from ...core.lightness import FULL, level_of, luminance
from ...core.ncp5623 import Mixer, step_of, strongest_drive
from ..limits import Refit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ...state.output import Given, Limits
    from .chip import ColorOutput

_SAME_LEVEL = const(150)  # two levels that are closer than this differ only by rounding


def refits(whole: "ColorOutput", limits: "Limits") -> "list[Refit]":
    channels = whole.chip.sharing.channels if whole.chip.sharing else []
    return [Refit(channel, channel.limits_in(limits.derived)) for channel in channels] + [ColorRefit(whole, limits)]


class ColorRefit(Refit):
    output: "ColorOutput"

    def within_limits(self, code: int, color: int | None, ma: float | None) -> "tuple[int, int]":
        # This loads nothing, since assigning current_ma, step or pwm has already imported the module.
        from ...core.ncp5623_raw import within_limits

        return within_limits(self.limits.derived, color or 0, code, ma)

    def level_for(self, old: "Given", new: "Given", level: int, color: int | None) -> int:
        """The value's new level, unless that would make the light brighter in a colour that it has taken since.

        10 mA of white is full brightness under a total of 30 mA, and red at full brightness would take all 30.
        """
        if level == old.level and color == old.color:
            return new.level
        before, after = Mixer(self.output.circuit, color or 0), Mixer(self.limits.derived, color or 0)
        if (before.top, before.circuit.dimmest_root) != (after.top, after.circuit.dimmest_root):
            most = before.top * luminance(level, before.circuit.dimmest_root) / FULL
            if after.top > before.top:  # a higher limit gives back what a lower one took from the value
                most = max(most, strongest_drive(new.code))
            level = level_of(most / max(after.top, 1), after.circuit.dimmest_root)
        return level if level < new.level - _SAME_LEVEL else new.level

    def show(self) -> None:
        chip = self.output.chip
        is_ramping = chip.driver.held_ms() > 0
        if not (is_ramping and not step_of(chip.wanted)):  # if the chip is ramping down to dark, let it finish
            for output in chip.outputs:
                output.show(output.top)
        if is_ramping and chip.ramp is not None:
            chip.ramp.check_limits()
