"""The points of framebuf's shapes."""

import zlib
from collections.abc import Iterator

Point = tuple[int, int]


def line(start: Point, end: Point) -> Iterator[Point]:
    """One point for each step along the longer axis. A half rounds away from the start."""
    spans = [to - at for at, to in zip(start, end, strict=True)]
    steps = max(1, *map(abs, spans))
    for step in range(steps + 1):
        x, y = ((2 * abs(span) * step + steps) // (2 * steps) * (1 if span > 0 else -1) for span in spans)
        yield start[0] + x, start[1] + y


def quarter_ellipse(x_radius: int, y_radius: int) -> Iterator[Point]:
    if x_radius == y_radius == 0:
        yield 0, 0
        return
    yield from _steep_arc(x_radius, y_radius)
    yield from ((x, y) for y, x in _steep_arc(y_radius, x_radius))


def _steep_arc(a: int, b: int) -> Iterator[Point]:
    """An ellipse's points from (a, 0) to where its slope is 1. x steps inwards whenever that is nearer to the curve."""

    def outside(x: int, y: int) -> int:
        return (b * x) ** 2 + (a * y) ** 2 - (a * b) ** 2

    x, y = a, 0
    while b * b * x >= a * a * y:
        yield x, y
        y += 1
        if outside(x, y) + outside(x - 1, y) > 0:
            x -= 1


def edges(corners: list[Point]) -> list[tuple[Point, Point]]:
    """A polygon's edges. Each leads from a corner to the corner before it."""
    return [(corner, corners[index - 1]) for index, corner in enumerate(corners)]


def polygon_spans(corners: list[Point]) -> Iterator[tuple[int, int, int]]:
    """The row, and the first and last column, of each run of pixels in a filled polygon."""
    rows = [y for _, y in corners]
    for row in range(min(rows, default=0), max(rows, default=-1) + 1):
        crossings = []
        for (x1, y1), (x2, y2) in edges(corners):
            if min(y1, y2) <= row < max(y1, y2):
                in_32nds = 32 * x1 + int(32 * (x2 - x1) * (row - y1) / (y2 - y1))
                crossings.append(int(in_32nds / 32 + 0.5))
            elif row == max(y1, y2):  # an edge's last row crosses nothing, but it is drawn
                ends = [x for x, y in ((x1, y1), (x2, y2)) if y == row]
                yield row, min(ends), max(ends)
        crossings.sort()
        yield from ((row, first, last) for first, last in zip(crossings[::2], crossings[1::2], strict=True))


def letter(code: int) -> Iterator[Point]:
    """There is no font here. Each character but the space has a pattern of its own, in its 8 by 8 pixels."""
    if code != ord(" "):
        pattern = zlib.crc32(bytes([code if 32 <= code <= 127 else 127]))
        yield from ((1 + bit % 5, bit // 5) for bit in range(32) if pattern >> bit & 1)
