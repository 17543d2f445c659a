"""Hands out a microcontroller's pins. One that no board has free is refused, and one that only some have is doubted."""

from collections.abc import Callable, Container, Iterable
from typing import Any

from onsemi_led_sim.portable.mcus import MCUS, SIMULATED
from onsemi_led_sim.portable.wiring import PIN_KEYS, may_share

from .mcu import in_messages, simulated
from .refusal import Refusal, listed

BUS_PINS = ("sda", "scl")
PINS = {*BUS_PINS, *PIN_KEYS}  # each key of a board file whose value is a pin
_ACTIVE_LOW = ("cs", "stby")


class Pins:
    def __init__(self, mcu_name: str, entries: Iterable[Any], known_free: Container[int] = ()) -> None:
        """`entries` are all the file's buses and lights, so that no remedy names a pin that a later one uses.

        `known_free` are pins that only some boards have free, and this one does.
        """
        self.warnings: list[str] = []
        self._mcu_name = in_messages(mcu_name)
        self._mcu = SIMULATED[simulated(mcu_name)]
        self._is_listed = mcu_name in MCUS
        self._known_free = known_free
        self._users: dict[int, tuple[str, str]] = {}  # (owner, key)
        named = [entry.get(key) for entry in entries if isinstance(entry, dict) for key in PINS]
        self._named = {pin for pin in named if isinstance(pin, int)}

    def claim(self, owner: str, key: str, pin: Any, fits: Callable[[int], bool] = lambda pin: True) -> None:
        """`fits` narrows the pins that a refusal suggests."""
        if fault := self._fault(key, pin):
            raise Refusal(f"{key}: {fault}. {self.remedy(key, fits)}")
        if pin not in self._users:
            self._users[pin] = (owner, key)
            self.warnings += [f"{owner}: {key}: {doubt}" for doubt in self._doubts(key, pin)]

    def remedy(self, key: str, fits: Callable[[int], bool]) -> str:
        if not self._is_listed:
            return "Choose a free pin from your board's pinout."
        free = [pin for pin in self._mcu.pins if pin not in self._named and fits(pin)]
        sure = [pin for pin in free if not self._fault(key, pin) and not self._doubts(key, pin)]
        return f"Use one of {listed(sure)}." if sure else "No pin is left that every board has free."

    def _fault(self, key: str, pin: Any) -> str | None:
        if type(pin) is int and pin in self._mcu.reserved:
            return f"pin {pin} is taken by {self._mcu.reserved[pin]}"
        if not self._mcu.has_pin(pin):
            return f"the {self._mcu_name} has no pin {pin!r}"
        if pin in self._mcu.input_only:
            return f"pin {pin} is input-only"
        if pin in self._users:
            other, other_key = self._users[pin]
            if not may_share(key, other_key):
                return f"pin {pin} is used twice, also as {other_key} of {other}"
        return None

    def _doubts(self, key: str, pin: int) -> list[str]:
        doubts = []
        if pin in self._mcu.doubtful and pin not in self._known_free:
            doubts.append(f"pin {pin} {self._mcu.doubtful[pin]}. Check that your board has it free.")
        if pin in self._mcu.strapping:
            doubts.append(f"{pin} is a strapping pin. A pull on it can change the boot.")
        if pin in self._mcu.low_at_power_up and key in _ACTIVE_LOW:
            doubts.append(f"pin {pin} is driven low for 60 us at power-up.")
        return doubts
