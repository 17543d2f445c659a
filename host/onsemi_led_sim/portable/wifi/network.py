"""The board's network module."""

from ..unsimulated import advice
from .names import country, hostname
from .ports import AP_IF, STA_IF
from .stack import current_stack
from .wlan import WLAN

__all__ = ["AP_IF", "STA_IF", "WLAN", "country", "hostname"]


def __getattr__(name: str) -> int:
    if name.startswith("STAT_") or name.startswith("AUTH_"):
        constants = current_stack().port.module_constants
        if name in constants:
            return constants[name]
        raise AttributeError("this port has no network.%s" % name)
    raise AttributeError(advice("network." + name))
