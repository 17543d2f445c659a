"""@micropython.viper: its pointers, and the conversions of its arguments and its result."""

import functools
import struct
from collections.abc import Callable
from typing import Any

from ...portable.interpreter import whole
from .forms import wrapped
from .memory import Place, address_of, place_at, place_of


class ptr:
    """A pointer, made from a buffer, an address or another pointer. Only ptr8, ptr16 and ptr32 can be indexed."""

    __slots__ = ("_place", "_bytes")

    def __init__(self, target: Any) -> None:
        if isinstance(target, ptr):
            self._place: Place = target._place
        else:
            self._place = place_at(uint(target)) if isinstance(target, int) else place_of(target)
        self._bytes = self._place.bytes

    def __int__(self) -> int:
        return address_of(self._place)


class _SizedPointer(ptr):
    __slots__ = ()
    _item: struct.Struct

    def __getitem__(self, index: int) -> int:
        """Reading outside the buffer gives 0 and no error, because such a read does no harm on a board."""
        at = self._place.offset + index * self._item.size
        return self._item.unpack_from(self._bytes, at)[0] if 0 <= at <= len(self._bytes) - self._item.size else 0

    def __setitem__(self, index: int, value: int) -> None:
        size = self._item.size
        at = self._place.offset + index * size
        if not 0 <= at <= len(self._bytes) - size:
            raise IndexError(
                f"{type(self).__name__}[{index}] is outside its buffer: a board would overwrite other data"
            )
        self._item.pack_into(self._bytes, at, int(value) % (1 << 8 * size))


class ptr8(_SizedPointer):
    __slots__ = ()
    _item = struct.Struct("<B")


class ptr16(_SizedPointer):
    __slots__ = ()
    _item = struct.Struct("<H")


class ptr32(_SizedPointer):
    __slots__ = ()
    _item = struct.Struct("<I")


def uint(value: Any) -> int:
    return wrapped(_number(value), "I", "<")


def _int(value: Any) -> int:
    return wrapped(_number(value), "i", "<")


def _number(value: Any) -> int:
    return int(value) if isinstance(value, ptr) else whole(value)


_CASTS: dict[str, Callable] = {cast.__name__: cast for cast in (bool, uint, ptr, ptr8, ptr16, ptr32)} | {"int": _int}


def viper(function: Any) -> Callable:
    """Convert the arguments and the result as viper does. Inside the function, integers do not overflow at 32 bits."""
    code = function.__code__
    types = {name: getattr(kind, "__name__", kind) for name, kind in function.__annotations__.items()}
    casts = {
        at: _CASTS[types[name]]
        for at, name in enumerate(code.co_varnames[: code.co_argcount])
        if types.get(name) in _CASTS
    }
    returns = types.get("return", "")
    cast_result = uint if returns.startswith("ptr") else _CASTS.get(returns)

    @functools.wraps(function)
    def call(*args: Any) -> Any:
        result = function(*[casts[at](value) if at in casts else value for at, value in enumerate(args)])
        return cast_result(result) if cast_result and result is not None else result

    return call
