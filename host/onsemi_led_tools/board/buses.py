"""Checks a board's I2C buses, and hands out the addresses on each."""

from collections.abc import Callable
from functools import partial
from typing import Any

from onsemi_led_sim.portable.mcus import SIMULATED

from .file import BUS_DEFAULTS
from .mcu import in_messages, simulated
from .pins import BUS_PINS, Pins
from .refusal import Refusal, listed, require_keys
from .slips import require_numbers

_EXAMPLE = '{"id": 0, "sda": 4, "scl": 5}'


def labelled_buses(i2c: Any) -> dict[str, Any]:
    """What a board file gives as I2C, bus by bus, under the names that messages use."""
    if isinstance(i2c, list) and i2c:
        return {f"I2C entry {place}": entry for place, entry in enumerate(i2c, 1)}
    return {} if i2c is None else {"I2C": i2c}


class Buses:
    def __init__(self, mcu_name: str, pins: Pins) -> None:
        self._mcu_name = in_messages(mcu_name)
        self._mcu = SIMULATED[simulated(mcu_name)]
        self._pins = pins
        self._ids: list[Any] = []  # of refused buses too, so that their lights are not blamed as well
        self._users: dict[tuple[object, int], str] = {}  # by bus and address

    def add(self, label: str, entry: Any) -> None:
        self._ids.append((BUS_DEFAULTS | entry)["id"] if isinstance(entry, dict) else None)
        if not isinstance(entry, dict):
            raise Refusal(f"a bus is a dict, such as {_EXAMPLE}. Several go in one list, in square brackets.")
        require_keys(entry, known=("id", *BUS_PINS, "freq"), required=BUS_PINS)
        require_numbers(entry)
        entry = BUS_DEFAULTS | entry
        self._require_new_id(entry["id"])
        if type(entry["freq"]) is not int or not 1000 <= entry["freq"] <= 400_000:
            raise Refusal(f"freq {entry['freq']!r} is out of range. Give it in Hz, from 1_000 to 400_000.")
        for key in BUS_PINS:
            self._pins.claim(label, key, entry[key], self._fits(key, entry["id"]))
        self._require_fitting_pins(entry)

    def find(self, chip: str, entry: dict) -> object:
        """The id of the bus that a light's entry is on."""
        if not self._ids:
            raise Refusal(f"the {chip} needs a bus. Add a line such as I2C = {_EXAMPLE}.")
        if any(type(bus) is not int for bus in self._ids):
            return object()  # there is no telling which, until I2C is mended
        if "bus" not in entry:
            return self._ids[0]
        if type(entry["bus"]) is not int or entry["bus"] not in self._ids:
            remedy = f"Use {listed(sorted(set(self._ids)), ' or ')}, or add that bus to I2C."
            raise Refusal(f"bus: no bus in I2C has the id {entry['bus']!r}. {remedy}")
        return entry["bus"]

    def claim(self, light: str, bus: object, address: int) -> None:
        other = self._users.setdefault((bus, address), light)
        if other != light:
            raise Refusal(f"address 0x{address:02x} is also that of {other}. {self._clash_remedy()}")

    def _clash_remedy(self) -> str:
        if self._mcu.i2c_buses == 1:
            return f"The {self._mcu_name} has one bus, which can hold only one of them."
        if len(self._ids) == 1:
            return 'List a second bus in I2C, and give one of them its id as "bus".'
        return 'Give one of them another "bus".'

    def _require_new_id(self, bus: Any) -> None:
        ids = range(self._mcu.i2c_buses)
        if len(self._ids) > len(ids):
            raise Refusal(f"the {self._mcu_name} has only bus {listed(ids, ' and ')}. Remove this entry.")
        if type(bus) is not int or bus not in ids:
            raise Refusal(f"the {self._mcu_name} has no bus {bus!r}. Use id {listed(ids, ' or ')}.")
        if self._ids.count(bus) > 1:
            raise Refusal(f'id {bus} is there twice. Give each bus its own "id": one without it has id 0.')

    def _fits(self, key: str, bus: int) -> Callable[[int], bool]:
        return partial(self._mcu.fits_i2c, bus, key)

    def _require_fitting_pins(self, entry: dict) -> None:
        sda, scl, bus = entry["sda"], entry["scl"], entry["id"]
        if self._are_pins_of(bus, sda, scl):
            return
        if self._are_pins_of(bus, scl, sda):
            raise Refusal(f"pin {sda} cannot be sda of bus {bus}. Swap sda and scl.")
        for other in range(self._mcu.i2c_buses):
            if self._are_pins_of(other, sda, scl) or self._are_pins_of(other, scl, sda):
                raise Refusal(f'pins {sda} and {scl} belong to bus {other}. Set "id": {other}.')
        for key in BUS_PINS:
            fits = self._fits(key, bus)
            if not fits(entry[key]):
                raise Refusal(f"pin {entry[key]} cannot be {key} of bus {bus}. {self._pins.remedy(key, fits)}")

    def _are_pins_of(self, bus: int, sda: int, scl: int) -> bool:
        return self._mcu.fits_i2c(bus, "sda", sda) and self._mcu.fits_i2c(bus, "scl", scl)
