"""The public import path of the functions that put the fake modules in place, whose code is in portable/runtime/."""

from .portable.runtime import enter, install, leave

__all__ = ["enter", "install", "leave"]
