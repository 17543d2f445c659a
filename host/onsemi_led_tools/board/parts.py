"""What each argument of a light measures, and its value in words.

An argument's name tells its unit, such as r_set for ohms and max_ma for mA. So a new chip seldom needs a line here.
"""

from collections.abc import Callable, Collection
from fnmatch import fnmatchcase
from typing import Any, Literal, NamedTuple

ASSUMED = "(assumed)"


def ohms(value: float) -> str:
    return f"{value / 1000:g} kohm" if value >= 1000 else f"{value:g} ohm"


def _percent(fraction: float) -> str:
    return f"{fraction * 100:g} %"


class Measure(NamedTuple):
    role: Literal["part", "limit", "other"]  # a part describes the circuit
    spell: Callable[[Any], str]
    words: str = ""  # these follow "Write a plain number". An argument that is no number has none.
    example: str = ""
    unit: str = ""  # as design.values knows it
    per_unit: int = 1


# By the pattern of an argument's name. The first that fits counts.
_MEASURES = {
    "r_sense": Measure("part", ohms, "in ohms", "4.7", "ohm"),
    "r_*": Measure("part", ohms, "in ohms", "48_000", "ohm"),
    "v_*": Measure("part", "{:g} V".format, "in volts", "3.0", "V"),
    "*_leds": Measure("part", str, "of LEDs", "4"),
    "order": Measure("part", str.upper),
    "efficiency": Measure("part", _percent, "as a fraction", "0.8", "%"),
    "*_ma": Measure("limit", "{:g} mA".format, "in mA", "20", "A", 1000),
    "*_ms": Measure("limit", "{:g} ms".format, "in ms", "500", "", 1000),
    "max_duty": Measure("limit", _percent, "as a fraction", "0.8", "%"),
    "balance": Measure("other", str, "as a fraction", "0.8", "%"),
    "freq": Measure("other", str, "in Hz", "", "Hz"),
    "*": Measure("other", str),
}


def measure_of(key: str) -> Measure:
    return next(measure for pattern, measure in _MEASURES.items() if fnmatchcase(key, pattern))


def parts(settings: dict[str, Any], given: Collection[str]) -> list[str]:
    """`settings` has all of the constructor's arguments, and `given` names those that the board file has."""
    return [
        _in_words(key, value) + ("" if key in given or value is None else f" {ASSUMED}")
        for key, value in settings.items()
        if measure_of(key).role == "part"
    ]


def limits(settings: dict[str, Any]) -> list[str]:
    in_force = {key: value for key, value in settings.items() if value is not None}
    return [_in_words(key, value) for key, value in in_force.items() if measure_of(key).role == "limit"]


def _in_words(key: str, value: object) -> str:
    return f"{key} {'not given' if value is None else measure_of(key).spell(value)}"
