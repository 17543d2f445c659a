"""One module a chip: pins, bus and timing. Import the classes from onsemi_led."""

from ..core import refusal


def i2c_key(i2c: object, address: int) -> tuple:
    """Check a bus and an address, and return what identifies the chip there."""
    if not hasattr(i2c, "writeto"):
        raise refusal("i2c", i2c)
    if type(address) is not int or not 0x08 <= address <= 0x77 or 0x70 <= address <= 0x73:
        raise refusal("address", address)
    # Two bus objects can share their wires, and only repr() tells which those are.
    return repr(i2c).split("scl=")[-1].split(",")[0], address
