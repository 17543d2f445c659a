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


def __getattr__(name: str) -> object:
    if name in "NCP5008 NCP5009 NCP5008Local NCP5608 NCP5623B NCP5623C NCS29001".split():
        return getattr(__import__("onsemi_led.drivers." + name.lower(), None, None, "_"), name)
    if name in "core drivers effects light".split():  # MicroPython 1.25 asks here before it looks for a file
        return __import__("onsemi_led." + name, None, None, "_")
    raise AttributeError(name)
