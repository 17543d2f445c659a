"""LEDs that are both one colour light and several parts. Whichever side wrote last has them."""

from .core.lightness import FULL
from .output import Output


class Sharing:
    def __init__(self, outputs: "list[Output]") -> None:
        self._outputs = outputs
        self._parts_wrote_last = False
        self._lent = False  # the side that wrote last has them only for a notification

    def is_overwritten(self, output: Output) -> bool:
        return output.is_part != self._parts_wrote_last

    def left_for(self, output: Output) -> "tuple[int, int | None]":
        """The level, before its own dimmer, and the colour at which the other side leaves a light."""
        level, color, _ = output.read_back()
        return min(FULL, level * FULL // (output.dimmer or FULL)), color

    def take(self, output: Output, for_now: bool = False) -> None:
        """Give the LEDs to that light's side. The other's effects end, or `for_now` stand still."""
        if self.is_overwritten(output) and self._lent:
            self._give_back()
        elif self.is_overwritten(output):
            passing = any(each.effect or each.notification for each in self._outputs)
            for each in self._outputs:
                if self.is_overwritten(each):
                    self._inherit(each, passing)
                else:
                    each.freeze()
            self._parts_wrote_last, self._lent = output.is_part, True
        if self._lent and not for_now:
            for each in self._outputs:
                if self.is_overwritten(each):
                    each.end_patterns()
            self._lent = False

    def give_back_if_done(self) -> bool:
        """After the last notification, the other side goes on with what it was doing."""
        if not self._lent:
            return False
        for output in self._outputs:
            if output.notification and not self.is_overwritten(output):
                return False
        self._give_back()
        return True

    def _give_back(self) -> None:
        for output in self._outputs:
            if not self.is_overwritten(output):
                output.notification = None
        self._parts_wrote_last, self._lent = not self._parts_wrote_last, False
        for output in self._outputs:
            if not self.is_overwritten(output):
                output.render()
                if not output.chip.suspended:
                    output.thaw()

    def _inherit(self, output: Output, passing: bool) -> None:
        """A level that an effect is `passing` through does not become the light's last lit one."""
        level, color = self.left_for(output)
        code = output.read_back()[2]
        if level:
            output.ask(True, None if passing else level, color)
            output.exact = None if passing or output.dimmer != FULL else code
        output.stay_at(level)
        output.inherit(code)
