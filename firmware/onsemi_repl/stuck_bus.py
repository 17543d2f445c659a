"""Frees an I2C bus on which a chip holds SDA low. This loads only when that happens."""

from time import sleep_us

from machine import Pin

_CLOCKS = 9  # enough for the rest of a byte, and its acknowledgement
_EDGE_US = 5  # slow enough for a 100 kHz chip on the same bus


def free(sda: Pin, scl: Pin) -> None:
    """A reset in mid-frame leaves a chip waiting for clocks. Each clock here ends in a STOP, once the chip lets go."""
    for pin in (scl, sda):
        pin.init(Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    for _ in range(_CLOCKS):
        for pin, level in ((scl, 0), (sda, 0), (scl, 1), (sda, 1)):
            pin.value(level)
            sleep_us(_EDGE_US)
        if sda.value():
            return
