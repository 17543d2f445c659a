"""Lays a board's bring-up out as plain text."""

import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from string import ascii_lowercase

from ..board.check import Findings
from ..board.file import Board
from ..board.lights import Light
from ..board.parts import limits
from . import buses, high_voltage, ncp5008, ncp5608, ncp5623, ncs29001, supplies
from .moves import Move, Moves
from .steps import Procedure, Step

_PROCEDURES: dict[str, Callable[[str, Light], Procedure]] = {
    "NCP5008": ncp5008.remote,
    "NCP5009": ncp5008.remote_with_photo,
    "NCP5008Local": ncp5008.local,
    "NCP5608": ncp5608.procedure,
    "NCP5623B": ncp5623.procedure,
    "NCP5623C": ncp5623.procedure,
    "NCS29001": ncs29001.procedure,
}
_INTRODUCTION = (
    "These readings follow from the datasheets and the board file. None has been taken on a real chip.",
    "Flash this board file while the chips' supplies are off. After any change to the file, switch them off, flash it "
    "and print this sheet again. Take your own main.py off the board, since each restart would run it. Power the "
    "microcontroller before the chips or with them, and switch the chips off first.",
    "Type each line at the board's REPL. A chip forgets its setting when its supply goes off, so if that happens "
    "where the sheet does not say so, type the line again before you read the meter. If a light's name is not "
    "defined, the board started before that chip had a supply: press Ctrl-D.",
    "Set the meter to DC. Before you switch on, choose a range that covers all of a step's readings, and the pulses "
    'behind a mean. A reading is right within 10 %, or 30 % where it says "roughly". High is 3.3 V, or the '
    "chip's supply behind a level shifter. Low is under 0.4 V.",
    "Each light starts at its lowest current. At the first reading that differs, type off() and switch the supply "
    "off before you look for the cause, unless the sheet says to go on. The lines after it keep to your limits only "
    "if the board file is true.",
)
_NARROWEST, _WIDEST = 40, 79
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:[mu]?[AVsFW]|k?ohm)\b|%)|(?:(?<=\(pin)|(?<=GPIO)) ")
_GLUE = "\N{NO-BREAK SPACE}"


def print_bring_up(board: Board, findings: Findings) -> None:
    lights = findings.lights
    procedures = {name: _procedure(name, lights) for name in lights}
    i2c = [buses.procedure(board, findings)] if board.buses else []
    print(f"Bring-up of {ascii(board.path.name)[1:-1]} ({board.mcu})")
    if any(procedure.is_high_voltage for procedure in procedures.values()):
        _print_paragraphs([high_voltage.DANGER])
    _print_supplies(lights, procedures)
    _print_hazards([*procedures.values(), *i2c])
    _print_heading("How to use this sheet")
    _print_paragraphs(_INTRODUCTION)
    numbers = count(1)
    for procedure in i2c:
        _print_heading("I2C")
        _print_steps(numbers, Moves(procedure))
    for name, procedure in sorted(procedures.items(), key=lambda named: named[1].is_high_voltage):
        _print_light(name, lights[name])
        if procedure.is_high_voltage:
            _print_paragraphs([high_voltage.AT_ITS_STEPS])
        _print_paragraphs(procedure.cautions)
        _print_steps(numbers, Moves(procedure, f"{name}.off()"))


def _procedure(name: str, lights: dict[str, Light]) -> Procedure:
    light, enable = lights[name], lights[name].entry.get("enable")
    others = [other for other in lights if other != name and lights[other].entry.get("enable") == enable]
    return _PROCEDURES[light.entry["chip"]](
        name, replace(light, on_same_supply=tuple(others)) if enable is not None else light
    )


def _print_supplies(lights: dict[str, Light], procedures: dict[str, Procedure]) -> None:
    """Chips of one kind share an entry."""
    users: dict[supplies.Supply, list[str]] = {}
    for name, procedure in procedures.items():
        if procedure.supply:
            users.setdefault(procedure.supply, []).append(f"{name} ({lights[name].entry['chip']})")
    if not users:
        return
    _print_heading("Supplies")
    for supply, names in users.items():
        _print_paragraphs([", ".join(names)])
        _print_field("Supply", supply.volts)
        _print_field("Logic", supply.logic)
        _print_field("Ground", supply.ground)
        _print_field("Parts", supply.parts)
    if draw_ma := max(procedure.draw_ma for procedure in procedures.values()):
        _print_paragraphs([supplies.the_supply(draw_ma, supplies.NCS29001 in users)])
    _print_paragraphs([supplies.JOIN_THE_GROUNDS])


def _print_hazards(procedures: list[Procedure]) -> None:
    is_high_voltage = [procedure.is_high_voltage for procedure in procedures]
    hazards = dict.fromkeys(hazard for procedure in procedures for hazard in procedure.before_power)
    _print_heading("Before any power")
    if any(is_high_voltage):
        _print_paragraphs([high_voltage.FIND_THE_TRIP])
        print("", *(f"    {row}" for row in high_voltage.RATINGS_TABLE), sep="\n")
        _print_paragraphs(high_voltage.HAZARDS)
        for letter, action in zip(ascii_lowercase, high_voltage.MAKE_IT_SAFE, strict=False):
            _print_wrapped(action, f"{letter}.  ")
        if not all(is_high_voltage):
            _print_paragraphs([high_voltage.UNTIL_ITS_STEPS])
    _print_paragraphs(hazards)


def _print_paragraphs(paragraphs: Iterable[str]) -> None:
    for paragraph in paragraphs:
        print()
        _print_wrapped(paragraph)


def _print_heading(heading: str) -> None:
    print(f"\n\n{heading}\n{'=' * min(len(heading), _width())}")


def _print_light(name: str, light: Light) -> None:
    _print_heading(f"{name}: {light.entry['chip']}")
    wiring = [f"{key} {value}" for key, value in light.wiring.items()]
    for label, items in (("Wiring", wiring), ("Parts", light.parts), ("Limits", limits(light.settings))):
        if items:
            _print_wrapped(", ".join(item.replace(" ", _GLUE) for item in items), f"{label:8}")


def _print_steps(numbers: Iterator[int], moves: Moves) -> None:
    warned: set[str] = set()  # each warning stands once, before the first line that needs it
    for move, step in moves:
        print()
        _print_step(f"{next(numbers)}.", move, step, warned)
    print()
    _print_field("Last", moves.last())


def _print_step(number: str, move: Move, step: Step, warned: set[str]) -> None:
    for label, text in (("Only", step.only), ("First", move.before), ("Meter", step.meter.words)):
        if text:
            _print_field(label, text, number)
            number = ""
    _print_field("Then", move.after)
    for reading in step.readings:
        _print_field("Then", reading.prepare)
        if reading.warning not in warned:
            _print_field("Warning", reading.warning)
            warned.add(reading.warning)
        for place, line in enumerate(reading.line.splitlines()):
            print(f"    {'' if place else 'Type':8}{line}")  # never wrapped, so that it can be pasted
        _print_field("Expect", reading.expect)
        for place, cause in enumerate(reading.otherwise):
            _print_wrapped(cause, f"    {'' if place else 'If not':8}- ")
    _print_field("Then", step.afterwards)


def _print_field(label: str, text: str, number: str = "") -> None:
    if text:
        _print_wrapped(text, f"{number:4}{label:8}")


def _print_wrapped(text: str, label: str = "") -> None:
    wrapper = textwrap.TextWrapper(_width(), label, " " * len(label), break_long_words=False, break_on_hyphens=False)
    print(wrapper.fill(_BEFORE_A_UNIT.sub(_GLUE, text)).replace(_GLUE, " "))


def _width() -> int:
    columns = shutil.get_terminal_size().columns - 1 if sys.stdout.isatty() else _WIDEST
    return max(_NARROWEST, min(_WIDEST, columns))
