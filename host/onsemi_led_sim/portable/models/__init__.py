"""Chip models. They import nothing from the drivers: each is a second reading of its datasheet."""

from .ncp5008 import NCP5008, NCP5008Local
from .ncp5608 import NCP5608
from .ncp5623 import NCP5623B, NCP5623C
from .ncs29001 import NCS29001

MODELS = {
    "NCP5008": NCP5008,
    "NCP5009": NCP5008,
    "NCP5008LOCAL": NCP5008Local,
    "NCP5608": NCP5608,
    "NCP5623B": NCP5623B,
    "NCP5623C": NCP5623C,
    "NCS29001": NCS29001,
}
