"""Every function that the code from compiling.py calls."""

import sys
from typing import TypeVar

from ...portable.unsimulated import assembler
from .forms import LENIENT_NAMES, lenient, lenient_import, wrapping
from .viper import ptr, ptr8, ptr16, ptr32, uint, viper

__all__ = ["LENIENT_NAMES", "lenient", "lenient_import", "ptr", "ptr8", "ptr16", "ptr32", "uint", "viper", "wrapping"]

Value = TypeVar("Value")


def const(same: Value) -> Value:
    return same


def declare(value: Value, name: str) -> Value:
    sys._getframe(1).f_globals.setdefault(name, value)
    return value


native = const
asm_rv32 = asm_thumb = asm_xtensa = assembler
