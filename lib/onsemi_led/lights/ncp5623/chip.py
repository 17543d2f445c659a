"""The NCP5623 on its bus, and the inside of its colour light."""

from ...core import const, late
from ...core.color import WHITE
from ...core.lightness import FULL
from ...core.ncp5623 import Circuit, Mixer, strongest_drive, unpack_to
from ...drivers import set_pin
from ...drivers.ncp5623 import BareNCP5623
from ...state.chip import DARK, Chip, chips, pause
from ...state.output import Limits, Output
from ..bus import place_on_bus

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from machine import Pin

    from ...core.ncp5623_blend import Blender
    from ...core.patterns import Pattern

    class Ramp(Protocol):
        def send(self, chip: "Pump", sent: int | None, wanted: int) -> int | None: ...
        def settle(self, chip: "Pump") -> None: ...
        def check_limits(self, chip: "Pump") -> None: ...


_SUPPLY_MS = const(3)


class Pump(Chip):
    """Its state is a setting. While it is held, a ramp of its own runs, and only PWM writes are allowed."""

    driver: BareNCP5623
    circuit: Circuit
    ramps = True
    ramp: "Ramp | None" = None  # from the first one on

    def __init__(self, driver: BareNCP5623, enable: "Pin | None") -> None:
        self.driver = driver
        super().__init__(*place_on_bus(driver))
        self.enable = enable
        self._send = driver.send  # taking a bound method allocates
        self.unpark()

    def send(self, sent: int | None, wanted: int) -> int | None:
        if sent is None:
            self.driver.is_known = False
        if self.ramp is not None:
            if self.driver.held_ms():
                return self.ramp.send(self, sent, wanted)
            self.driver.hold(0)  # or it would seem to come again when ticks_ms wraps
        unpack_to(self._send, wanted)
        return wanted

    def succeed(self, old: Chip) -> None:
        if isinstance(old, Pump) and old.ramp:  # it may still be running
            self.ramp = old.ramp
            self.driver.hold(old.driver.held_ms())

    def settle(self) -> None:
        if self.ramp:
            self.ramp.settle(self)

    def park(self) -> None:
        supplied = [chip for chip in chips if isinstance(chip, Pump) and chip.enable is self.enable]
        if self.enable and all(chip is self or chip.parked or not chip.open_user() for chip in supplied):
            set_pin(self.enable, 0)
        super().park()

    def stay_lit(self) -> None:
        if self.enable:
            set_pin(self.enable, 1, latch=True)

    def unpark(self) -> None:
        if self.enable:
            set_pin(self.enable, 1)
            pause(_SUPPLY_MS)


class ColorOutput(Output):
    """Its codes are whole settings."""

    chip: Pump

    def __init__(self, chip: Pump, limits: Limits) -> None:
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
        # The same, without channels or a dimmer. Programs do this in loops, and it saves a quarter of the time.
        if self.player is not None:
            self.player.end()
        request = self.request
        request.color, request.level = color, request.lit_level
        request.is_black = request.ignores_dimmer = False
        request.exact, request.stay_code, request.unlit = 0, 0, None
        self.chip.wanted = self._mixer.setting(color, request.level)

    def registers(self) -> int:
        """The setting as the user wrote it, even if it is dark."""
        shows_request = self.top() is None and not self.is_overwritten()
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
