"""What lies between the microcontroller and the chips: wires, I2C buses and the clock that they share."""

from .clock import Clock
from .wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_VIOLATIONS_KEPT = 20


class Violation(AssertionError):
    """The code under test broke a rule of a chip."""


class Bus:
    """The chips on one pair of wires."""

    def __init__(self, id: "int | None", pins: "tuple[int, int] | None") -> None:
        self.id = id
        self.pins = pins  # SDA and SCL, or None for a bus that any pins reach
        self.targets: list[Any] = []  # each has an address, answers(), receive() and send()


class Circuit:
    def __init__(self, buses: "list[dict]") -> None:
        self.clock = Clock()
        self.wires: dict[int, Wire] = {}
        self.buses = [Bus(bus.get("id", 0), (bus["sda"], bus["scl"])) for bus in buses] or [Bus(0, None)]
        # By pin: the chip's name, and the board file's key, such as "cs".
        self.pin_uses: dict[int, tuple[str, str]] = {}
        # Tells the user of something that is legal but is likely a mistake.
        self.note: Callable[[str], None] = lambda text: None
        self.sda_stuck_low = False
        self.violations: list[Violation] = []
        self.led_watchers: list[Callable[[Any], None]] = []  # each is called with the model that changed
        self.sleep_watchers: list[Callable[[], None]] = []  # called before the microcontroller sleeps
        # Each is called with the pins, the address byte, the data, the count of acknowledged bytes and SCL's frequency.
        self.frame_watchers: list[Callable[[tuple[int, int], int, bytes, int, int], None]] = []
        if len({bus.id for bus in self.buses}) < len(self.buses):
            raise ValueError('each bus needs an "id" of its own')

    def wire(self, pin: int) -> Wire:
        if pin not in self.wires:
            self.wires[pin] = Wire()
        return self.wires[pin]

    def targets(self, address: int, pins: "tuple[int, int] | None" = None) -> "list[Any]":
        """The chips that answer at this address, on the bus with these pins, or on any bus if `pins` is None."""
        buses = [bus for bus in self.buses if pins is None or bus.pins in (None, pins)]
        return [target for bus in buses for target in bus.targets if target.answers(address)]

    def violate(self, text: str) -> None:
        """Raise a Violation, and keep it so that it is still reported if the program catches it."""
        violation = Violation(text)
        self.violations[_VIOLATIONS_KEPT:] = []
        self.violations.append(violation)
        raise violation
