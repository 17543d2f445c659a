"""The simulator: a fake `machine` module, a virtual clock and strict models of the chips.

Its files are sorted into four folders, by where they run. Each folder imports from those below it:

    child/      the process that `onsemi-led sim` starts
    cpython/    what only CPython runs
    source/     reading and rewriting a program's source, on CPython
    portable/   the simulated board, which runs on both MicroPython and CPython

machine.py, models.py and runtime.py only give short import paths to three packages of portable/.
"""

from . import machine, models, runtime  # noqa: F401
from .portable.bench import Bench
from .portable.circuit import Violation
from .portable.clock import Reset

__all__ = ["Bench", "Reset", "Violation"]
