"""The sheet that a calculator fills in. All but the board entry is in SI units."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .standard_values import Part
from .values import show, tidy

_RATINGS = "Resistors are 1 %. A part's rating is the least that will do."
_WHAT_IS_OURS = (
    "A supply's current is our estimate, and a rating is ours where the datasheet gives none.",
    "A star marks whatever else is our reading or our choice, and not the datasheet's.",
)


class Result(NamedTuple):
    value: float
    unit: str


class OtherPart(NamedTuple):
    """A part that is on the board, but whose value was not worked out."""

    kind: str
    place: str
    value: float | None = None
    unit: str = ""
    rating: str = ""  # what it must stand, or for LEDs what they get
    optional: bool = False


class Supply(NamedTuple):
    low: float
    high: float
    current: float  # our estimate of the most that the circuit draws
    feeds: str

    def volts(self) -> str:
        return show(self.high, "V") if self.low == self.high else f"{self.low:g} to {self.high:g} V"


@dataclass
class Sheet:
    chip: str
    light: str  # the entry's name in a board file
    entry: dict[str, float] = field(default_factory=dict)  # the constructor's arguments
    parts: dict[str, Part] = field(default_factory=dict)
    other_parts: dict[str, OtherPart] = field(default_factory=dict)
    supplies: dict[str, Supply] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)  # by part or pin: what is ours, and not the datasheet's
    notes: list[str] = field(default_factory=list)  # for whoever builds it
    results: dict[str, Result] = field(default_factory=dict)
    meanings: dict[str, str] = field(default_factory=dict)  # of parts and results
    steps: dict[int, dict[str, float]] = field(default_factory=dict)  # currents, by step and name
    needs: dict[str, list[str]] = field(default_factory=dict)  # the options that a part or result waits for
    warnings: list[str] = field(default_factory=list)

    def part(self, name: str, part: Part, meaning: str) -> float:
        """Returns the chosen value, so that what follows is worked out from that."""
        self.parts[name] = part
        self.meanings[name] = meaning
        return part.chosen

    def result(self, name: str, value: float, unit: str, meaning: str) -> float:
        self.results[name] = Result(tidy(value), unit)
        self.meanings[name] = meaning
        return value

    def need(self, names: str, **options: float | None) -> None:
        """Note that the parts and results in `names` wait for those of the options that were not given."""
        for name in names.split():
            self.needs[name] = [f"--{option}" for option, value in options.items() if value is None]

    def marked(self, name: str) -> str:
        """With a star if it is our reading."""
        return f"{name}*" if name in self.readings else name

    def value_text(self, name: str) -> str:
        """A part's value as the report and the drawing give it. A diode, for one, has none."""
        if part := self.parts.get(name):
            return " + ".join(show(value, part.unit) for value in part.in_series or [part.chosen])
        if name in self.needs:
            return f"needs {' '.join(self.needs[name])}"
        other = self.other_parts[name]
        return show(other.value, other.unit) if other.value else ""

    def advice(self) -> list[str]:
        """The chip's own notes come first, since they hold the dangers."""
        return [*self.notes, _RATINGS]

    def footnotes(self) -> list[str]:
        """What is ours. Names that share a reading share a line."""
        names: dict[str, list[str]] = {}
        for name, reading in self.readings.items():
            names.setdefault(reading, []).append(name)
        return [*_WHAT_IS_OURS, *(f"* {', '.join(shared)}: {reading}" for reading, shared in names.items())]

    def __getitem__(self, name: str) -> float:
        return self.parts[name].chosen if name in self.parts else self.results[name].value
