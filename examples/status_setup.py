"""For `onsemi-led sim --setup`: the thermometer of status.py, at 25 degrees C and warming by 2 a second."""

import struct


def temperature() -> bytes:
    return struct.pack(">h", int(256 * min(60, 25 + 2 * bench.now_ms / 1000)))


bench.add_device("sensor", 0x48, {0: temperature})
