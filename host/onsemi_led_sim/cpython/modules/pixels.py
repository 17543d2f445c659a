"""Where each of framebuf's formats keeps a pixel."""

from typing import Any

from ...portable.machine.buffers import view_of

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)

_BITS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8, RGB565: 16}
_LEFT_PIXEL_IS_HIGH = (MONO_HLSB, GS4_HMSB)
_LARGEST = 0xFFFF


class Pixels:
    """A grid of pixels in a buffer. A "cell" is one byte of the buffer, or one 16-bit word for RGB565."""

    def __init__(self, buffer: Any, width: int, height: int, format: int, stride: int) -> None:
        if not (1 <= width <= stride <= _LARGEST and 1 <= height <= _LARGEST):
            raise ValueError("invalid width, height or stride")
        if format not in _BITS:
            raise ValueError("invalid format")
        self.bytes = view_of(buffer)
        self.width, self.height = width, height
        self._format, self._bits = format, _BITS[format]
        self._cells = self.bytes[: len(self.bytes) // 2 * 2].cast("H") if format == RGB565 else self.bytes
        self._across = 1 if format == MONO_VLSB else max(1, 8 // self._bits)  # how many pixels of a row share a cell
        self._row_cells = -(-stride // self._across)
        self._mask = (1 << self._bits) - 1
        if self._locate(width - 1, height - 1)[0] >= len(self._cells):
            raise ValueError("the buffer is too small")

    def has(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def get(self, x: int, y: int) -> int:
        cell, shift = self._locate(x, y)
        return self._cells[cell] >> shift & self._mask

    def set(self, x: int, y: int, color: int) -> None:
        """Set one pixel. A pixel outside the grid is ignored."""
        if self.has(x, y):
            cell, shift = self._locate(x, y)
            self._cells[cell] = self._cells[cell] & ~(self._mask << shift) | self._value(color) << shift

    def fill(self, x: int, y: int, width: int, height: int, color: int) -> None:
        left, right = max(0, x), min(self.width, x + width)
        for row in range(max(0, y), min(self.height, y + height)) if left < right else ():
            self._fill_row(left, right, row, color)

    def _fill_row(self, left: int, right: int, row: int, color: int) -> None:
        """Whole cells are filled at once, since a program clears its screen for every frame."""
        first, end = -(-left // self._across), right // self._across
        if self._format == MONO_VLSB or first >= end:
            singles = [*range(left, right)]
        else:
            singles = [*range(left, first * self._across), *range(end * self._across, right)]
            size = self._cells.itemsize
            cell = sum(self._value(color) << at * self._bits for at in range(self._across))
            start = (row * self._row_cells + first) * size
            self.bytes[start : start + (end - first) * size] = cell.to_bytes(size, "little") * (end - first)
        for x in singles:
            self.set(x, row, color)

    def _value(self, color: int) -> int:
        return int(color != 0) if self._bits == 1 else color & self._mask

    def _locate(self, x: int, y: int) -> tuple[int, int]:
        """The index of a pixel's cell, and the position of the pixel's lowest bit in that cell."""
        if self._format == MONO_VLSB:
            return y // 8 * self._row_cells + x, y % 8
        cell, at = divmod(x, self._across)
        if self._format in _LEFT_PIXEL_IS_HIGH:
            at = self._across - 1 - at
        return y * self._row_cells + cell, at * self._bits
