"""A sheet as text or as JSON."""

import json
import sys

from .parts import Part
from .sheet import Sheet
from .values import show, tidy


def report(sheet: Sheet, as_json: bool) -> None:
    if as_json:
        print(json.dumps(_document(sheet), indent=2))
        return
    sections = [each(sheet) for each in (_parts, _supplies, _notes, _choices, _results, _steps, _needs, _entry)]
    print("\n\n".join(section for section in sections if section), flush=True)
    for warning in sheet.warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _document(sheet: Sheet) -> dict[str, object]:
    around_the_chip = {name: part for name, part in sheet.parts.items() if name != sheet.chip}
    return {
        "chip": sheet.chip,
        "parts": {name: _fields(part) for name, part in around_the_chip.items() if part.choice},
        "other_parts": {name: _fields(part) for name, part in around_the_chip.items() if not part.choice},
        "equipment": {name: _fields(part) for name, part in sheet.equipment.items()},
        "supplies": {
            name: each._replace(current=tidy(each.current))._asdict() for name, each in sheet.supplies.items()
        },
        "readings": sheet.readings,
        "notes": sheet.advice(),
        "results": {name: result.value for name, result in sheet.results.items()},
        "steps": [{"step": step} | {name: tidy(row[name]) for name in row} for step, row in sheet.steps.items()],
        "needs": sheet.needs,
        "warnings": sheet.warnings,
        "entry": {"chip": sheet.chip} | {key: _plain(value) for key, value in sheet.entry.items()},
    }


def _fields(part: Part) -> dict[str, object]:
    fields = {"reference": part.references(), "kind": part.kind, "place": part.place, "rating": part.rating}
    if part.choice:
        return {**fields, **part.choice._asdict()}
    return {**fields, "value": part.value, "unit": part.unit, "optional": part.optional}


def _parts(sheet: Sheet) -> str:
    rows = []
    for name, part in sheet.listed():
        value = "" if name == sheet.chip else sheet.value_text(name)
        words = (part.kind, value, part.rating, "optional" if part.optional else "")
        rows.append([part.references(), sheet.marked(name), ", ".join(filter(None, words)), part.place])
    return "The parts:\n" + _table(rows)


def _choices(sheet: Sheet) -> str:
    rows = [
        [name, show(part.choice.ideal, part.unit), sheet.value_text(name), sheet.meanings[name]]
        for name, part in sheet.listed()
        if part.choice
    ]
    return _table([["Worked out", "ideal", "chosen", ""], *rows])


def _supplies(sheet: Sheet) -> str:
    rows = [
        [name, supply.volts(), f"about {show(supply.current, 'A', 2)}", f"for {supply.feeds}"]
        for name, supply in sheet.supplies.items()
    ]
    return "Power at full light, with the ground joined to the microcontroller's:\n" + _table(rows)


def _notes(sheet: Sheet) -> str:
    return "\n".join([*sheet.advice(), *sheet.footnotes()])


def _results(sheet: Sheet) -> str:
    rows = [[name, show(*result), sheet.meanings[name]] for name, result in sheet.results.items()]
    return "With the chosen parts:\n" + _table(rows)


def _steps(sheet: Sheet) -> str:
    rows = [[str(step), *(show(amps, "A") for amps in row.values())] for step, row in sheet.steps.items()]
    return _table([["step", *sheet.steps[1]], *rows]) if rows else ""


def _needs(sheet: Sheet) -> str:
    waiting: dict[str, list[str]] = {}
    for name, options in sheet.needs.items():
        waiting.setdefault(" ".join(options), []).append(name)
    rows = [[options, ", ".join(names)] for options, names in waiting.items()]
    return "Not worked out, for lack of a value. Pass:\n" + _table(rows) if rows else ""


def _entry(sheet: Sheet) -> str:
    arguments = "".join(f', "{key}": {_plain(value):_}' for key, value in sheet.entry.items())
    return f'For LIGHTS in your board file:\n    "{sheet.light}": {{"chip": "{sheet.chip}"{arguments}}},'


def _plain(value: float) -> float:
    return int(value) if value == int(value) else value


def _table(rows: list[list[str]]) -> str:
    """Not rich's: that would wrap or cut a figure to fit a narrow terminal."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
