"""MicroPython's framebuf. It sets the same pixels as a board does, except those of text."""

from typing import Any

from ...portable.interpreter import whole
from . import shapes
from .pixels import GS2_HMSB, GS4_HMSB, GS8, MONO_HLSB, MONO_HMSB, MONO_VLSB, RGB565, Pixels

__all__ = [
    "FrameBuffer", "FrameBuffer1", "GS2_HMSB", "GS4_HMSB", "GS8", "MONO_HLSB", "MONO_HMSB", "MONO_VLSB", "MVLSB",
    "RGB565",
]  # fmt: skip

MVLSB = MONO_VLSB
_QUADRANTS = ((1, -1), (-1, -1), (-1, 1), (1, 1))  # in the order of the mask's bits


class FrameBuffer:
    """As on a board, a subclass may use any attribute name, and overriding one method does not affect the others."""

    def __init__(self, buffer: Any, width: int, height: int, format: int, stride: int | None = None, /) -> None:
        self.__pixels = _pixels_in(buffer, width, height, format, stride)
        if self.__pixels.bytes.readonly:
            raise TypeError("object with buffer protocol required")

    def fill(self, color: int, /) -> None:
        self.__pixels.fill(0, 0, self.__pixels.width, self.__pixels.height, whole(color))

    def pixel(self, x: int, y: int, /, *color: int) -> int | None:
        _require_whole(x, y, *color)
        if color:
            self.__pixels.set(x, y, *color)
        return self.__pixels.get(x, y) if not color and self.__pixels.has(x, y) else None

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int, /) -> None:
        _require_whole(x, y, width, height, color)
        self.__pixels.fill(x, y, width, height, color)

    def hline(self, x: int, y: int, width: int, color: int, /) -> None:
        FrameBuffer.fill_rect(self, x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int, /) -> None:
        FrameBuffer.fill_rect(self, x, y, 1, height, color)

    def rect(self, x: int, y: int, width: int, height: int, color: int, filled: object = False, /) -> None:
        sides = [(x, y, width, 1), (x, y + height - 1, width, 1), (x, y, 1, height), (x + width - 1, y, 1, height)]
        for part in [(x, y, width, height)] if filled else sides:
            FrameBuffer.fill_rect(self, *part, color)

    def line(self, x1: int, y1: int, x2: int, y2: int, color: int, /) -> None:
        _require_whole(x1, y1, x2, y2, color)
        for point in shapes.line((x1, y1), (x2, y2)):
            self.__pixels.set(*point, color)

    def ellipse(
        self, x: int, y: int, x_radius: int, y_radius: int, color: int, filled: object = False, mask: int = 15, /
    ) -> None:
        _require_whole(x, y, x_radius, y_radius, color, mask)
        quadrants = [signs for bit, signs in enumerate(_QUADRANTS) if mask >> bit & 1]
        for across, down in shapes.quarter_ellipse(x_radius, y_radius):
            for x_sign, y_sign in quadrants:
                if filled:
                    self.__pixels.fill(x - across if x_sign < 0 else x, y + y_sign * down, across + 1, 1, color)
                else:
                    self.__pixels.set(x + x_sign * across, y + y_sign * down, color)

    def poly(self, x: int, y: int, coordinates: Any, color: int, filled: object = False, /) -> None:
        numbers = memoryview(coordinates).tolist()
        _require_whole(x, y, color, *numbers)
        corners = list(zip(numbers[::2], numbers[1::2], strict=False))
        if filled:
            for row, first, last in shapes.polygon_spans(corners):
                self.__pixels.fill(x + first, y + row, last - first + 1, 1, color)
        else:
            for (x1, y1), (x2, y2) in shapes.edges(corners):
                FrameBuffer.line(self, x + x1, y + y1, x + x2, y + y2, color)

    def text(self, text: str | bytes, x: int, y: int, color: int = 1, /) -> None:
        if not isinstance(text, str | bytes):
            raise TypeError(f"can't convert '{type(text).__name__}' object to str implicitly")
        _require_whole(x, y, color)
        for index, code in enumerate((text.encode() if isinstance(text, str) else text).partition(b"\0")[0]):
            for across, down in shapes.letter(code):
                self.__pixels.set(x + 8 * index + across, y + down, color)

    def scroll(self, x_step: int, y_step: int, /) -> None:
        """Shift the picture. The pixels that the shift uncovers keep their old colours."""
        _require_whole(x_step, y_step)
        pixels = self.__pixels
        for y in _covered(y_step, pixels.height, pixels.height)[:: -1 if y_step > 0 else 1]:
            columns = _covered(x_step, pixels.width, pixels.width)
            for x, color in [(x, pixels.get(x - x_step, y - y_step)) for x in columns]:
                pixels.set(x, y, color)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None, /) -> None:
        _require_whole(x, y, key)
        pixels, picture = self.__pixels, self.__pixels_of(source)
        colors = None if palette is None else self.__pixels_of(palette)
        for row in _covered(y, picture.height, pixels.height):
            for column in _covered(x, picture.width, pixels.width):
                color = picture.get(column - x, row - y)
                color = colors.get(color, 0) if colors else color
                if color != key:
                    pixels.set(column, row, color)

    def __buffer__(self, flags: int) -> memoryview:
        return self.__pixels.bytes[:]

    def __bytes__(self) -> bytes:
        return bytes(self.__pixels.bytes)

    @staticmethod
    def __pixels_of(source: Any) -> Pixels:
        """The pixels of a FrameBuffer, or of a tuple that holds the arguments for building one."""
        if isinstance(source, FrameBuffer):
            return source.__pixels
        if not isinstance(source, tuple | list):
            raise TypeError(f"a FrameBuffer is needed, not {type(source).__name__}")
        return _pixels_in(*source)


def FrameBuffer1(buffer: Any, width: int, height: int, stride: int | None = None, /) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)


def _pixels_in(buffer: Any, width: int, height: int, format: int, stride: int | None = None) -> Pixels:
    return Pixels(buffer, *map(whole, (width, height, format, width if stride is None else stride)))


def _covered(start: int, length: int, limit: int) -> range:
    return range(max(0, start), min(limit, start + length))


def _require_whole(*numbers: int) -> None:
    for number in numbers:
        whole(number)
