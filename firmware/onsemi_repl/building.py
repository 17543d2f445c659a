"""Builds a board's buses and lights. One that fails costs a line of explanation, and the rest come up."""

import machine

import onsemi_led
from onsemi_led import CHIPS

from .commands import COMMANDS


def build_buses(board: dict, problems: dict) -> "list[tuple[object, machine.I2C | None]]":
    """Each bus's id, with the bus if it works."""
    entries = board.get("I2C")
    if not isinstance(entries, (list, tuple)):
        entries = [] if entries is None else [entries]
    buses: list[tuple[object, machine.I2C | None]] = []
    for entry in entries:
        bus_id = entry.get("id", 0) if isinstance(entry, dict) else None
        bus = None
        try:
            if bus_id in [known for known, _ in buses]:
                raise ValueError("this id is there twice")
            bus = _bus(entry)
        except Exception as error:
            problems["I2C %s" % bus_id if len(entries) > 1 else "I2C"] = _in_words(error)
        buses.append((bus_id, bus))
    return buses


def build_lights(board: dict, buses: list, problems: dict) -> dict:
    lights = {}
    for name, entry in board["LIGHTS"].items():
        try:
            lights[name] = _light(name, entry, buses)
        except Exception as error:
            problems[str(name)] = _in_words(error)
    return lights


def _bus(entry: dict) -> machine.I2C:
    if not isinstance(entry, dict):
        raise TypeError('a bus must be a dict, such as {"id": 0, "sda": 4, "scl": 5}')
    sda, scl = machine.Pin(entry["sda"]), machine.Pin(entry["scl"])
    return machine.I2C(entry.get("id", 0), sda=sda, scl=scl, freq=entry.get("freq", 400_000))


def _light(name: str, entry: dict, buses: list) -> object:
    if not isinstance(name, str) or name == "i2c" or name in COMMANDS:
        raise ValueError("give this light another name")
    if not isinstance(entry, dict):
        raise TypeError('an entry must be a dict, such as {"chip": "NCP5608"}')
    options = dict(entry)
    typed = options.pop("chip", None)
    chip = {known.lower(): known for known in CHIPS}.get(str(typed).strip().lower())
    if not chip:
        raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(CHIPS)), typed))
    if CHIPS[chip] == "i2c":
        bus_id = options.pop("bus", None)
        matches = [bus for known, bus in buses if bus_id in (None, known)]
        if not (matches and matches[0]):
            which = "" if bus_id is None else " with id %r" % (bus_id,)
            raise ValueError("the %s needs a working I2C entry%s" % (chip, which))
        options["i2c"] = matches[0]
    return getattr(onsemi_led, chip)(**options)


def _in_words(error: Exception) -> str:
    from onsemi_led.describing import in_words

    return "%r is missing" % error.args[0] if isinstance(error, KeyError) else in_words(error)
