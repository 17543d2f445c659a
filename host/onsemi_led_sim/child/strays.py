"""Warns of a stray driver: one whose chip is not in the board file. It has no model, so its LEDs would never show."""

from ..portable.bench import Bench
from ..portable.drivers import bus_and_address_of, pin_of, watch_new_drivers
from ..portable.machine.i2c import I2C, SoftI2C


class Strays:
    def __init__(self, bench: Bench) -> None:
        self._circuit = bench.circuit
        self._new: list[object] = []
        watch_new_drivers(self._new.append)

    def look(self) -> None:
        """Check the drivers that were built since the last call. Their constructors must have set up their pins."""
        while self._new:
            where = self._without_model(self._new.pop(0))
            if where:
                self._circuit.note(
                    "The driver %s has no model, so its LEDs do not show. Add it to the board file." % where
                )

    def _without_model(self, driver: object) -> "str | None":
        """Where the driver is wired, in words, if no model is wired there. Otherwise None."""
        pin = pin_of(driver)
        if pin is not None:
            is_modelled = self._circuit.pin_uses.get(pin.pad.number, ("", ""))[1] in ("cs", "pwm")
            return None if is_modelled else "on pin %d" % pin.pad.number
        bus, address = bus_and_address_of(driver)
        if not isinstance(bus, (I2C, SoftI2C)):  # there is no telling where the program's own bus object leads
            return None
        wired = [each for each in self._circuit.buses if each.pins in (None, bus.pins)]
        if any(target.address == address for each in wired for target in each.targets):
            return None
        return "at 0x%02x on SDA %d and SCL %d" % ((address,) + bus.pins)
