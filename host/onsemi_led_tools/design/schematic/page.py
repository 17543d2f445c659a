"""The page under a schematic: its scale, its text and its file."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Literal

import matplotlib.style
from matplotlib.figure import Figure
from schemdraw import Drawing
from schemdraw.elements import Element
from schemdraw.segments import SegmentText

from ...pictures import save
from ..values import with_symbols

Point = tuple[float, float]  # x runs to the right and y upwards. A resistor's body is 1 long.
Align = Literal["left", "center", "right"]

INK, OUR_INK, WARNING_INK = "black", "#0b57b8", "#b3261e"
LINE_HEIGHT = 0.48
LETTER_WIDTH = 0.205  # on average, in running text
_POINTS = 11
_INCHES_PER_UNIT = 0.4
_MARGIN = 0.5
_STYLE = {
    "font.sans-serif": ["DejaVu Sans", "Arial", "Helvetica"],  # the others are narrower, so their labels fit too
    "svg.fonttype": "none",  # labels stay text
    "pdf.fonttype": 42,
    "svg.hashsalt": "onsemi-led",  # with no date, the same design gives the same file
    "savefig.facecolor": "white",  # opaque, so that black lines show on a dark page
    "savefig.dpi": 130,
}
_NO_DATE = {".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def _styled() -> AbstractContextManager[None]:
    """The user's own matplotlib settings could change the font, and with it the room that a label takes."""
    return matplotlib.style.context(["default", _STYLE])


class Page:
    def __init__(self) -> None:
        self.drawing = Drawing(show=False, lw=1.4, color=INK, font="sans-serif")

    def add(self, element: Element, at: Point) -> Any:
        """Upright, whichever way the last element ran."""
        return self.drawing.add(element.at(at).theta(0))

    def text(self, at: Point, *lines: str, align: Align = "left", color: str = INK, scale: float = 1) -> None:
        """The middle of the block is level with `at`. Each line is placed alone, so that it aligns in any font."""
        block = Element()
        for row, line in enumerate(lines):
            y = ((len(lines) - 1) / 2 - row) * LINE_HEIGHT * scale
            block.segments.append(
                SegmentText((0, y), with_symbols(line), (align, "center"), color=color, fontsize=_POINTS * scale)
            )
        self.add(block, at)

    def figure(self) -> Figure:
        left, bottom, right, top = self.drawing.get_bbox()
        size = ((right - left + 2 * _MARGIN) * _INCHES_PER_UNIT, (top - bottom + 2 * _MARGIN) * _INCHES_PER_UNIT)
        with _styled():
            figure = Figure(figsize=size)
            axes = figure.add_axes((0, 0, 1, 1))
            self.drawing.draw(show=False, canvas=axes)
            axes.set(xlim=(left - _MARGIN, right + _MARGIN), ylim=(bottom - _MARGIN, top + _MARGIN))
            axes.set_axis_off()
        return figure

    def save(self, path: Path) -> None:
        with _styled():  # schemdraw only guesses at a label's width, so matplotlib has the last word on the edges
            save(self.figure(), path, bbox_inches="tight", pad_inches=0.2, metadata=_NO_DATE.get(path.suffix.lower()))
