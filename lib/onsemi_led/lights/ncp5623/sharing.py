"""An NCP5623's LEDs are both one colour light and three channels. These are the two sides, and one owns the LEDs.

That is the side that was changed last. The other reads its layers off the owner's, and can borrow the LEDs for a
notification. It does that on copies of its requests, so that nothing of it stays.
"""

from ...core.lightness import FULL
from ...core.ncp5623_raw import read_back
from ...state.output import Output, Request
from .channels import Channel, ChannelOutput
from .chip import ColorOutput


def split(whole: ColorOutput) -> "tuple[Channel, Channel, Channel]":
    one, two, three = leds = [ChannelOutput(whole, led) for led in range(3)]
    one.leds = two.leds = three.leds = leds
    whole.sharing = one.sharing = two.sharing = three.sharing = Sharing(whole, [one, two, three])
    whole.chip.users[1:] = leds
    return Channel(one), Channel(two), Channel(three)


class Sharing:
    def __init__(self, whole: ColorOutput, channels: "list[Output]") -> None:
        self._whole = whole
        self._shown: list[Output] = [whole]
        self._hidden = channels
        self._kept: dict[Output, Request] | None = None  # the shown side's own requests, while it borrows

    def is_overwritten(self, output: Output) -> bool:
        return output in self._hidden

    def is_owner(self, output: Output) -> bool:
        return output in self._owners()

    def shown_for(self, output: Output) -> "tuple[int, int | None]":
        request = self._following(output, output.request, output.chip.wanted)
        return request.level, request.color

    def request_of(self, output: Output) -> Request:
        if self.is_owner(output):
            return output.request
        setting = self._setting([each.code_in(None, FULL) for each in self._owners()])
        return self._following(output, self._kept[output] if self._kept else output.request, setting)

    def requests_of(self, output: Output) -> "list[Request]":
        """Its present request, and any that it will have back when its notification ends."""
        return [output.request, self._kept[output]] if self._kept and output in self._kept else [output.request]

    def setting_beneath(self) -> int:
        """What the chip would have without any notification."""
        return self._setting([each.code_in(each.effect(), each.dimmer) for each in self._owners()])

    def is_endless_on(self, output: Output) -> bool:
        """Whether an endless effect of either side lights that light's LEDs."""
        whole = self._whole
        if not isinstance(output, ChannelOutput):
            return any(each.is_endless() for each in self._owners())
        lit = whole.is_endless() and output.read_back(whole.code_for(FULL, whole.color_beneath()))[0]
        return output.is_endless() or lit > 0

    def take(self, output: Output) -> None:
        """Make that light's side the owner, which ends the other's effects."""
        self.borrow(output)
        if self._kept:
            self._kept = None
            for each in self._hidden:
                if each.player is not None:
                    each.player.end()

    def borrow(self, output: Output) -> None:
        """Let that light's side show. The other's notifications end, and its effects stand still."""
        if output in self._shown:
            return
        if self._kept:
            self.give_back()
            return
        setting, wanted = self.setting_beneath(), output.chip.wanted
        is_passing = any(each.effect() for each in self._shown)
        for each in self._shown:
            if each.player is not None:
                each.player.freeze()
                each.player.notification = None
        self._shown, self._hidden, self._kept = self._hidden, self._shown, {each: each.request for each in self._hidden}
        for each in self._shown:
            each.request = self._following(each, each.request, setting, is_passing)
            each.put(each.request.stay_code)
        output.chip.wanted = wanted  # until the borrower shows something, which may wait for a ramp

    def give_back_if_done(self) -> bool:
        if self._kept is None:
            return False
        for output in self._shown:
            if output.top() is not None:
                return False
        self.give_back()
        return True

    def give_back(self) -> None:
        """End the borrowers' notifications, and let the owners go on."""
        for output in self._shown:
            output.request = self._kept[output] if self._kept else output.request
            if output.player is not None and output.top() is not None:
                output.player.end()
        self._shown, self._hidden, self._kept = self._hidden, self._shown, None
        for output in self._shown:
            output.show(output.top())
            if output.player is not None and not output.chip.suspended:
                output.player.thaw()

    def _owners(self) -> "list[Output]":
        return self._hidden if self._kept else self._shown

    def _setting(self, owners_codes: "list[int]") -> int:
        owner = self._owners()[0]
        return owner.setting_for(*owners_codes) if isinstance(owner, ChannelOutput) else owners_codes[0]

    def _read_back(self, output: Output, setting: int) -> "tuple[int, int | None, int]":
        """The level, colour and code that a setting gives a light."""
        if isinstance(output, ChannelOutput):
            return output.read_back(setting)
        level, color = read_back(self._whole.chip.circuit, setting)
        return level, color, level and setting

    def _following(self, output: Output, request: Request, setting: int, is_passing: bool = False) -> Request:
        """A copy of a light's request, moved to where a setting has its LEDs. A passing level is not a last lit one."""
        level, color, code = self._read_back(output, setting)
        request = request.copy()
        if level:
            request.ask(True, None if is_passing else level, color)
            request.exact, request.given_code = 0 if is_passing else code, 0
        request.stay_at(level, code, output.dimmer)
        return request
