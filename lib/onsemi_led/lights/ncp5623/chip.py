"""The NCP5623 on its bus, and the inside of its colour light."""

from ...core import const, late
from ...core.color import WHITE
from ...core.lightness import FULL
from ...core.ncp5623 import Circuit, Mixer, strongest_drive, unpack_to
from ...drivers import set_pin
from ...state.chip import DARK, Chip, chips
from ...state.output import Output
from ...state.turns import pause
from ..bus import place_on_bus

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from ...core.ncp5623_blend import Blender
    from ...core.patterns import Pattern
    from ...drivers.ncp5623 import BareNCP5623
    from ...state.output import Limits, Request
    from .ramp import Ramp
    from .sharing import Sharing

_SUPPLY_MS = const(3)  # the time that a switched supply takes to rise


class NCP5623Chip(Chip):
    """The chip's state is a *setting*: its current step and three PWM values, packed into one integer.

    While driver.held_ms() is above 0, the chip is running a ramp. Only the PWM values may be written then.
    """

    driver: "BareNCP5623"
    circuit: Circuit
    is_busy_when_held = True
    ramp: "Ramp | None" = None  # looks after the chip's own fades. The first ramp() makes it.

    def __init__(self, driver: "BareNCP5623", enable: "Pin | None") -> None:
        self.driver = driver
        super().__init__(*place_on_bus(driver))
        self.enable = enable
        self._send = driver.send  # keep the bound method, since making it for each frame would allocate
        self.unpark()

    def send(self, sent: int | None, wanted: int) -> bool:
        if sent is None:
            self.driver.is_known = False
        if self.ramp is not None:
            return self.ramp.send(sent is not None, wanted)
        unpack_to(self._send, wanted)
        return True

    def ramp_to(self, setting: int) -> None:
        """Want the setting at which a planned ramp ends. If that is at step 0, it still has the ramp's PWM values."""
        self.wanted, self.is_unfinished = setting, True

    def check_again(self) -> None:
        """Have send() called even if `wanted` stays the same."""
        self.is_unfinished = True

    def is_waited_for(self) -> bool:
        return self.ramp is not None and self.ramp.is_waited_for()

    def succeed(self, old: Chip) -> None:
        # The chip may still be running a ramp that the old driver started.
        if isinstance(old, NCP5623Chip) and old.ramp:
            self.ramp = old.ramp.move_to(self)
            self.driver.hold(old.driver.held_ms())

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
    """The base of the colour light and the channels. Once the program has asked for channels, they share the LEDs."""

    chip: NCP5623Chip
    sharing: "Sharing | None" = None

    def claim(self, for_good: bool) -> None:
        if self.sharing is not None:
            self.sharing.claim(self, for_good)

    def show_beneath(self) -> None:
        if self.sharing is None or not self.sharing.give_back_if_done():
            self.show(self.top())

    def shown(self) -> "tuple[int, int | None]":
        return self.sharing.shown_for(self) if self.sharing is not None and self.is_hidden else Output.shown(self)

    def state(self) -> "Request":
        return self.request if self.sharing is None else self.sharing.request_of(self)

    def is_endless(self) -> bool:
        return Output.is_endless(self) if self.sharing is None else self.sharing.is_endless_on(self)


class ColorOutput(SharedOutput):
    """The inside of the colour light. Its code is a whole setting."""

    def __init__(self, chip: NCP5623Chip, limits: "Limits") -> None:
        super().__init__(chip, chip.driver.name, limits, WHITE)
        self.use(limits.derived)

    def use(self, circuit: Circuit) -> None:
        self.chip.circuit, self._mixer = circuit, Mixer(circuit)
        if hasattr(self, "blender"):
            self.blender = late(blender)(circuit)

    def adopt(self, circuit: Circuit) -> None:
        late(_adopter)(self, circuit)

    def set_color(self, color: int) -> None:
        if not color or self.sharing is not None or self.dimmer != FULL:
            self.ask(None, None, color)
            self.show_request()
            return
        # A short cut that does the same, if there are no channels and no dimmer. It saves a quarter of the time.
        if self.player is not None:
            self.player.end()
        request = self.request
        request.color, request.level = color, request.lit_level
        request.is_black = request.ignores_dimmer = False
        request.exact, request.stay_code, request.unlit = 0, 0, None
        self.chip.wanted = self._mixer.setting(color, request.level)

    def registers(self) -> int:
        """The setting that `step` and `pwm` read. It is what the program wrote, even if that gives no light."""
        shows_request = self.top() is None and not self.is_hidden
        return self.chip.wanted or (shows_request and self.request.unlit) or DARK

    def code_for(self, level: int, color: int | None) -> int:
        return self._mixer.setting(color or WHITE, level)

    def expect(self, pattern: "Pattern") -> None:
        if (pattern.mixes or pattern.colors[-1]) and not hasattr(self, "blender"):
            self.blender = late(blender)(self.chip.circuit)

    def put(self, code: int) -> None:
        self.chip.wanted = code

    def strength(self) -> float:
        return strongest_drive(self.chip.wanted)

    def size_of(self, code: int) -> float:
        return strongest_drive(code)

    def current_ma(self) -> float:
        return self.strength() * self.chip.circuit.unit_ma


def blender() -> "type[Blender]":
    from ...core.ncp5623_blend import Blender

    return Blender


def _adopter() -> "Callable[[ColorOutput, Circuit], None]":
    from .limits import adopt

    return adopt
