"""The public import path of the chip models, whose code is in portable/models/."""

from .portable.models import MODELS, NCP5008, NCP5608, NCP5623B, NCP5623C, NCS29001, NCP5008Local

__all__ = ["MODELS", "NCP5008", "NCP5008Local", "NCP5608", "NCP5623B", "NCP5623C", "NCS29001"]
