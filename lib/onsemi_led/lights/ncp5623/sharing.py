"""Decides who controls an NCP5623's LEDs: the colour light, or the three channels. It is imported on first use.

Those are the two *sides*. The side that the program changed last is the *owner*, and the LEDs show its lights.
A light of the other side *follows*: if the program reads it, the answer is worked out from what the LEDs show.

A light that follows can still play a notification. Its side is then shown, and the owner's effects stand still.
"""

from ...core import const
from ...core.lightness import FULL
from ...core.ncp5623_raw import read_back
from ...state.output import Given, Output, Request
from .channels import Channel, ChannelOutput
from .chip import NCP5623Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from ...core.patterns import Pattern
    from ...playback.player import Player


def channels_of(chip: NCP5623Chip) -> "tuple[Channel, Channel, Channel]":
    if chip.sharing is None:
        sharing = Sharing(chip)
        chip.sharing = chip.sharing or sharing  # a callback may have made the channels meanwhile
        chip.outputs[1:] = chip.sharing.channels
    return chip.sharing.lights


class Sharing:
    def __init__(self, chip: NCP5623Chip) -> None:
        self._chip = chip
        self.channels: list[ChannelOutput] = []
        self.channels.extend(ChannelOutput(chip, led, self.channels) for led in range(3))
        self.lights = Channel(self.channels[0]), Channel(self.channels[1]), Channel(self.channels[2])
        self._color_side: Sequence[Output] = [chip.whole]
        self._owners: Sequence[Output] = self._color_side
        self._shown: Sequence[Output] = self._color_side

    def is_owner(self, output: Output) -> bool:
        return output in self._owners

    def is_shown(self, output: Output) -> bool:
        return output in self._shown

    def setting(self) -> int:
        """The setting that the lights want now. Once the other side has no notification, the owner shows again."""
        self._end_visit_if_done()
        if self._shown is not self.channels:
            return self._chip.whole.asked
        one, two, three = self.channels
        return one.setting_for(self._code_of(one), self._code_of(two), self._code_of(three))

    def setting_beneath(self) -> int:
        """The setting that the chip would have without any notification."""
        return self._owners_setting(_code_beneath)

    def take(self, output: Output) -> None:
        """Make that light's side the owner, and end the other side's effects."""
        old = self._owners
        if output not in old:
            self._hand_over(self._side_of(output))
            for each in old:
                each.player.end()
        self._show(self._owners)

    # SharedOutput calls these in place of Output's methods of the same names.

    def play(self, output: Output, start: "tuple[type[Player], Pattern]") -> None:
        side, old, origin = self._side_of(output), self._owners, None
        if not self._speaks_for_itself(output):
            # The new pattern will be dimmed, but the level that shows is not, so start higher to avoid a jump.
            seen = self.shown(output)
            origin = min(FULL, seen.level * FULL // (output.dimmer or FULL)), output.color_in(seen), None, None
        kept = [(each, each.request) for each in side]
        try:
            if side is not old and not start[1].is_notification:
                self._hand_over(side)
            self._show(side)
            Output.play(output, start, origin)
        except BaseException:  # an effect that cannot start changes nothing
            self._owners = old
            for each, request in kept:
                each.set_layers(request, each.effect, each.notification)
            self._end_visit_if_done()
            raise
        if self._owners is not old:
            for each in old:
                each.player.end()

    def stop(self, output: Output, _: None) -> None:
        if output.effect is not None and output not in self._shown:  # the other side's notification hides the effect
            self._show(self._owners)
        else:
            Output.stop(output, None)

    def starting_level(self, output: Output) -> int:
        """An endless effect of either side counts, if it uses that light's LEDs."""
        whole = self._chip.whole
        if output is whole:
            is_endless = any(each.effect is not None and each.effect.laps is None for each in self._owners)
        else:
            is_endless = whole.effect is not None and whole.effect.laps is None
            is_endless = is_endless and self._read_back(output, whole.code_for(FULL, whole.color_beneath()))[0] > 0
        self.take(output)
        return Output.starting_level(output) or (output.request.lit_level if is_endless else 0)

    def shown(self, output: Output) -> "Pattern | Request":
        if self._speaks_for_itself(output):
            return Output.shown(output)
        setting = self.setting_beneath() if output in self._shown else self._chip.wanted
        return self._follow(output, setting)

    def color_beneath(self, output: Output) -> int | None:
        if output in self._owners:
            return Output.color_beneath(output)
        return self._follow(output, self.setting_beneath()).color

    def state(self, output: Output) -> Request:
        if output in self._owners:
            return output.request
        return self._follow(output, self._owners_setting(_code_requested))

    def _side_of(self, output: Output) -> "Sequence[Output]":
        return self._color_side if output is self._chip.whole else self.channels

    def _speaks_for_itself(self, output: Output) -> bool:
        """Whether the LEDs show that light's own layers."""
        return output in self._shown and (self._shown is self._owners or output.notification is not None)

    def _code_of(self, channel: ChannelOutput) -> int:
        return channel.asked if self._speaks_for_itself(channel) else channel.code_from(self._chip.whole.asked)

    def _owners_setting(self, code_of: "Callable[[Output], int]") -> int:
        if self._owners is not self.channels:
            return code_of(self._chip.whole)
        one, two, three = self.channels
        return one.setting_for(code_of(one), code_of(two), code_of(three))

    def _show(self, side: "Sequence[Output]") -> None:
        """Show that side. The other side's notifications end, and its effects stand still."""
        hidden, self._shown = self._shown, side
        if side is hidden:
            return
        for each in hidden:
            each.player.pause(True)
            if each.notification is not None:
                each.player.stop()
        for each in side:
            if side is self._owners:
                each.show(each.top)
            each.player.pause(False)

    def _end_visit_if_done(self) -> None:
        if self._shown is not self._owners:
            for each in self._shown:
                if each.notification is not None:
                    return
            self._show(self._owners)

    def _hand_over(self, side: "Sequence[Output]") -> None:
        """Make that side the owner. Its lights start from what the LEDs have, which stay as they are for now."""
        setting, is_passing = self.setting_beneath(), False
        for each in self._owners:
            is_passing = is_passing or each.effect is not None
        for each in side:
            try:
                each.set_layers(self._follow(each, setting, is_passing), each.effect, each.notification)
            except MemoryError:  # off() must still work. The LEDs keep their currents, and only the level is a guess.
                code = each.code_from(setting) if isinstance(each, ChannelOutput) else setting
                each.request.stay_at(code and each.request.lit_level, code or None, each.dimmer)
            each.show(each.top)
        self._show(side)
        self._owners = side

    def _read_back(self, output: Output, setting: int) -> "tuple[int, int | None, int]":
        """Work out that light's level, colour and code from the step and PWM values that are packed in `setting`."""
        if isinstance(output, ChannelOutput):
            code = output.code_from(setting)
            return output.scale.level_of(code), None, code
        level, color = read_back(self._chip.whole.circuit, setting)
        return level, color, level and setting

    def _follow(self, output: Output, setting: int, is_passing: bool = False) -> Request:
        """A copy of a light's request that matches the register values which the other side has set.

        `is_passing` says that the setting is only a moment of an effect, so on() must not return to that level.
        """
        level, color, code = self._read_back(output, setting)
        request = output.request.copy()
        if level:
            request.ask(True, request.lit_level if is_passing else level, color)
        if level and not is_passing:
            source, asked = self._chip.whole.request, None
            if isinstance(output, ChannelOutput) and source.ignores_dimmer and source.given and source.given.asked:
                # The colour light was set to a current, so this LED keeps its part of that through new limits.
                asked = output.drive_in(source.given.asked[0]), None
            request = request.copy(given=Given(code, level, color, asked))
        request.stay_at(level, code or None, output.dimmer)
        return request


def _code_beneath(output: Output) -> int:
    return output.code_in(output.effect, output.dimmer)


def _code_requested(output: Output) -> int:
    return output.code_in(None, FULL)
