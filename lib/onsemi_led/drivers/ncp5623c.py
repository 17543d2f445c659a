"""The NCP5623C, which differs from the B part only by its address."""

from .ncp5623b import NCP5623B

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C


class NCP5623C(NCP5623B):
    def __init__(self, i2c: "I2C", *, address: int = 0x39, **kwargs: "Any") -> None:
        super().__init__(i2c, address=address, **kwargs)
