"""What a board says of itself in os.uname() and sys.implementation."""

import sys

from ..machine.microcontroller import Microcontroller, current
from ..mcus import GENERIC_ESP32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# For each MCU's stock firmware: the machine's name, the build's name, and the number of its .mpy architecture.
_FIRMWARES = {
    "rp2040": ("Raspberry Pi Pico with RP2040", "RPI_PICO", 4),
    "rp2350": ("Raspberry Pi Pico2 with RP2350", "RPI_PICO2", 7),
    "esp32": ("Generic ESP32 module with ESP32", "ESP32_GENERIC", 10),
    "esp32s2": ("Generic ESP32S2 module with ESP32S2", "ESP32_GENERIC_S2", 10),
    "esp32s3": ("Generic ESP32S3 module with ESP32S3", "ESP32_GENERIC_S3", 10),
    "esp32c3": ("ESP32C3 module with ESP32C3", "ESP32_GENERIC_C3", 11),
    "esp32c6": ("ESP32C6 module with ESP32C6", "ESP32_GENERIC_C6", 11),
    GENERIC_ESP32: ("Generic ESP32 module with ESP32", "ESP32_GENERIC", 10),
}
_MPY_6_3 = 0x306


class Fields:
    """Like a named tuple, except that a name may begin with an underscore, as in sys.implementation._mpy."""

    def __init__(self, *fields: "tuple[str, object]") -> None:
        self._fields = fields
        for name, value in fields:
            setattr(self, name, value)

    def __getitem__(self, index: "Any") -> object:
        return tuple(value for _, value in self._fields)[index]

    def __len__(self) -> int:
        return len(self._fields)

    def __repr__(self) -> str:
        return "(%s)" % ", ".join(["%s=%r" % field for field in self._fields])


def uname() -> Fields:
    mcu = current()
    release = "%d.%d.0" % mcu.version[:2]
    return Fields(
        ("sysname", mcu.platform),
        ("nodename", mcu.platform),
        ("release", release),
        ("version", "v%s on onsemi-led's simulator" % release),
        ("machine", _FIRMWARES[mcu.name][0]),
    )


def implementation_fields(mcu: Microcontroller, version: tuple) -> "list[tuple[str, object]]":
    """The fields of a board's sys.implementation.

    `name` stays the interpreter's, so a program can tell it is on CPython.
    """
    machine, build, architecture = _FIRMWARES[mcu.name]
    return [
        ("name", sys.implementation.name),
        ("version", version),
        ("_machine", machine),
        ("_mpy", architecture << 10 | _MPY_6_3),
        ("_build", build),
    ]
