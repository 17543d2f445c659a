"""Numbers that a board file gives in another form, such as "0x38", "48k" or "GP4", each with its mend."""

import re
from collections.abc import Iterator

from ..errors import ToolError
from .addresses import address_slip
from .parts import Measure, measure_of
from .pins import PINS
from .refusal import Refusal

_BUS_KEYS = ("id", "bus")

_DECIMAL = re.compile(r"[-+]?(\d+(_\d+)*\.?\d*|\.\d+)(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_GPIO_NAME = re.compile(r"(?:\w+\.)*(?:(?:GPIO|GP|IO)(?:_NUM)?[ _-]?(\d+)|Pin\( *(\d+) *(?:,.*)?\))", re.I | re.A)
_BUS_NAME = re.compile(r"(?:I2C|bus)[ _(-]?(\d)\)?", re.I | re.A)
_UNQUOTED_VALUE = re.compile(r"""["'](\w+)["']\s*:\s*([\w.$][^,(){}"'#:]*(?:\([^()]*\))?)""")
_LONGEST = 40  # no number is longer, and matching or converting a huge one is slow


def require_numbers(entry: dict) -> None:
    """Refuse a bus's or a light's entry that has text in place of numbers, with a line for each."""
    slips = [f'{key}: "{_printable(text)}" {_quoted_slip(key, text.strip())}' for key, text in _texts(entry)]
    if slips:
        raise Refusal("\n".join(slips))


def unquoted_slip(line: str) -> str | None:
    """The slip in a line that is not plain Python data, if a value such as 48k or GP4 is to blame."""
    for key, text in _UNQUOTED_VALUE.findall(line.partition("#")[0]):
        text = text.strip()
        if len(text) > _LONGEST or text in ("None", "True", "False") or _is_literal_number(text):
            continue
        if _takes_a_number(key) and (slip := _known_slip(key, text, is_quoted=False)):
            return f"{key}: {text} {slip}"
    return None


def _takes_a_number(key: str) -> bool:
    return key in (*PINS, *_BUS_KEYS, "address") or bool(measure_of(key).words)


def _texts(entry: dict) -> Iterator[tuple[str, str]]:
    for key, value in entry.items():
        values = value if key == "balance" and isinstance(value, (tuple, list)) else [value]
        yield from ((key, each) for each in values if _takes_a_number(key) and isinstance(each, str))


def _quoted_slip(key: str, text: str) -> str:
    if text == "None":
        return "is in quotes, which makes it text. Write None, or leave this key out."
    slip = _known_slip(key, text, is_quoted=True) if len(text) <= _LONGEST else None
    return slip or f"is text. {_wanted(key)}"


def _known_slip(key: str, text: str, is_quoted: bool) -> str | None:
    if key == "address":
        return address_slip(text, is_quoted)
    if _DECIMAL.fullmatch(text) or _is_literal_number(text):
        slip = "is in quotes, which makes it text" if is_quoted else "starts with a 0, which Python refuses"
        return f"{slip}. Write {_as_python(float(text)) if _DECIMAL.fullmatch(text) else text}."
    if key in PINS:
        name = _GPIO_NAME.fullmatch(text)
        return name and f"is a pin's name. Write its number alone: {int(name[1] or name[2])}."
    if key in _BUS_KEYS:
        name = _BUS_NAME.fullmatch(text)
        return name and f"is a bus's name. Write its number alone: {name[1]}."
    value = None if text.isidentifier() else _value_of(text, measure_of(key))  # R1 is a part, and not 0.1 ohm
    if value is None:
        return None
    return f"has a unit or prefix. Write a plain number {measure_of(key).words}: {_as_python(value)}."


def _wanted(key: str) -> str:
    if key in PINS:
        return "Write the pin's GPIO number, without quotes. A board's own label, such as D4, may have another number."
    if key in _BUS_KEYS:
        return "Write the bus's number, such as 0, without quotes."
    if key == "address":
        return "Write a number such as 0x38, without quotes."
    if key == "balance":
        return "Write three fractions, such as (1, 0.6, 0.8), without quotes."
    measure = measure_of(key)
    return f"Write a plain number {measure.words}{measure.example and f', such as {measure.example}'}, without quotes."


def _value_of(text: str, measure: Measure) -> float | None:
    from ..design.values import read, tidy  # its package loads typer, which a user's tests should not wait for

    if measure.per_unit > 1:  # here "MA" and "MS" cannot mean mega
        text = re.sub(r"s(ec)?$", "", text.lower())
    try:
        return tidy(read("", text, measure.unit) * measure.per_unit)
    except ToolError:
        return None


def _is_literal_number(text: str) -> bool:
    try:
        int(text, 0)
    except ValueError:
        return bool(_DECIMAL.fullmatch(text)) and not text.isdigit()
    return True


def _as_python(value: float) -> str:
    return f"{int(value):_}" if value.is_integer() else repr(value)


def _printable(text: str) -> str:
    return text if text.isprintable() else ascii(text)[1:-1]
