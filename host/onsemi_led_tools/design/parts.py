"""A part of a circuit. The report, the JSON, the drawing and the file for ordering are all made from these."""

from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

RESISTOR = "resistor"
RESISTOR_TOLERANCE = "1 %"


class Choice(NamedTuple):
    """A value that was worked out, and the standard value that stands in for it."""

    ideal: float
    chosen: float
    unit: str
    in_series: tuple[float, ...] = ()  # two values that add up to `chosen`, where no single one will do


@dataclass
class Part:
    reference: str  # such as R1. Options never change it, so that a board which is laid out stays right.
    kind: str
    place: str
    value: float | None = None
    unit: str = ""
    rating: str = ""  # what it must stand, or for LEDs what they get
    optional: bool = False
    remark: str = ""  # what else its buyer must know
    choice: Choice | None = None  # if the value was worked out

    def pieces(self) -> dict[str, float | None]:
        """What to buy, by reference. Two resistors that make up R1 are R1A and R1B."""
        if self.choice and self.choice.in_series:
            lettered = zip(ascii_uppercase, self.choice.in_series, strict=False)
            return {self.reference + letter: value for letter, value in lettered}
        return {self.reference: self.value}

    def references(self) -> str:
        return ", ".join(self.pieces())


def led_driver(package: str, remark: str = "") -> Part:
    return Part("U1", f"LED driver in {package}", "wired as in the drawing", remark=remark)
