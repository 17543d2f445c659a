"""Standard values: E96 resistors, E12 inductors and capacitors, and the usual fuses and voltage ratings."""

from itertools import combinations_with_replacement, count
from math import inf

import eseries

from .parts import Choice
from .values import tidy

_SERIES = {"ohm": eseries.E96, "H": eseries.E12, "F": eseries.E12}
_FUSE_DECADE = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
_CAPACITOR_VOLTS = (16, 25, 35, 50, 63, 100)


def nearest(ideal: float, unit: str, low: float = 0, high: float = inf) -> Choice:
    """The standard value from `low` to `high` that is nearest to the ideal."""
    ideal, low, high = tidy(ideal), tidy(low), tidy(high)
    singles = [value for value in _standard(unit, ideal / 1.5, ideal * 1.5) if low <= value <= high]
    if singles:
        return Choice(ideal, min(singles, key=lambda value: abs(value - ideal)), unit)
    # Near the end of a chip's range, as at 600 kohm, the next value up is outside it and the next down too bright.
    pairs = combinations_with_replacement(_standard(unit, ideal / 100, ideal), 2)
    pair = min((pair for pair in pairs if low <= tidy(sum(pair)) <= high), key=sum)
    return Choice(ideal, tidy(sum(pair)), unit, pair)


def at_least(ideal: float, unit: str, high: float = inf) -> Choice:
    return nearest(min(ideal, high), unit, min(ideal, high), high)


def at_most(ideal: float, unit: str) -> Choice:
    return nearest(ideal, unit, high=ideal)


def fuse_amps(least: float) -> float:
    """Fuses under 100 mA are rare, and no part here needs one."""
    fuses = (tidy(amps * 10.0**decade) for decade in count(-1) for amps in _FUSE_DECADE)
    return next(amps for amps in fuses if amps >= least)


def capacitor_volts(least: float) -> int:
    return next(volts for volts in _CAPACITOR_VOLTS if volts >= least)


def _standard(unit: str, low: float, high: float) -> list[float]:
    return [tidy(value) for value in eseries.erange(_SERIES[unit], low, high)]
