"""What scan() shows: the chips that answer on each I2C bus."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

_AT_ADDRESS = {0x38: "NCP5623B, or an AHT20 or touch controller", 0x39: "NCP5608 or NCP5623C"}
_ADDRESSES = 112


def show(buses: "list[tuple[object, I2C]]") -> None:
    if not buses:
        print("This board has no working I2C entry.")
    for bus_id, bus in buses:
        if len(buses) > 1:
            print("Bus %s:" % bus_id)
        _list_addresses(bus.scan())


def _list_addresses(found: "list[int]") -> None:
    if not found:
        print("Nothing answers: check power, SDA, SCL and their pull-ups.")
    elif len(found) >= _ADDRESSES:
        print("Every address answers: SDA is stuck low.")
    else:
        for address in found:
            print("0x%02x  %s" % (address, _AT_ADDRESS.get(address, "not one of these chips")))
