"""`--bom`: the parts as a CSV file to order from."""

import csv
import io
from pathlib import Path

from ..errors import ToolError
from ..files import require_new, write_new
from .parts import RESISTOR, RESISTOR_TOLERANCE, Part
from .sheet import Sheet
from .values import show, with_symbols

_COLUMNS = ("Reference", "Qty", "Value", "Description", "Rating", "Place")


def require_bom(path: Path) -> None:
    """Refuse before the work if the file could not be saved."""
    if path.suffix.lower() != ".csv":
        raise ToolError(f"cannot write the parts to {path}: end its name in .csv")
    require_new(path)


def write_bom(sheet: Sheet, path: Path) -> None:
    text = io.StringIO()
    csv.writer(text).writerow(_COLUMNS)  # by this line, `flash` knows the file and leaves it off the board
    # Some spreadsheets also split a line at each semicolon that is not in quotes.
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(_rows(sheet))
    write_new(path, with_symbols(text.getvalue()).encode("utf-8-sig"))  # Excel takes it for UTF-8 only by this mark


def _rows(sheet: Sheet) -> list[tuple[object, ...]]:
    """Equal parts share a row."""
    equals: dict[tuple[str, str, str], list[tuple[str, str]]] = {}
    for name, part in sheet.listed():
        for reference, value in part.pieces().items():
            value_text = show(value, part.unit) if value else sheet.value_text(name)
            what = (value_text, _description(part), part.rating)
            equals.setdefault(what, []).append((reference, _place(name, part, reference)))
    rows: list[tuple[object, ...]] = []
    for what, pieces in equals.items():
        references, places = zip(*pieces, strict=True)
        rows.append((", ".join(references), len(pieces), *what, "; ".join(places)))
    return rows


def _description(part: Part) -> str:
    words = [part.kind]
    if part.kind == RESISTOR:
        words.append(RESISTOR_TOLERANCE)
    if part.optional:
        words.append("optional")
    return ". ".join(filter(None, (", ".join(words), part.remark)))


def _place(name: str, part: Part, reference: str) -> str:
    if not reference:
        return f"Not on the board: {part.place}"
    in_series = "".join(f", in series with {other}" for other in part.pieces() if other != reference)
    return f"{reference} ({name}): {part.place}{in_series}"
