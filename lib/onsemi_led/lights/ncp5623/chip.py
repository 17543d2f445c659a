"""The NCP5623 on its bus, and the inside of its colour light."""

from ...core import const
from ...core.color import WHITE
from ...core.lightness import FULL
from ...core.ncp5623 import Mixer, strongest_drive, unpack_to
from ...drivers import set_pin
from ...state import pause
from ...state.chip import DARK, Chip, chips
from ...state.output import Output
from .. import place_on_bus
from ..light import effect_loaders

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from ...core.ncp5623_blend import Blender
    from ...core.patterns import Origin, Pattern
    from ...drivers.ncp5623 import BareNCP5623
    from ...playback.player import Player
    from ...state.output import Limits, Request
    from ..limits import Refit
    from .ramp import Ramp
    from .sharing import Sharing

_SUPPLY_MS = const(3)  # the time that a switched supply takes to rise


class NCP5623Chip(Chip):
    """The chip's state is a *setting*: its current step and three PWM values, packed into one integer.

    While driver.held_ms() is above 0, the chip is running a ramp. Only the PWM values may be written then.
    """

    driver: "BareNCP5623"
    whole: "ColorOutput"
    is_busy_when_held = True
    ramp: "Ramp | None" = None  # looks after the chip's own fades. The first ramp() makes it.
    sharing: "Sharing | None" = None  # combines the colour light and the channels, once the program has asked for those

    def __init__(self, driver: "BareNCP5623", enable: "Pin | None") -> None:
        self.driver = driver
        older = chips[:]
        super().__init__(*place_on_bus(driver))
        for old in older:  # the chip may still be running a ramp that an older driver started
            if isinstance(old, NCP5623Chip) and old.own == self.own and old.ramp:
                self.ramp = old.ramp.move_to(self)
        self.enable = enable
        self._send = driver.send  # keep the bound method, since making it for each frame would allocate
        self.unpark()

    def update(self, output: Output) -> None:
        if self.sharing is None:
            self.wanted = output.asked
        elif self.sharing.is_shown(output):
            self.wanted = self.sharing.setting()

    def send(self, sent: int | None, wanted: int) -> bool:
        if sent is None:
            self.driver.is_known = False
        if self.ramp is not None:
            return self.ramp.send(sent is not None, wanted)
        unpack_to(self._send, wanted)
        return True

    def send_anyway(self, setting: int) -> None:
        """Want that setting, and have send() called even if it is not new. A ramp to step 0 keeps its PWM values."""
        self.wanted, self.is_unfinished = setting, True

    def is_waited_for(self) -> bool:
        return self.ramp is not None and self.ramp.is_waited_for()

    def rest(self) -> None:
        super().rest()
        if self.ramp:
            self.ramp.finish()

    def park(self) -> None:
        """Switch the supply off, unless another chip on the same enable pin still needs it."""
        supplied = [chip for chip in chips if isinstance(chip, NCP5623Chip) and chip.enable is self.enable]
        if self.enable and all(chip is self or chip.parked or chip.is_closed() for chip in supplied):
            set_pin(self.enable, 0)
        super().park()

    def stay_lit(self) -> None:
        if self.enable:
            set_pin(self.enable, 1, latch=True)

    def unpark(self) -> None:
        if self.enable:
            set_pin(self.enable, 1)
            pause(_SUPPLY_MS)


class SharedOutput(Output):
    """The base of the colour light and the channels. Once there are channels, each of these asks the chip's Sharing."""

    chip: NCP5623Chip

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        if self.chip.sharing is not None:
            self.chip.sharing.take(self)
        self.write_request(on, level, color)

    def play(self, start: "tuple[type[Player], Pattern]", origin: "Origin | None" = None) -> None:
        (self.chip.sharing or Output).play(self, start)

    def stop(self, _: None) -> None:
        (self.chip.sharing or Output).stop(self, None)

    def starting_level(self) -> int:
        return (self.chip.sharing or Output).starting_level(self)

    def shown(self) -> "Pattern | Request":
        return (self.chip.sharing or Output).shown(self)

    def state(self) -> "Request":
        return (self.chip.sharing or Output).state(self)


def _refits_loader() -> "Callable[[ColorOutput, Limits], list[Refit]]":
    from .limits import refits

    return refits


def _blender_loader() -> "type[Blender]":
    from ...core.ncp5623_blend import Blender

    return Blender


class ColorOutput(SharedOutput):
    """The inside of the colour light. Its code is a whole setting."""

    refits_loader, blender_loader = _refits_loader, _blender_loader

    def __init__(self, chip: NCP5623Chip, limits: "Limits") -> None:
        self._mixer = Mixer(limits.derived)
        super().__init__(chip, chip.driver.name, limits, WHITE)

    def adopt(self, limits: "Limits") -> None:
        self.limits, self.circuit = limits, limits.derived
        self._mixer.use(self.circuit)

    def color_beneath(self) -> int | None:
        return (self.chip.sharing or Output).color_beneath(self)

    def unlit(self) -> int | None:
        """The registers as the program wrote them, if they give no light."""
        request = self.state()
        return None if request.level else request.stay_code

    def registers(self) -> int:
        """The setting that `step` and `pwm` read."""
        return self.chip.wanted or (self.top is None and self.unlit()) or DARK

    def code_for(self, level: int, color: int | None) -> int:
        return self._mixer.setting(color or WHITE, level)

    def size_of(self, code: int) -> float:
        return strongest_drive(code)

    def set_color(self, color: int) -> None:
        request = self.request
        if not color or self.chip.sharing is not None or self.dimmer != FULL or request.given is not None:
            self.ask(None, None, color)
            self.show_request()
        else:  # a short cut that does the same, and saves a seventh of a colour change's time
            self.player.end()
            request.ask(None, None, color)
            self.asked = self._mixer.setting(color, request.level)
            self.chip.update(self)

    def current_ma(self) -> float:
        return strongest_drive(self.chip.wanted) * self.circuit.unit_ma


effect_loaders.append(_blender_loader)
