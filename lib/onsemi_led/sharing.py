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
            passing = any(each.top() for each in self._outputs)
            for each in self._outputs:
                if self.is_overwritten(each):
                    self._inherit(each, passing)
                elif each.player:
                    each.player.freeze()
            self._parts_wrote_last, self._lent = output.is_part, True
        if self._lent and not for_now:
            for each in self._outputs:
                if self.is_overwritten(each) and each.player:
                    each.player.end()
            self._lent = False

    def give_back_if_done(self) -> bool:
        """After the last notification, the other side goes on with what it was doing."""
        if not self._lent:
            return False
        for output in self._outputs:
            if output.player and output.player.notification and not self.is_overwritten(output):
                return False
        self._give_back()
        return True

    def _give_back(self) -> None:
        for output in self._outputs:
            if not self.is_overwritten(output) and output.player:
                output.player.notification = None
        self._parts_wrote_last, self._lent = not self._parts_wrote_last, False
        for output in self._outputs:
            if not self.is_overwritten(output):
                output.show(output.top())
                if output.player and not output.chip.suspended:
                    output.player.thaw()

    def _inherit(self, output: Output, passing: bool) -> None:
        """A level that an effect is `passing` through does not become the light's last lit one."""
        level, color = self.left_for(output)
        code = output.read_back()[2]
        if level:
            output.request.ask(True, None if passing else level, color)
            output.request.exact_level = 0
        output.request.hold(level, code if output.dimmer == FULL else 0)
        output.inherit(code)
