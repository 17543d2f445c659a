"""Lays a board's bring-up out as plain text."""

import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from ..board.check import Findings
from ..board.file import Board
from ..board.lights import Light
from ..board.parts import limits
from . import ncp5008, ncp5608, ncp5623, ncs29001
from .buses import bus_step
from .steps import Procedure, Step

_PROCEDURES: dict[str, Callable[[str, dict[str, Any]], Procedure]] = {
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
    "Flash this board file, use a current-limited supply, and type each line at the board's REPL, with your own "
    "main.py stopped. Switch the power off to put a meter in series, and use its mA range unless the reading is in uA.",
    "Each light starts at its lowest current. Stop at the first reading that differs, since the lines after it "
    "keep to your limits only if the board file is true.",
)
_NARROWEST, _WIDEST = 40, 79
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(?:[mu]?[AVs]|k?ohm)\b|%)|(?:(?<=\(pin)|(?<=GPIO)) ")
_GLUE = "\N{NO-BREAK SPACE}"


def print_bring_up(board: Board, findings: Findings) -> None:
    print(f"Bring-up of {ascii(board.path.name)[1:-1]} ({board.mcu})")
    for paragraph in _INTRODUCTION:
        print()
        _print_wrapped(paragraph)
    numbers = count(1)
    if board.buses:
        _print_heading("I2C")
        _print_step(numbers, bus_step(board, findings))
    lights = findings.lights
    procedures = {name: _PROCEDURES[light.entry["chip"]](name, light.settings) for name, light in lights.items()}
    for name in sorted(procedures, key=lambda name: procedures[name].is_high_voltage):
        _print_light(name, lights[name], procedures[name].cautions)
        for step in procedures[name].steps:
            _print_step(numbers, step)


def _print_heading(heading: str) -> None:
    print(f"\n\n{heading}\n{'=' * min(len(heading), _width())}")


def _print_light(name: str, light: Light, cautions: list[str]) -> None:
    _print_heading(f"{name}: {light.entry['chip']}")
    wiring = [f"{key} {value}" for key, value in light.wiring.items()]
    for label, items in (("Wiring", wiring), ("Parts", light.parts), ("Limits", limits(light.settings))):
        if items:
            _print_wrapped(", ".join(item.replace(" ", _GLUE) for item in items), f"{label:8}")
    for caution in cautions:
        print()
        _print_wrapped(caution)


def _print_step(numbers: Iterator[int], step: Step) -> None:
    print(f"\n{f'{next(numbers)}.':4}Type    {step.line}")  # never wrapped, so that it can be pasted
    for reading in step.readings:
        if reading.prepare:
            _print_field("Then", reading.prepare)
        _print_field("Meter", reading.meter)
        _print_field("Expect", reading.expect)
        for place, cause in enumerate(reading.otherwise):
            _print_wrapped(cause, f"    {'' if place else 'If not':8}- ")
    if step.afterwards:
        _print_field("Then", step.afterwards)


def _print_field(label: str, text: str) -> None:
    _print_wrapped(text, f"    {label:8}")


def _print_wrapped(text: str, label: str = "") -> None:
    wrapper = textwrap.TextWrapper(_width(), label, " " * len(label), break_long_words=False, break_on_hyphens=False)
    print(wrapper.fill(_BEFORE_A_UNIT.sub(_GLUE, text)).replace(_GLUE, " "))


def _width() -> int:
    columns = shutil.get_terminal_size().columns - 1 if sys.stdout.isatty() else _WIDEST
    return max(_NARROWEST, min(_WIDEST, columns))
