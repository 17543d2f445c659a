"""Decides who controls an NCP5623's LEDs: the colour light, or the three channels. It is imported on first use.

Those are the two *sides*. The side that the program changed last is the *owner*, and the LEDs show its lights.
The other side is hidden. If the program reads a hidden light, the answer is worked out from what the owner shows.

A hidden side can *borrow* the LEDs to play a notification. It works on copies of its requests meanwhile. When the
notification ends, it drops those copies and gives the LEDs back, and the owner's effects continue.
"""

from ...core.lightness import FULL
from ...core.ncp5623_raw import read_back
from ...state.output import Output, Request
from .channels import Channel, ChannelOutput
from .chip import ColorOutput


def split(whole: ColorOutput) -> "tuple[Channel, Channel, Channel]":
    """Make the three channels of a colour light."""
    one, two, three = leds = [ChannelOutput(whole, led) for led in range(3)]
    one.leds = two.leds = three.leds = leds
    one.is_hidden = two.is_hidden = three.is_hidden = True
    whole.sharing = one.sharing = two.sharing = three.sharing = Sharing(whole, leds)
    whole.chip.outputs[1:] = leds
    return Channel(one), Channel(two), Channel(three)


class Sharing:
    def __init__(self, whole: ColorOutput, channels: "list[ChannelOutput]") -> None:
        self._whole = whole
        self.channels = channels
        self._shown: list[Output] = [whole]
        self._hidden: list[Output] = list(channels)
        # While a side borrows the LEDs, this has the requests that its lights get back afterwards.
        self._kept: dict[Output, Request] | None = None

    def is_owner(self, output: Output) -> bool:
        return output in self._owners()

    def shown_for(self, output: Output) -> "tuple[int, int | None]":
        """Return the level and colour that a light should report while the other side controls the LEDs."""
        request = self._following(output, output.request, output.chip.wanted)
        return request.level, request.color

    def request_of(self, output: Output) -> Request:
        """Return the Request from which the light's `state` is reported."""
        if self.is_owner(output):
            return output.request
        setting = self._setting([each.code_in(None, FULL) for each in self._owners()])
        return self._following(output, self._kept[output] if self._kept else output.request, setting)

    def requests_of(self, output: Output) -> "list[Request]":
        """The light's present request, and any that it will get back when its notification ends."""
        return [output.request, self._kept[output]] if self._kept and output in self._kept else [output.request]

    def setting_beneath(self) -> int:
        """The setting that the chip would have without any notification."""
        return self._setting([each.code_in(each.effect(), each.dimmer) for each in self._owners()])

    def is_endless_on(self, output: Output) -> bool:
        """Whether an endless effect of either side uses that light's LEDs."""
        whole = self._whole
        if not isinstance(output, ChannelOutput):
            return any(Output.is_endless(each) for each in self._owners())
        lit = Output.is_endless(whole) and output.read_back(whole.code_for(FULL, whole.color_beneath()))[0]
        return Output.is_endless(output) or lit > 0

    def claim(self, output: Output, for_good: bool) -> None:
        """Show that light's side. With `for_good` the side becomes the owner, and the other side's effects end."""
        if output.is_hidden and self._kept:
            self._give_back()
        elif output.is_hidden:
            self._borrow()
        if for_good and self._kept:
            self._kept = None
            for each in self._hidden:
                if each.player is not None:
                    each.player.end()

    def give_back_if_done(self) -> bool:
        """If a side has borrowed the LEDs and has nothing left to play, give them back and return True."""
        if self._kept is None:
            return False
        for output in self._shown:
            if output.top() is not None:
                return False
        self._give_back()
        return True

    def _borrow(self) -> None:
        """Show the hidden side. The owner's notifications end, and its effects stand still."""
        chip = self._whole.chip
        setting, wanted = self.setting_beneath(), chip.wanted
        is_passing = any(each.effect() for each in self._shown)
        for each in self._shown:
            if each.player is not None:
                each.player.freeze()
                each.player.notification = None
        self._swap_sides({each: each.request for each in self._hidden})
        for each in self._shown:
            each.request = self._following(each, each.request, setting, is_passing)
            each.put(each.request.stay_code)
        chip.wanted = wanted  # the LEDs stay as they are until the borrower shows something

    def _give_back(self) -> None:
        """End the borrowers' notifications, and let the owners continue."""
        for output in self._shown:
            output.request = self._kept[output] if self._kept else output.request
            if output.player is not None and output.top() is not None:
                output.player.end()
        self._swap_sides(None)
        for output in self._shown:
            output.show(output.top())
            if output.player is not None and not output.chip.suspended:
                output.player.thaw()

    def _swap_sides(self, kept: "dict[Output, Request] | None") -> None:
        # There is no loop or branch here, so neither a callback nor Ctrl-C can come when only some of these are set.
        whole, (one, two, three) = self._whole, self.channels
        whole.is_hidden = hides_whole = not whole.is_hidden
        one.is_hidden = two.is_hidden = three.is_hidden = not hides_whole
        self._shown, self._hidden, self._kept = self._hidden, self._shown, kept

    def _owners(self) -> "list[Output]":
        return self._hidden if self._kept else self._shown

    def _setting(self, owners_codes: "list[int]") -> int:
        owner = self._owners()[0]
        return owner.setting_for(*owners_codes) if isinstance(owner, ChannelOutput) else owners_codes[0]

    def _read_back(self, output: Output, setting: int) -> "tuple[int, int | None, int]":
        """Work out that light's level, colour and code from the step and PWM values that are packed in `setting`."""
        if isinstance(output, ChannelOutput):
            return output.read_back(setting)
        level, color = read_back(self._whole.chip.circuit, setting)
        return level, color, level and setting

    def _following(self, output: Output, request: Request, setting: int, is_passing: bool = False) -> Request:
        """Return a copy of a light's request, changed to match the register values that the other side has set.

        `is_passing` says that the setting is only a moment of an effect, so on() must not return to that level.
        """
        level, color, code = self._read_back(output, setting)
        request = request.copy()
        if level:
            request.ask(True, None if is_passing else level, color)
            request.exact, request.given_code = 0 if is_passing else code, 0
            if request.exact and isinstance(output, ChannelOutput) and self._whole.request.ignores_dimmer:
                # The colour light was set to a current, so this LED keeps its part of that through new limits.
                request.given_code = output.code_in_setting(self._whole.request.given_code)
        request.stay_at(level, code, output.dimmer)
        return request
