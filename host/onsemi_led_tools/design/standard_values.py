"""Standard values: E96 resistors, E12 inductors and capacitors."""

from dataclasses import dataclass
from itertools import combinations_with_replacement
from math import inf

import eseries

from .values import tidy

_SERIES = {"ohm": eseries.E96, "H": eseries.E12, "F": eseries.E12}


@dataclass(frozen=True)
class Part:
    ideal: float
    chosen: float
    unit: str
    in_series: tuple[float, ...] = ()  # two values that add up to `chosen`, where no single one will do


def nearest(ideal: float, unit: str, low: float = 0, high: float = inf) -> Part:
    """The standard value from `low` to `high` that is nearest to the ideal."""
    ideal, low, high = tidy(ideal), tidy(low), tidy(high)
    singles = [value for value in _standard(unit, ideal / 1.5, ideal * 1.5) if low <= value <= high]
    if singles:
        return Part(ideal, min(singles, key=lambda value: abs(value - ideal)), unit)
    # Near the end of a chip's range, as at 600 kohm, the next value up is outside it and the next down too bright.
    pairs = combinations_with_replacement(_standard(unit, ideal / 100, ideal), 2)
    pair = min((pair for pair in pairs if low <= tidy(sum(pair)) <= high), key=sum)
    return Part(ideal, tidy(sum(pair)), unit, pair)


def at_least(ideal: float, unit: str, high: float = inf) -> Part:
    return nearest(min(ideal, high), unit, min(ideal, high), high)


def at_most(ideal: float, unit: str) -> Part:
    return nearest(ideal, unit, high=ideal)


def _standard(unit: str, low: float, high: float) -> list[float]:
    return [tidy(value) for value in eseries.erange(_SERIES[unit], low, high)]
