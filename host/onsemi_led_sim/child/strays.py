"""Notices a driver that has no chip model at the end of its wires, and so would run unseen."""

from ..portable.bench import Bench
from ..portable.machine.i2c import I2C, SoftI2C

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Strays:
    def __init__(self, bench: Bench) -> None:
        self._circuit = bench.circuit
        self._new: list[Any] = []
        # Every light has a bare driver, and this is the base of them all.
        base: Any = __import__("onsemi_led.drivers").drivers.Driver
        build = base.__init__

        def note_new(driver: object) -> None:
            build(driver)
            self._new.append(driver)

        base.__init__ = note_new

    def look(self) -> None:
        """Call once the constructors have had time to find their pins."""
        while self._new:
            where = self._without_model(self._new.pop(0))
            if where:
                self._circuit.note(
                    "The driver %s has no model, so its LEDs do not show. Add it to the board file." % where
                )

    def _without_model(self, driver: "Any") -> "str | None":
        pin = getattr(driver, "cs", None) or getattr(driver, "pin", None)
        if pin is not None:
            is_modelled = self._circuit.pin_uses.get(pin.pad.number, ("", ""))[1] in ("cs", "pwm")
            return None if is_modelled else "on pin %d" % pin.pad.number
        bus = getattr(driver, "i2c", None)
        if not isinstance(bus, (I2C, SoftI2C)):  # there is no telling where the program's own bus object leads
            return None
        wired = [each for each in self._circuit.buses if each.pins in (None, bus.pins)]
        if any(target.address == driver.address for each in wired for target in each.targets):
            return None
        return "at 0x%02x on SDA %d and SCL %d" % ((driver.address,) + bus.pins)
