"""Gives buffers addresses, for viper and uctypes. They are made up, so they fit 32 bits and cannot crash CPython."""

import ctypes
import gc
import sys
from typing import Any, NamedTuple

from ...portable.machine.buffers import view_of
from ...portable.unsimulated import own_code_advice

_RAM = 0x2000_0000  # no port has a register near this
_GAP = 16  # so that the address past a buffer's end is not the next one's
_PY_BUFFER_WORDS = 16  # room for CPython's Py_buffer struct, whose first word is the address of the data


class Place(NamedTuple):
    """A position in memory: the object that owns the memory, and an offset in bytes."""

    owner: Any
    offset: int

    @property
    def bytes(self) -> memoryview:
        """All the bytes of the owner, whatever the offset."""
        return memoryview(self.owner).cast("B")


_owners: dict[int, Any] = {}  # by address


def place_of(buffer: Any) -> Place:
    view = view_of(buffer)
    owner = _owner_of(view)
    return Place(owner, _hosts_address(view) - _hosts_address(owner))


def address_of(place: Place) -> int:
    start = next((start for start, owner in _owners.items() if owner is place.owner), None)
    if start is None:
        start = _free_address(len(place.bytes))
        _owners[start] = place.owner
    return start + place.offset


def place_at(address: int) -> Place:
    for start, owner in _owners.items():
        if 0 <= address - start <= memoryview(owner).nbytes:
            return Place(owner, address - start)
    raise NotImplementedError(own_code_advice(f"the memory at {address:#x}, which is in no buffer,"))


def _owner_of(view: memoryview) -> Any:
    """The object that owns a view's memory.

    From Python 3.12 a program can take a memoryview of a FrameBuffer. The `obj` of that view is only a wrapper around
    the real view.
    """
    if type(view.obj).__name__ == "_buffer_wrapper":
        return _owner_of(next(inner for inner in gc.get_referents(view.obj) if isinstance(inner, memoryview)))
    return view.obj


def _free_address(size: int) -> int:
    """The lowest address with room for `size` bytes. Buffers that the program no longer uses give up theirs first."""
    unused = {0: bytearray()}
    for start in [start for start in _owners if sys.getrefcount(_owners[start]) == sys.getrefcount(unused[0])]:
        del _owners[start]
    address = _RAM
    for start in sorted(_owners):
        if address + size + _GAP <= start:
            break
        address = (start + memoryview(_owners[start]).nbytes + 2 * _GAP) // _GAP * _GAP
    return address


def _hosts_address(buffer: Any) -> int:
    """A buffer's real address. ctypes can give that only for a writable buffer, so this asks CPython's C API."""
    description = (ctypes.c_size_t * _PY_BUFFER_WORDS)()
    ctypes.pythonapi.PyObject_GetBuffer(ctypes.py_object(buffer), description, 0)
    address = description[0]
    ctypes.pythonapi.PyBuffer_Release(description)
    return address
