"""MicroPython's uctypes, for memory that is in a buffer. It has no PTR fields."""

import struct as _struct
from typing import Any

from ...portable.interpreter import whole
from ...portable.unsimulated import lacks, own_code_advice
from ...source.dialect import memory as _memory
from ...source.dialect.forms import wrapped

LITTLE_ENDIAN, BIG_ENDIAN, NATIVE = range(3)

# A field is a signed 31-bit number: a scalar's type is in its top four bits, and an aggregate's kind in its top two.
_TYPE_SHIFT, _KIND_SHIFT = 27, 29
_CODES = "BbHhIiQqBBHHIIfd"  # by type
UINT8, INT8, UINT16, INT16, UINT32, INT32, UINT64, INT64 = (kind << _TYPE_SHIFT for kind in range(8))
BFUINT8, BFINT8, BFUINT16, BFINT16, BFUINT32, BFINT32, FLOAT32, FLOAT64 = (kind << _TYPE_SHIFT for kind in range(-8, 0))
VOID, USHORT, SHORT, ULONGLONG, LONGLONG = UINT8, UINT16, INT16, UINT64, INT64
UINT = ULONG = UINT32
INT = LONG = INT32
PTR, ARRAY = 1 << _KIND_SHIFT, -2 << _KIND_SHIFT
BF_POS, BF_LEN = 17, 22

__getattr__ = lacks("uctypes")


def addressof(buffer: Any) -> int:
    return _memory.address_of(_memory.place_of(buffer))


def bytes_at(address: int, size: int) -> bytes:
    return bytes(_span(_memory.place_at(whole(address)), size))


def bytearray_at(address: int, size: int) -> memoryview | bytearray:
    """A view of the memory, or a copy if it is read-only. Display drivers call this on a font's `bytes`."""
    view = _span(_memory.place_at(whole(address)), size)
    return bytearray(view) if view.readonly else view


def sizeof(described: Any, layout: int = NATIVE) -> int:
    if isinstance(described, struct):
        described, layout = described._fields, described._layout
    if isinstance(described, bytearray | memoryview):
        return len(described)
    if not isinstance(described, dict | tuple):
        raise TypeError("can't unambiguously get sizeof scalar")
    return _measure(described, layout)[0]


class struct:
    """A structure, or an array in one."""

    _place: _memory.Place
    _fields: Any
    _layout: int

    def __init__(self, address: Any, descriptor: Any, layout: int = NATIVE, /) -> None:
        place = address if isinstance(address, _memory.Place) else _memory.place_at(whole(address))
        vars(self).update(_place=place, _fields=descriptor, _layout=layout)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        field = self._fields[name]
        if isinstance(field, int):
            return self._read(field)
        place = self._after(_start(field))
        if not _is_array(field):
            return struct(place, field[1], self._layout)
        if len(field) == 2 and field[1] >> _TYPE_SHIFT == 0:  # an array of UINT8 reads as plain bytes
            return _span(place, field[1])
        return struct(place, field, self._layout)

    def __setattr__(self, name: str, value: Any) -> None:
        if not isinstance(self._fields[name], int):
            raise TypeError("syntax error in uctypes descriptor")
        self._write(self._fields[name], value)

    def __getitem__(self, index: int) -> Any:
        if len(self._fields) == 2:
            return self._read(self._item(index))
        return struct(self._after(self._item(index)), self._fields[2], self._layout)

    def __setitem__(self, index: int, value: Any) -> None:
        self._write(self._item(index), value)

    def __buffer__(self, flags: int) -> memoryview:
        return _span(self._place, sizeof(self))

    def __bytes__(self) -> bytes:
        return bytes(self.__buffer__(0))

    def _item(self, index: int) -> int:
        """An array's item as a field: its type, if it is a scalar, and its offset."""
        if not isinstance(self._fields, tuple):
            raise TypeError("struct: can't index")
        count = _low_bits(self._fields[1], _TYPE_SHIFT)
        if not 0 <= index < count:
            raise IndexError("struct: index out of range")
        return self._fields[1] - count + index * sizeof(self) // count

    def _after(self, offset: int) -> _memory.Place:
        return self._place._replace(offset=self._place.offset + offset)

    def _word(self, field: int) -> tuple[str, memoryview]:
        form = (">" if self._layout == BIG_ENDIAN else "<") + _code(field)
        return form, _span(self._after(_start(field)), _struct.calcsize(form))

    def _read(self, field: int) -> Any:
        (value,) = _struct.unpack(*self._word(field))
        if _is_bit_field(field):
            position, mask = _bits(field)
            return (value & mask) >> position
        return value

    def _write(self, field: int, value: Any) -> None:
        form, word = self._word(field)
        if _is_bit_field(field):
            position, mask = _bits(field)
            value = _struct.unpack(form, word)[0] & ~mask | value << position & mask
        word[:] = _struct.pack(form, wrapped(value, form[1], form[0]))


def _span(place: _memory.Place, size: int) -> memoryview:
    view = place.bytes[place.offset : place.offset + whole(size)]
    if len(view) != size:
        raise IndexError(f"{size} bytes from there go past the end of the buffer")
    return view


def _low_bits(number: int, count: int) -> int:
    return number % (1 << count)


def _code(field: int) -> str:
    return _CODES[field >> _TYPE_SHIFT]


def _is_bit_field(field: int) -> bool:
    return BFUINT8 <= field < FLOAT32


def _bits(field: int) -> tuple[int, int]:
    """A bit field's position and mask."""
    position, length = _low_bits(field >> BF_POS, 5), _low_bits(field >> BF_LEN, 5)
    return position, (1 << length) - 1 << position


def _is_array(field: tuple) -> bool:
    if field[0] >> _KIND_SHIFT == PTR >> _KIND_SHIFT:
        raise NotImplementedError(own_code_advice("a PTR field of uctypes"))
    return field[0] < 0


def _start(field: Any) -> int:
    if isinstance(field, tuple):
        return _low_bits(field[0], _KIND_SHIFT)
    return _low_bits(field, BF_POS if _is_bit_field(field) else _TYPE_SHIFT)


def _measure(field: Any, layout: int) -> tuple[int, int]:
    """The size of a field in bytes, and the size of the largest scalar in it, which decides its alignment."""
    if isinstance(field, int):
        size = _struct.calcsize("<" + _code(field))
        return size, size
    if isinstance(field, dict):
        parts = [(_start(part), *_measure(part, layout)) for part in field.values()]
        end = max((start + size for start, size, _ in parts), default=0)
        largest = max((scalar for *_, scalar in parts), default=1)
        return end + (-end % largest if layout == NATIVE else 0), largest
    size, largest = _measure(field[-1], layout)
    return size * (_low_bits(field[1], _TYPE_SHIFT) if _is_array(field) else 1), largest
