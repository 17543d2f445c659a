"""A fake `machine` module, a virtual clock and strict chip models, for CPython and MicroPython.

Imports run one way: runner/ -> program/ -> bench -> runtime/ -> dialect/ and wifi/ -> machine/ and models/ ->
circuit -> wire, clock.
"""

from .bench import Bench
from .circuit import Violation
from .clock import Reset

__all__ = ["Bench", "Reset", "Violation"]
