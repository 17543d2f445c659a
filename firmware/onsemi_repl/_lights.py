"""Builds a board's lights. One that fails costs a line of explanation, and the rest come up."""

import machine

import onsemi_led
from onsemi_led import CHIPS

from ._commands import COMMANDS


def build(board: dict, problems: dict) -> "tuple[machine.I2C | None, dict]":
    i2c = None
    if "I2C" in board:
        try:
            bus = board["I2C"]
            sda, scl = machine.Pin(bus["sda"]), machine.Pin(bus["scl"])
            i2c = machine.I2C(bus.get("id", 0), sda=sda, scl=scl, freq=bus.get("freq", 400_000))
        except Exception as error:
            problems["I2C"] = _in_words(error)
    lights = {}
    for name, entry in board["LIGHTS"].items():
        try:
            lights[name] = _light(name, entry, i2c)
        except Exception as error:
            problems[str(name)] = _in_words(error)
    return i2c, lights


def _light(name: str, entry: dict, i2c: "machine.I2C | None") -> object:
    if not isinstance(name, str) or name == "i2c" or name in dict(COMMANDS):
        raise ValueError("give this light another name")
    if not isinstance(entry, dict):
        raise TypeError('an entry must be a dict, such as {"chip": "NCP5608"}')
    options = dict(entry)
    typed = options.pop("chip", None)
    chip = {known.lower(): known for known in CHIPS}.get(str(typed).strip().lower())
    if not chip:
        raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(CHIPS)), typed))
    if CHIPS[chip][1] == "i2c":
        if not i2c:
            raise ValueError("the %s needs a working I2C entry" % chip)
        options["i2c"] = i2c
    return getattr(onsemi_led, chip)(**options)


def _in_words(error: Exception) -> str:
    if isinstance(error, KeyError):
        return "%r is missing" % error.args[0]
    return str(error.args[-1]) if error.args else repr(error)
