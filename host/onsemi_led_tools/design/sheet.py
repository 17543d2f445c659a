"""The sheet that a calculator fills in. All but the board entry is in SI units."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .parts import Part
from .values import tidy


class Result(NamedTuple):
    value: float
    unit: str


@dataclass
class Sheet:
    chip: str
    light: str  # the entry's name in a board file
    entry: dict[str, float] = field(default_factory=dict)  # the constructor's arguments
    parts: dict[str, Part] = field(default_factory=dict)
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

    def __getitem__(self, name: str) -> float:
        return self.parts[name].chosen if name in self.parts else self.results[name].value
