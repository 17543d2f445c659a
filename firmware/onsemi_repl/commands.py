"""The commands that show something at the REPL. Few programs call them, so this loads on first use."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lights import Lights

_AT_ADDRESS = {0x38: "NCP5623B, or an AHT20 or touch controller", 0x39: "NCP5608 or NCP5623C"}
_ADDRESSES = 112


def status(lights: "Lights") -> None:
    """Show each light, and why one is missing."""
    for name, device in lights.by_name():
        print("%-8s %r" % (name, device))
    for name in sorted(lights.problems):
        print("%-8s %s" % (name, lights.problems[name]))


def scan(lights: "Lights") -> None:
    """List what answers on each I2C bus."""
    buses = [(bus_id, bus) for bus_id, bus in lights.buses if bus]
    if not buses:
        print("This board has no working I2C entry.")
    for bus_id, bus in buses:
        if len(buses) > 1:
            print("Bus %s:" % bus_id)
        _list_addresses(bus.scan())


def demo(lights: "Lights") -> None:
    """Show what each light can do."""
    from .demo import show

    try:
        lights.off()
        show(lights.by_name())
    finally:
        lights.off()


def commands(lights: "Lights") -> None:
    """List these commands, and all that this board's lights can do."""
    from .verbs import show

    show(lights.by_name())


def help(lights: "Lights", *about: object) -> None:
    """MicroPython's help() shows little of a light, so this lists its members. It passes on anything else."""
    from .verbs import explain

    explain(about, lights.by_name())


def _list_addresses(found: "list[int]") -> None:
    if not found:
        print("Nothing answers: check power, SDA, SCL and their pull-ups.")
    elif len(found) >= _ADDRESSES:
        print("Every address answers: SDA is stuck low.")
    else:
        for address in found:
            print("0x%02x  %s" % (address, _AT_ADDRESS.get(address, "not one of these chips")))
