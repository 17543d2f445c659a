"""What a user's object offers. light.py has the members of every light, and each chip has a file or a folder.

This file tells whether two drivers are for the same I2C chip, so that a new driver can close the old one.
"""

from ..core import const
from ..drivers import machine

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..drivers.i2c import I2CDriver


def place_on_bus(driver: "I2CDriver") -> "tuple[tuple, tuple]":
    """The `own` and `shared` arguments of Chip(), for a chip with this driver."""
    i2c = driver.i2c
    if type(i2c) not in (machine.I2C, machine.SoftI2C):
        # A user's writeto() may first switch a multiplexer, and no frame for another port must come in between.
        # So all chips on such buses share one thing, and only one of them changes at a time.
        return ((id(i2c), driver.address),), ("a bus of the user's own",)
    # Two bus objects can have the same pins, and only repr() tells which pins those are. On some ports it does not.
    words = repr(i2c).replace("(", ", ").split(", ")
    wires = sorted(word.strip(")") for word in words if word[:4] in ("scl=", "sda="))
    return ((wires or id(i2c), driver.address),), ()
