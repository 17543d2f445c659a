"""What --press and --volts do to the pins."""

from ..portable.bench import Bench
from ..portable.clock import MS

_PRESS_NS = 100 * MS


def schedule(bench: Bench, presses: "list[tuple[int, int]]", voltages: "list[tuple[int, float, int]]") -> int:
    """Set an alarm for each press and each voltage. Return the time of the last change, in ns."""
    holding: dict[int, int] = {}  # by pin: how many presses overlap

    def hold(pin: int, change: int) -> None:
        holding[pin] = holding.get(pin, 0) + change
        bench.circuit.wire(pin).drive(not holding[pin])

    def press(pin: int, at_ns: int) -> int:
        hold(pin, 0)  # a button has a pull-up
        bench.clock.at(at_ns, lambda: hold(pin, 1))
        bench.clock.at(at_ns + _PRESS_NS, lambda: hold(pin, -1))
        return at_ns + _PRESS_NS

    def turn(pin: int, volts: float, at_ns: int) -> int:
        bench.clock.at(at_ns, lambda: bench.set_voltage(pin, volts))
        return at_ns

    return max([0] + [press(*each) for each in presses] + [turn(*each) for each in voltages])
