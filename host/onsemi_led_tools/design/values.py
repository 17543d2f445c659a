"""Values as engineers type and read them, and the refusal of one that is out of range.

quantiphy is imported on use, since every command loads this file.
"""

import re
import unicodedata
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

from ..errors import ToolError

FRACTION = "%"  # the unit of a value that is held as 0.25 and shown as 25 %
USUAL_LED_AMPS = 1e-3  # and more
_OMEGA = "\N{GREEK SMALL LETTER OMEGA}"


class Unit(NamedTuple):
    metavar: str
    examples: str
    slips: tuple[float, ...] = ()  # factors that mend a missing or wrong prefix
    spellings: tuple[tuple[str, float], ...] = ()  # others, in lower case, each with its factor


UNITS = {
    "": Unit("NUMBER", "2.5"),
    FRACTION: Unit("FRACTION", "25% or 0.25", (0.01,), (("%", 0.01),)),
    "A": Unit("AMPS", "30mA or 0.03", (1e-3, 1e-6)),
    "A/s": Unit("AMPS/S", "5A/s or 5uA/us", (), (("a/ms", 1e3), ("a/us", 1e6))),
    "H": Unit("HENRIES", "22uH", (1e-6, 1e-3, 1e3)),
    "Hz": Unit("HERTZ", "250kHz", (1e3, 1e-3)),
    "V": Unit("VOLTS", "3.6V or 3V6", (1e-3,)),
    "ohm": Unit("OHMS", "48k, 4k7 or 50mohm", (1e3, 1e9, 1e-9), (("ohms", 1), ("r", 1), (_OMEGA, 1))),
}
_LETTER_AS_POINT = re.compile(r"^(\d*)([pnumkKMGRrVvA])(\d+)")  # 4k7, 3V3, R47
_VALUE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:([eE][-+]?\d{1,3})| *([pnumkKMG]))? *(\S*)", re.ASCII)


def read(option: str, text: str, unit: str) -> float:
    """A value above zero, in SI units."""
    from quantiphy import Quantity

    factors = {"": 1, unit.lower(): 1, **dict(UNITS[unit].spellings)}
    # NFKC makes one of the two micro signs, and of the two ohm signs.
    plain = unicodedata.normalize("NFKC", text).strip().replace("\N{GREEK SMALL LETTER MU}", "u").replace("_", "")
    # Left to itself, quantiphy reads 4,7k as 47k, 48K as kelvin and k as Boltzmann's constant.
    match = _VALUE.fullmatch(_LETTER_AS_POINT.sub(r"\1.\3\2", plain))
    if not match or match[4].lower() not in factors:
        raise ToolError(f"{option} takes a value such as {UNITS[unit].examples}, not {text!r}")
    value = float(Quantity(match[1] + (match[2] or match[3] or "").replace("K", "k"))) * factors[match[4].lower()]
    if not 0 < value < float("inf"):
        raise ToolError(f"{option} must be finite and above 0, not {text!r}")
    return tidy(value)


def show(value: float, unit: str, digits: int = 4) -> str:
    from quantiphy import Quantity

    if unit == FRACTION:
        return f"{value * 100:.{digits}g} %"
    return Quantity(value, unit).render(form="si", prec=digits - 1) if unit else f"{value:.{digits}g}"


def with_symbols(text: str) -> str:
    """The report keeps to ASCII, for any terminal. A file need not."""
    text = re.sub(r"(\d [mkM]?)ohm", "\\1\N{GREEK CAPITAL LETTER OMEGA}", text)
    return re.sub(r"(\d )u(?=[AFHW]\b)", "\\1\N{MICRO SIGN}", text)


def require(
    option: str, value: float, low: float, high: float, unit: str, reason: str, if_under: str = "", usual: float = 0
) -> None:
    """Refuse a value outside the range, naming the limit that it breaks and the likely slip.

    `usual` is the least that anyone is likely to have meant, where the range goes lower than that.
    """
    low, high = tidy(low), tidy(high)
    if low <= value <= high:
        return
    # Rounded inwards, so that the limit as shown is itself accepted.
    if value < low:
        breach = f"under {show(round_up(low), unit)}, {if_under or reason}"
    else:
        breach = f"over {show(_round_down(high), unit)}, {reason}"
    meant = [value * factor for factor in UNITS[unit].slips if max(low, usual) <= tidy(value * factor) <= high]
    hint = f" Did you mean {show(meant[0], unit).replace(' ', '')}?" if meant else ""
    raise ToolError(f"{option} {show(value, unit, digits=7)} is {breach}.{hint}")


def tidy(value: float) -> float:
    """Without the float noise that would put 6000 ohms a hair outside a range that starts there."""
    return float(f"{value:.12g}")


def round_up(value: float) -> float:
    """To the four digits that are shown."""
    return float(Context(4, ROUND_CEILING).create_decimal(repr(tidy(value))))


def _round_down(value: float) -> float:
    return float(Context(4, ROUND_FLOOR).create_decimal(repr(tidy(value))))
