"""Lets the fake hardware allocate memory while the code under test has locked MicroPython's heap.

Real hardware allocates nothing, so the fakes do their work inside `with unlocked:`. On CPython all this does nothing.
"""

from .interpreter import ON_MICROPYTHON

_micropython = __import__("micropython") if ON_MICROPYTHON else None


def lock(depth: int = 1) -> None:
    if _micropython:
        for _ in range(depth):
            _micropython.heap_lock()


def unlock() -> int:
    """Undo every lock, and return how many there were."""
    if not _micropython:
        return 0
    _micropython.heap_lock()  # unlocking is the only way to read the depth
    depth = _micropython.heap_unlock()
    for _ in range(depth):
        _micropython.heap_unlock()
    return depth


class _Unlocked:
    def __init__(self) -> None:
        self._depths = bytearray(64)
        self._nesting = 0

    def __enter__(self) -> None:
        if _micropython:
            self._depths[self._nesting] = unlock()
            self._nesting += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if _micropython:
            self._nesting -= 1
            if self._depths[self._nesting]:
                lock(self._depths[self._nesting])


unlocked = _Unlocked()
