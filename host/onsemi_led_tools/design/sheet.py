"""The sheet that a calculator fills in. All but the board entry is in SI units."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .parts import RESISTOR_TOLERANCE, Choice, Part
from .values import show, tidy

_RATINGS = f"Resistors are {RESISTOR_TOLERANCE}. A part's rating is the least that will do."
_WHAT_IS_OURS = (
    "A supply's current is our estimate, and a rating is ours where the datasheet gives none.",
    "A star marks whatever else is our reading or our choice, and not the datasheet's.",
)


class Result(NamedTuple):
    value: float
    unit: str


class Supply(NamedTuple):
    low: float
    high: float
    current: float  # our estimate of what the circuit draws at full light
    feeds: str

    def volts(self) -> str:
        return show(self.high, "V") if self.low == self.high else f"{self.low:g} to {self.high:g} V"


@dataclass
class Sheet:
    chip: str
    light: str  # the entry's name in a board file
    entry: dict[str, float] = field(default_factory=dict)  # the constructor's arguments
    parts: dict[str, Part] = field(default_factory=dict)  # all that is on the board, the chip too
    equipment: dict[str, Part] = field(default_factory=dict)  # what it takes to work on the board safely
    supplies: dict[str, Supply] = field(default_factory=dict)
    readings: dict[str, str] = field(default_factory=dict)  # by part or pin: what is ours, and not the datasheet's
    notes: list[str] = field(default_factory=list)  # for whoever builds it
    results: dict[str, Result] = field(default_factory=dict)
    meanings: dict[str, str] = field(default_factory=dict)  # of results, and of the values that were worked out
    steps: dict[int, dict[str, float]] = field(default_factory=dict)  # currents, by step and name
    needs: dict[str, list[str]] = field(default_factory=dict)  # the options that a part or result waits for
    warnings: list[str] = field(default_factory=list)

    def choose(self, name: str, choice: Choice, meaning: str) -> float:
        """Give a part its value. Returns the standard value, so that what follows is worked out from that."""
        part = self.parts[name]
        part.choice, part.value, part.unit = choice, choice.chosen, choice.unit
        self.meanings[name] = meaning
        return choice.chosen

    def result(self, name: str, value: float, unit: str, meaning: str) -> float:
        self.results[name] = Result(tidy(value), unit)
        self.meanings[name] = meaning
        return value

    def need(self, names: str, **options: float | None) -> None:
        """Note that the parts and results in `names` wait for those of the options that were not given."""
        for name in names.split():
            self.needs[name] = [f"--{option}" for option, value in options.items() if value is None]

    def listed(self) -> list[tuple[str, Part]]:
        """The chip, then the other parts in the order of their references, then the equipment."""

        def order(named: tuple[str, Part]) -> tuple[bool, str, int]:
            name, part = named
            return name != self.chip, part.reference[0], int(part.reference[1:])

        return [*sorted(self.parts.items(), key=order), *self.equipment.items()]

    def marked(self, name: str) -> str:
        """With a star if it is our reading."""
        return f"{name}*" if name in self.readings else name

    def value_text(self, name: str) -> str:
        """A part's value in words. A diode, for one, has none."""
        if name == self.chip:
            return name
        if name in self.needs:
            return f"needs {' '.join(self.needs[name])}"
        part = self.parts.get(name) or self.equipment[name]
        return " + ".join(show(value, part.unit) for value in part.pieces().values() if value)

    def advice(self) -> list[str]:
        """The chip's own notes come first, since they hold the dangers."""
        remarks = {part.references(): part.remark for _, part in self.listed() if part.remark}
        return [*self.notes, *_shared_lines(remarks), _RATINGS]

    def footnotes(self) -> list[str]:
        return [*_WHAT_IS_OURS, *(f"* {line}" for line in _shared_lines(self.readings))]

    def __getitem__(self, name: str) -> float:
        value = self.parts[name].value if name in self.parts else self.results[name].value
        assert value is not None, f"{name} has no value yet"
        return value


def _shared_lines(texts: dict[str, str]) -> list[str]:
    """Each text once, after all the names that have it."""
    names: dict[str, list[str]] = {}
    for name, text in texts.items():
        names.setdefault(text, []).append(name)
    return [f"{', '.join(shared)}: {text}" for text, shared in names.items()]
