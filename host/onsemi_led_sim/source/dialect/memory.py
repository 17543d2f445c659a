"""Addresses for buffers. They are made up, so that they fit 32 bits and a wrong one cannot crash CPython."""

import ctypes
import gc
import sys
from typing import Any, NamedTuple

from ...portable.machine.buffers import view_of
from ...portable.unsimulated import own_code_advice

_RAM = 0x2000_0000  # no port has a register near this
_GAP = 16  # so that the address past a buffer's end is not the next one's
_PY_BUFFER_WORDS = 16  # more than a Py_buffer has. The first is its address.


class Place(NamedTuple):
    """A byte of an object that owns memory."""

    owner: Any
    offset: int

    @property
    def bytes(self) -> memoryview:
        """All of the owner's."""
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
    """From Python 3.12 a program can take a memoryview of a FrameBuffer. Its `obj` only wraps the real view."""
    if type(view.obj).__name__ == "_buffer_wrapper":
        return _owner_of(next(inner for inner in gc.get_referents(view.obj) if isinstance(inner, memoryview)))
    return view.obj


def _free_address(size: int) -> int:
    """The lowest, once the buffers that nothing else refers to are gone."""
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
    """ctypes itself gives it only for a buffer that can be written to."""
    description = (ctypes.c_size_t * _PY_BUFFER_WORDS)()
    ctypes.pythonapi.PyObject_GetBuffer(ctypes.py_object(buffer), description, 0)
    address = description[0]
    ctypes.pythonapi.PyBuffer_Release(description)
    return address
