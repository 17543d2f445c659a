"""Calls and assignments that MicroPython accepts and CPython refuses, such as storing 256 in a bytearray.

Whatever CPython accepts keeps its meaning.
"""

import io
import re
import struct
import sys
from array import array
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from types import BuiltinFunctionType
from typing import Any

_INTEGER_CODES = frozenset("bBhHiIlLqQ")
_TYPES = (bytearray, array, deque)
_BUFFERS = (bytearray, array, memoryview)


def wrapped(value: Any, code: str, byte_order: str = "@") -> Any:
    """The integer that an array of this type code gives back after storing `value`. It keeps only the low bits."""
    if code not in _INTEGER_CODES or not isinstance(value, int):
        return value
    size = 1 << 8 * struct.calcsize(byte_order + code)
    lowest = -size // 2 if code.islower() else 0
    return (value - lowest) % size + lowest


def wrapping(container: Any) -> Any:
    """The target for `container[index] = value`.

    A buffer is wrapped, so that it keeps the low bits of a large value.
    """
    return _Wrapping(container) if isinstance(container, _BUFFERS) else container


def lenient(function: Any) -> Any:
    """MicroPython's form of a built-in function. A program's own function with the same name is returned unchanged."""
    if type(function) is BuiltinFunctionType or (type(function) is type and function in _TYPES):
        if function.__name__ in _FORMS:
            return partial(_FORMS[function.__name__], function)
    elif function is int.to_bytes:  # taken from the class, so its first argument is the number
        return lambda number, *args, **options: _to_bytes(number.to_bytes, *args, **options)
    return function


def lenient_import(function: Callable) -> Callable:
    """MicroPython's form of __import__. `fromlist` may be just True, and the globals default to the caller's."""

    def call(name: str, globals: Any = None, locals: Any = None, fromlist: Any = None, level: int = 0) -> Any:
        names = ["__name__"] if fromlist is True else fromlist or ()
        return function(name, globals or sys._getframe(1).f_globals, locals, names, level)

    return call


class _Wrapping:
    __slots__ = ("_items",)

    def __init__(self, items: Any) -> None:
        self._items = items

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        try:
            self._items[index] = value
        except (ValueError, OverflowError):
            self._items[index] = wrapped(value, memoryview(self._items).format)


def _order(byteorder: object) -> str:
    return "little" if byteorder == "little" else "big"


def _from_bytes(real: Any, bytes: Any, byteorder: object = "big", _ignored: object = None, **options: Any) -> Any:
    return real(bytes.encode() if isinstance(bytes, str) else bytes, _order(byteorder), **options)


def _to_bytes(real: Any, length: int = 1, byteorder: object = "big", _ignored: object = None, **options: Any) -> Any:
    return real(length, _order(byteorder), **({"signed": real.__self__ < 0} | options))


def _all_wrapped(items: Any, code: str) -> Any:
    is_of_numbers = isinstance(items, Iterable) and not isinstance(items, (str, bytes, *_BUFFERS))
    return [wrapped(item, code) for item in items] if is_of_numbers else items


def _bytearray(real: Any, *args: Any, **options: Any) -> Any:
    return real(_all_wrapped(args[0], "B"), *args[1:], **options) if args else real(**options)


def _array(real: Any, code: str, items: Any = ()) -> Any:
    return real(code, _all_wrapped(items, code))


def _append(real: Any, *args: Any) -> Any:
    if isinstance(real.__self__, _BUFFERS):
        args = tuple(wrapped(item, memoryview(real.__self__).format) for item in args)
    return real(*args)


def _deque(real: Any, *args: Any, **options: Any) -> Any:
    """On MicroPython, a third argument of 1 makes a full deque raise IndexError in place of dropping an item."""
    return _CheckedDeque(*args[:2]) if len(args) == 3 and args[2] & 1 else real(*args[:2], **options)


class _CheckedDeque(deque):
    def append(self, item: object) -> None:
        self._require_room()
        super().append(item)

    def appendleft(self, item: object) -> None:
        self._require_room()
        super().appendleft(item)

    def _require_room(self) -> None:
        if len(self) == self.maxlen:
            raise IndexError("full")


def _readinto(real: Any, buffer: Any, *most: int) -> Any:
    if most and isinstance(real.__self__, io.IOBase):
        return real(memoryview(buffer).cast("B")[: most[0]])
    return real(buffer, *most)


def _packing(first_value: int) -> Callable:
    def pack(real: Any, *args: Any) -> Any:
        try:
            return real(*args)
        except struct.error:
            if not args or not isinstance(args[0], str):
                raise
        byte_order = args[0][:1] if args[0].startswith(("<", ">", "!", "=")) else "@"
        items = re.findall(r"(\d*)([a-wyzA-Z?])", args[0])  # "x" takes no value
        codes = "".join(code * (1 if code in "sp" else int(count or 1)) for count, code in items)
        values = [wrapped(value, codes[at : at + 1], byte_order) for at, value in enumerate(args[first_value:])]
        return real(*args[:first_value], *values)

    return pack


def _unpack(real: Any, *args: Any) -> Any:
    """On MicroPython, struct.unpack() takes a buffer that is longer than the format needs."""
    return (struct.unpack_from if real is struct.unpack else real)(*args)


_FORMS: dict[str, Callable] = {
    "append": _append,
    "array": _array,
    "bytearray": _bytearray,
    "deque": _deque,
    "from_bytes": _from_bytes,
    "pack": _packing(first_value=1),
    "pack_into": _packing(first_value=3),
    "readinto": _readinto,
    "to_bytes": _to_bytes,
    "unpack": _unpack,
}
LENIENT_NAMES = frozenset(_FORMS)
