"""Which chip an I2C driver stands for."""

from machine import I2C, SoftI2C

from ..drivers.i2c import I2CDriver


def place_on_bus(driver: I2CDriver) -> "tuple[tuple, tuple]":
    """What a chip with an I2C driver owns, and what it shares."""
    i2c = driver.i2c
    if type(i2c) not in (I2C, SoftI2C):
        # Its writeto() may first switch a multiplexer, so no other such chip's frame may cut in.
        return ((id(i2c), driver.address),), ("a bus of the user's own",)
    # Two bus objects can share their pins, and only repr() tells which those are. On some ports it does not.
    words = repr(i2c).replace("(", ", ").split(", ")
    wires = sorted(word.strip(")") for word in words if word[:4] in ("scl=", "sda="))
    return ((wires or id(i2c), driver.address),), ()
