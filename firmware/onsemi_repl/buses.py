"""Sets up the I2C buses that led_board.py lists, and switches off any flash LEDs that a reset has left lit.

It imports nothing from onsemi_led, so it is quick, and works even if that package is broken.
"""

import sys

from . import machine  # `import machine` would search the filesystem again, while a flash may be lit

TYPE_CHECKING = False
if TYPE_CHECKING:
    Buses = list[tuple[object, machine.I2C | None]]  # each bus's id, with the bus if it works

NCP5608_ADDRESS, FLASH_OFF, BACKLIGHT_OFF = 0x39, b"\x02\x00", b"\x01\x00"


def build_buses(board: dict, problems: dict) -> "Buses":
    """A bus that cannot be built gets a line in `problems`, and the others still come up."""
    entries = board.get("I2C")
    if not isinstance(entries, (list, tuple)):
        entries = [] if entries is None else [entries]
    buses: Buses = []
    for entry in entries:
        bus_id = entry.get("id", 0) if isinstance(entry, dict) else None
        bus = None
        try:
            if bus_id in [known for known, _ in buses]:
                raise ValueError("this id is there twice")
            bus = _bus(entry)
        except Exception as error:
            words = "%r is missing" % error.args[0] if isinstance(error, KeyError) else str(error)
            problems["I2C %s" % bus_id if len(entries) > 1 else "I2C"] = words
        buses.append((bus_id, bus))
    return buses


def bus_of(entry: dict, buses: "Buses") -> machine.I2C:
    """The bus that a light's entry names, or else the first."""
    bus_id = entry.get("bus")
    matches = [bus for known, bus in buses if bus_id in (None, known)]
    if not (matches and matches[0]):
        which = "" if bus_id is None else " with id %r" % (bus_id,)
        raise ValueError("the %s needs a working I2C entry%s" % (chip_of(entry), which))
    return matches[0]


def chip_of(entry: dict) -> str:
    """The chip's name in upper case, however it was typed."""
    return str(entry.get("chip")).strip().upper()


def put_out_ncp5608s(board: dict, buses: "Buses") -> None:
    """The chip has no time-out, so its flash cannot wait until the drivers have loaded."""
    cause = machine.reset_cause()
    if cause == getattr(machine, "DEEPSLEEP_RESET", None):
        return  # suspend() has ended any flash, and may have been asked to keep a light lit
    for entry in board["LIGHTS"].values():
        try:
            if chip_of(entry) == "NCP5608":
                bus, address = bus_of(entry, buses), entry.get("address", NCP5608_ADDRESS)
                bus.writeto(address, FLASH_OFF)
                # An rp2 reports a wake from deep sleep as WDT_RESET, and the backlight may have been kept lit.
                if cause != machine.WDT_RESET or sys.platform != "rp2":
                    bus.writeto(address, BACKLIGHT_OFF)
        except Exception:  # building the light reports a wrong entry or a missing chip
            pass


def _bus(entry: dict) -> machine.I2C:
    if not isinstance(entry, dict):
        raise TypeError('a bus must be a dict, such as {"id": 0, "sda": 4, "scl": 5}')
    sda, scl = machine.Pin(entry["sda"], machine.Pin.IN, machine.Pin.PULL_UP), machine.Pin(entry["scl"])
    if not sda.value():
        from .stuck_bus import free

        free(sda, scl)
    return machine.I2C(entry.get("id", 0), sda=sda, scl=scl, freq=entry.get("freq", 400_000))
