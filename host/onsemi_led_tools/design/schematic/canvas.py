"""Places a sheet's parts, and labels each with what the sheet says of it."""

import textwrap
from collections import Counter
from itertools import pairwise
from math import dist, isclose
from typing import Any, Literal

from schemdraw import elements

from ..sheet import Sheet
from ..values import show, with_symbols
from .page import INK, LETTER_WIDTH, LINE_HEIGHT, OUR_INK, WARNING_INK, Align, Page, Point

Side = Literal["left", "right", "above", "below"]
Pins = dict[str, tuple[int | None, float]]  # by name: the pin's number, and its x or y along the side

_STUB = 1  # a pin's length
_LABEL_LETTERS = 14  # a longer list of the options that a part needs goes on in the next line
_SMALL = 0.85
_ANY_BOARD = "The Pico gives the 3.3 V. Any microcontroller with 3.3 V logic can take its place. Join all the grounds."


class Canvas(Page):
    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        # What is where, from which the junctions follow.
        self.wires: list[tuple[Point, Point]] = []
        self.terminals: dict[tuple[str, str], Point] = {}  # by part, and its pin or end
        self.rails: list[tuple[str, Point]] = []  # a supply's name, "ground" or "open"

    def wire(self, *corners: Point) -> None:
        for start, end in pairwise(corners):
            self.drawing.add(elements.Line().endpoints(start, end))
            self.wires.append((start, end))

    def ground(self, at: Point) -> None:
        self.add(elements.Ground(), at)
        self.rails.append(("ground", at))

    def leave_open(self, at: Point, side: Literal["left", "below"] = "left") -> None:
        self.add(elements.NoConnect(), at)
        self.rails.append(("open", at))
        self._beside(at, side, 0.35, ["open"], INK)

    def supply(self, name: str, at: Point) -> None:
        """One of the sheet's supplies, or a rail such as "3.3 V" that has only a name."""
        self.add(elements.Vdd(), at)
        self.rails.append((name, at))
        lines = [name]
        if supply := self.sheet.supplies.get(name):
            lines = [f"{name}, {supply.volts()}", f"about {show(supply.current, 'A', 2)}"]
        self._beside(at, "above", 0.55, lines, INK)

    def box(self, name: str, corner: Point, opposite: Point, *about: str, **sides: Pins) -> dict[str, Point]:
        """A chip with pins on its `left`, `right`, `top` and `bottom`. Returns where each pin ends."""
        (left, bottom), (right, top) = corner, opposite
        self.add(elements.Rect((0, 0), (right - left, top - bottom), fill="#fbf7e6"), corner)
        middle = ((left + right) / 2, (bottom + top) / 2)
        self.text(middle, self._title(name), *about, align="center", color=self._ink(name))
        ends = {}
        for side, pins in sides.items():
            for pin, (number, along) in pins.items():
                x = {"left": left, "right": right}.get(side, along)
                y = {"bottom": bottom, "top": top}.get(side, along)
                ends[pin] = self._pin(name, pin, number, (x, y), side)
        return ends

    def _pin(self, chip: str, pin: str, number: int | None, edge: Point, side: str) -> Point:
        (x, y), (dx, dy) = edge, {"left": (-1, 0), "right": (1, 0), "top": (0, 1), "bottom": (0, -1)}[side]
        end = (x + dx * _STUB, y + dy * _STUB)
        self.drawing.add(elements.Line().endpoints(edge, end))
        self.terminals[chip, pin] = end
        align: Align = "left" if dx < 0 else "right" if dx > 0 else "center"
        self.text((x - 0.2 * dx, y - 0.4 * dy), self.sheet.marked(pin), align=align, color=self._ink(pin))
        if number and dx:
            self.text((x + 0.45 * dx, y + 0.25), str(number), align="center", scale=_SMALL)
        elif number:
            self.text((x + 0.12, y + 0.4 * dy), str(number), scale=_SMALL)
        return end

    def part(self, name: str, symbol: Any, start: Point, end: Point, side: Side = "right", *extra: str) -> None:
        """A part with two ends. A diode's anode is at `start`. Two resistors in series are drawn as two."""
        is_pair = len(self.sheet.parts[name].pieces()) > 1
        stops = [start, _between(start, end, 0.5), end] if is_pair else [start, end]
        placed = [self._symbol(name, symbol, *span) for span in pairwise(stops)]
        self._ends(name, placed[0], placed[-1])
        self._label(name, _between(start, end, 0.5), side, 0.55, *extra)

    def to_ground(
        self, name: str, symbol: Any, top: Point, side: Side = "right", *extra: str, length: float = 2.2
    ) -> None:
        bottom = (top[0], top[1] - length)
        self.part(name, symbol, top, bottom, side, *extra)
        self.ground(bottom)

    def led(self, name: str, anode: Point, cathode: Point) -> None:
        """One of a row that point left, with a label of one line over the cathode's lead."""
        part = self.sheet.parts[name]
        lead = (anode[0] - 1.6, anode[1])
        placed = self._symbol(name, lambda: elements.LED().flip(), anode, lead)
        self.wire(lead, cathode)
        self._ends(name, placed, placed)
        words = f"{self._title(name)}, {part.kind.removesuffix(' LED')}, {part.rating}"
        self.text((lead[0] + 0.1, lead[1] + 0.35), words, align="right")

    def string(self, name: str, anode: Point, cathode: Point) -> None:
        """Any number of LEDs in series: the first, dots, and the last."""
        gap = _between(anode, cathode, 0.4), _between(anode, cathode, 0.6)
        first = self._symbol(name, elements.LED, anode, gap[0])
        self.drawing.add(elements.Line(ls=":", color=self._ink(name)).endpoints(*gap))
        self._ends(name, first, self._symbol(name, elements.LED, gap[1], cathode))
        self._label(name, _between(anode, cathode, 0.5), "right", 0.9, "in series")

    def transistor(self, name: str, symbol: Any, anchor: str, at: Point) -> dict[str, Point]:
        """With its terminal `anchor` on `at`. Returns where each terminal is."""
        placed = self.add(symbol().anchor(anchor).color(self._ink(name)), at)
        names = ("collector", "emitter") if anchor == "collector" else ("gate", "drain", "source")
        ends = {terminal: _point(placed.absanchors[terminal]) for terminal in names}
        self.terminals |= {(name, terminal): point for terminal, point in ends.items()}
        self._label(name, _point(placed.absanchors["center"]), "right", 0.4, self.sheet.parts[name].kind)
        return ends

    def finish(self, title: str) -> None:
        """Adds a dot wherever three lines meet, the title above and the notes below."""
        ends = Counter(_point(end) for wire in self.wires for end in wire)
        ends.update(_point(end) for end in [*self.terminals.values(), *(at for _, at in self.rails)])
        for point, count in ends.items():
            if count + 2 * sum(_is_within(point, *wire) for wire in self.wires) > 2:
                self.add(elements.Dot(radius=0.09), point)

        left, bottom, right, top = self.drawing.get_bbox()
        self.text((left, top + 1), title, scale=1.4)
        notes = [(f"Warning: {warning}", WARNING_INK) for warning in self.sheet.warnings]
        notes += [(note, INK) for note in (*self.sheet.advice(), _ANY_BOARD)]
        notes += [(note, OUR_INK) for note in self.sheet.footnotes()]
        y = bottom - 1
        for note, color in notes:
            for line in textwrap.wrap(with_symbols(note), int((right - left) / LETTER_WIDTH), break_on_hyphens=False):
                self.text((left, y), line, color=color)
                y -= LINE_HEIGHT * 1.1

    def _title(self, name: str) -> str:
        """The Pico is no part of the design, so it has no reference."""
        part = self.sheet.parts.get(name)
        return f"{part.references()} {self.sheet.marked(name)}" if part else name

    def _ink(self, name: str) -> str:
        return OUR_INK if name in self.sheet.readings else INK

    def _symbol(self, name: str, symbol: Any, start: Point, end: Point) -> Any:
        return self.drawing.add(symbol().endpoints(start, end).color(self._ink(name)))

    def _ends(self, name: str, first: Any, last: Any) -> None:
        self.terminals[name, "start"] = _point(first.absanchors["start"])
        self.terminals[name, "end"] = _point(last.absanchors["end"])

    def _label(self, name: str, middle: Point, side: Side, gap: float, *extra: str) -> None:
        value = self.sheet.value_text(name)
        in_rows = textwrap.wrap(value, _LABEL_LETTERS, break_on_hyphens=False) if name in self.sheet.needs else [value]
        part = self.sheet.parts[name]
        ceramic = part.kind.removesuffix(" ceramic") if part.kind.endswith(" ceramic") else ""
        rating = f"{part.rating} {ceramic}".strip()
        lines = [self._title(name), *in_rows, *extra, rating, "optional" if part.optional else ""]
        self._beside(middle, side, gap, [line for line in lines if line], self._ink(name))

    def _beside(self, at: Point, side: Side, gap: float, lines: list[str], color: str) -> None:
        x, y = at
        rise = gap + len(lines) * LINE_HEIGHT / 2
        places: dict[Side, tuple[Point, Align]] = {
            "left": ((x - gap, y), "right"),
            "right": ((x + gap, y), "left"),
            "above": ((x, y + rise), "center"),
            "below": ((x, y - rise), "center"),
        }
        place, align = places[side]
        self.text(place, *lines, align=align, color=color)


def _point(xy: Any) -> Point:
    """Rounded, so that two ways to the same place compare equal."""
    return round(xy[0], 4), round(xy[1], 4)


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _is_within(point: Point, start: Point, end: Point) -> bool:
    """On the wire, and at neither end."""
    legs = dist(start, point), dist(point, end)
    return min(legs) > 1e-3 and isclose(sum(legs), dist(start, end), abs_tol=1e-6)
