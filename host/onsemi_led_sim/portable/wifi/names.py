"""The host name and the country, which both interfaces share."""

from ..machine.microcontroller import current
from .arguments import bytes_in, require_type
from .ports import TEXT
from .stack import current_stack

_LONGEST_HOSTNAME = 32
_RP2_HOSTNAMES = {"rp2040": "PicoW", "rp2350": "Pico2W"}


def hostname(_name: "str | bytes | None" = None) -> "str | None":
    mcu = current()
    default = _RP2_HOSTNAMES.get(mcu.name, "mpy-" + mcu.name)
    return _setting("hostname", _name, default, range(_LONGEST_HOSTNAME + 1), "at most 32")


def country(_code: "str | bytes | None" = None) -> "str | None":
    return _setting("country", _code, "XX", range(2, 3), "2")


def _setting(name: str, value: "str | bytes | None", default: str, lengths: range, in_words: str) -> "str | None":
    settings = current_stack().settings
    if value is None:
        return settings.get(name, default)
    require_type(name, value, TEXT)
    if len(bytes_in(value)) not in lengths:
        raise ValueError("%s must have %s characters, not %r" % (name, in_words, value))
    settings[name] = bytes_in(value).decode()
    return None
