"""A fake `machine` module, a virtual clock and strict chip models, for CPython and MicroPython."""

from ._bench import Bench
from .models._model import Violation

__all__ = ["Bench", "Violation"]
