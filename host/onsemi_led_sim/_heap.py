"""Lets the fakes allocate while the code under test has MicroPython's heap locked."""

import sys


class _Unlocked:
    def __init__(self) -> None:
        self._micropython = __import__("micropython") if sys.implementation.name == "micropython" else None
        self._depths = bytearray(64)
        self._nesting = 0

    def __enter__(self) -> None:
        if self._micropython:
            self._micropython.heap_lock()  # unlocking is the only way to read the depth
            depth = self._micropython.heap_unlock()
            for _ in range(depth):
                self._micropython.heap_unlock()
            self._depths[self._nesting] = depth
            self._nesting += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if self._micropython:
            self._nesting -= 1
            for _ in range(self._depths[self._nesting]):
                self._micropython.heap_lock()


unlocked = _Unlocked()
