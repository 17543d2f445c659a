"""Reads a circuit back from a drawing, as a person would: by following its lines and reading its labels."""

import re
from itertools import combinations
from math import dist
from unittest import mock

from design_runs import design, run
from matplotlib.backends.backend_agg import FigureCanvasAgg
from schemdraw import elements
from schemdraw.segments import SegmentText

from onsemi_led_tools.design.schematic.canvas import Canvas

NEAR = 1e-3


def is_on(point, line):
    start, end = line
    return dist(start, point) + dist(point, end) - dist(start, end) < NEAR**2


class Traced:
    def __init__(self, command):
        self.report = design(command)
        with mock.patch.object(Canvas, "save", autospec=True) as save:
            run(command, "--schematic", "never-written.svg")
        self.canvas = save.call_args.args[0]
        self.elements = self.canvas.drawing.elements
        solid = [each for each in self.of_kind(elements.Line) if each.params["ls"] == "-"]
        self.lines = [(tuple(line.start), tuple(line.end)) for line in solid]
        self.dots = [tuple(dot.center) for dot in self.of_kind(elements.Dot)]

    def of_kind(self, kind):
        return [each for each in self.elements if type(each) is kind]

    def labels(self):
        """Each label's place and lines."""
        for each in self.of_kind(elements.Element):
            yield tuple(each.absanchors["xy"]), [part.text for part in each.segments if isinstance(part, SegmentText)]

    def label(self, name):
        """The words on a part, which start with its references and its name."""
        title = re.compile(rf"(?:[A-Z]\d+[AB]?,? )*{name}\*?(?:,|$)")
        (words,) = [" ".join(lines) for _, lines in self.labels() if title.match(lines[0])]
        return words

    def pin_name(self, chip, pin):
        """With the number that is written on the pin's own line, if there is one."""
        end = self.canvas.terminals[chip, pin]
        numbers = [lines[0] for place, lines in self.labels() if lines[0].isdigit() and dist(place, end) < 0.7]
        return ":".join([*numbers, pin])

    def nets(self):
        """The sets of terminals and rails that are joined. Lines that only cross are not, unless a dot says so."""
        chip = self.report["chip"]
        named = [(rail, place) for rail, place in self.canvas.rails]
        for (part, end), place in self.canvas.terminals.items():
            if part in (chip, "Pico"):
                named.append((("" if part == chip else "Pico.") + self.pin_name(part, end), place))
            else:
                named.append((f"{part}.{end}", place))

        places = [place for _, place in named] + self.dots + [end for line in self.lines for end in line]
        groups = [{index} for index in range(len(places))]
        links = [{index for index, place in enumerate(places) if is_on(place, line)} for line in self.lines]
        links += [{a, b} for a, b in combinations(range(len(places)), 2) if dist(places[a], places[b]) < NEAR]
        for rail in {rail for rail, _ in self.canvas.rails} - {"open"}:
            links.append({index for index, (name, _) in enumerate(named) if name == rail})
        for link in links:
            joined = set().union(*(group for group in groups if group & link))
            groups = [group for group in groups if not group & link] + [joined]
        nets = [sorted({named[index][0] for index in group if index < len(named)}) for group in groups]
        return sorted(nets)

    def collisions(self):
        """The labels that touch a line, a symbol or another label, by matplotlib's own measure of the text."""
        figure = self.canvas.figure()
        renderer = FigureCanvasAgg(figure).get_renderer()
        (axes,) = figure.axes
        boxes = [(text.get_text(), text.get_window_extent(renderer)) for text in axes.texts]
        strokes = [each.get_transform().transform_path(each.get_path()) for each in (*axes.lines, *axes.patches)]
        found = [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]
        return found + [
            (words, "a line")
            for words, box in boxes
            if any(stroke.intersects_bbox(box.padded(1), filled=False) for stroke in map(without_gaps, strokes))
        ]


def without_gaps(path):
    """schemdraw lifts its pen with a NaN, which intersects_bbox() does not expect."""
    return path.cleaned(remove_nans=True)
