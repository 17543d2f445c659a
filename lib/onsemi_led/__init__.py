"""Drivers for onsemi LED chips. Each loads on first use, so the others cost no RAM."""

from .core import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .drivers.ncp5008 import NCP5008 as NCP5008
    from .drivers.ncp5008local import NCP5008Local as NCP5008Local
    from .drivers.ncp5009 import NCP5009 as NCP5009
    from .drivers.ncp5608 import NCP5608 as NCP5608
    from .drivers.ncp5623b import NCP5623B as NCP5623B
    from .drivers.ncp5623c import NCP5623C as NCP5623C
    from .drivers.ncs29001 import NCS29001 as NCS29001

# Each driver class: its module in drivers/, and how the chip is driven. A "pwm" chip's first argument is its PWM pin.
CHIPS = {
    "NCP5008": ("ncp5008", "pulses"),
    "NCP5009": ("ncp5009", "pulses"),
    "NCP5008Local": ("ncp5008local", "pwm"),
    "NCP5608": ("ncp5608", "i2c"),
    "NCP5623B": ("ncp5623b", "i2c"),
    "NCP5623C": ("ncp5623c", "i2c"),
    "NCS29001": ("ncs29001", "pwm"),
}


def __getattr__(name: str) -> object:
    if name in CHIPS:
        return getattr(__import__("onsemi_led.drivers." + CHIPS[name][0], None, None, "_"), name)
    if name in "core drivers effects light".split():  # MicroPython 1.25 asks here before it looks for a file
        return __import__("onsemi_led." + name, None, None, "_")
    raise AttributeError(name)
