"""The public import path of the fake machine module, whose code is in portable/machine/."""

from .portable.machine import *  # noqa: F403
from .portable.machine import __all__, __getattr__  # noqa: F401
