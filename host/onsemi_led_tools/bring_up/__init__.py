"""`onsemi-led bring-up`: what to type, where to measure and what to expect, for one board's parts and limits."""

from .show import print_bring_up

__all__ = ["print_bring_up"]
