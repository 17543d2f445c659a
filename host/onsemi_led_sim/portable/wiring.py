"""Puts chips on a circuit, and refuses wiring that could not work."""

from .circuit import Bus, Circuit
from .mcus import Mcu
from .models import MODELS
from .models.model import I2CModel, Model
from .models.register_device import RegisterDevice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_OPTIONAL_PINS = ("enable",)
# Each key of a chip's entry whose value is a pin.
PIN_KEYS = {key for kind in MODELS.values() for key in kind.pin_keys + _OPTIONAL_PINS}


def may_share(key: str, other_key: str) -> bool:
    """Whether one pin can do these jobs for two chips.

    An NCP5008 ignores the clock while its /CS is high, and one switch can supply several chips.
    """
    return key == other_key and key in ("clk", "enable")


class Wiring:
    def __init__(self, circuit: Circuit, mcu: Mcu) -> None:
        self.models: dict[str, Model] = {}
        self._circuit = circuit
        self._mcu = mcu

    def add_chip(self, name: str, chip: str, entry: dict) -> Model:
        kind: Any = MODELS.get(str(chip).upper())
        if not kind:
            raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(MODELS)), chip))
        self._require_new(name)
        known = kind.pin_keys + kind.optional_keys
        for key in entry:
            if key not in known:
                raise TypeError("the %s has no %r. Use one of: %s" % (chip, key, ", ".join(known)))
        optional_pins = tuple(key for key in _OPTIONAL_PINS if entry.get(key) is not None)
        uses = self._pin_uses(name, entry, kind.pin_keys + optional_pins)
        if issubclass(kind, I2CModel):
            bus = self._bus_with_room(entry.get("bus"), entry.get("address", kind.default_address))
            model = kind(self._circuit, name, entry)
            bus.targets.append(model)
        else:
            model = kind(self._circuit, name, entry)
        self._circuit.pin_uses.update(uses)
        self.models[name] = model
        return model

    def add_device(self, name: str, address: int, registers: dict, bus: "Any", addrsize: int) -> RegisterDevice:
        self._require_new(name)
        device = RegisterDevice(self._circuit, name, address, registers, addrsize)
        found = self._bus_with_room(bus, address)
        if found not in self._circuit.buses:
            self._circuit.buses.append(found)
        found.targets.append(device)
        self.models[name] = device
        return device

    def require_pin(self, pin: "Any", what: str = "pin") -> None:
        if not self._mcu.has_pin(pin):
            raise ValueError("%s must be the number of one of this microcontroller's pins, not %r" % (what, pin))

    def _require_new(self, name: str) -> None:
        if name in self.models:
            raise ValueError("there is a chip named %r already" % name)

    def _pin_uses(self, name: str, entry: dict, keys: "tuple[str, ...]") -> "dict[int, tuple[str, str]]":
        uses = dict(self._circuit.pin_uses)
        for key in keys:
            if key not in entry:
                raise TypeError("%s needs a %r pin" % (name, key))
            pin = entry[key]
            self.require_pin(pin, key)
            if pin in uses and not may_share(key, uses[pin][1]):
                raise ValueError("pin %d is %s's %s already" % ((pin,) + uses[pin]))
            uses[pin] = (name, key)
        return uses

    def _bus_with_room(self, which: "Any", address: int) -> Bus:
        bus = self._bus(which)
        if type(address) is not int or not 0x08 <= address <= 0x77:
            raise ValueError("address must be from 0x08 to 0x77, not %r" % (address,))
        for target in bus.targets:
            if target.address == address:
                raise ValueError("%s is at 0x%02x already: use another address or bus" % (target.name, address))
        return bus

    def _bus(self, which: "Any") -> Bus:
        """Find a bus by its id, or the first bus for None. A dict of "sda" and "scl" pins may also name a new bus."""
        buses = self._circuit.buses
        if isinstance(which, dict):
            for key in ("sda", "scl"):
                self.require_pin(which.get(key), key)
            pins = (which["sda"], which["scl"])
            return ([bus for bus in buses if bus.pins == pins] + [Bus(None, pins)])[0]
        for bus in buses:
            if which is None or which == bus.id:
                return bus
        ids = [str(bus.id) for bus in buses if bus.id is not None]
        raise ValueError("bus must be %s, not %r" % (" or ".join(ids), which))
