"""Checks a whole board file, and gathers every fault in it."""

import keyword
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from onsemi_led_sim import Bench
from onsemi_led_sim.portable.mcus import RP2350A_PSRAM_PINS

from ..errors import ToolError
from ..files import shipped_boards
from .addresses import forgotten_0x_warnings
from .buses import Buses, labelled_buses
from .file import Board, read_board
from .lights import Light, check_light
from .mcu import simulated, unlisted_warnings, usual_spelling
from .pins import Pins
from .pwm import PwmOutputs
from .refusal import Refusal

FIRMWARE_NAMES = ("status", "scan", "demo", "off", "commands", "i2c")
_KEPT_AT_EACH_END = 300


@dataclass
class Findings:
    lights: dict[str, Light]
    warnings: list[str]


def checked_board(name_or_file: str) -> Board:
    return check(name_or_file)[0]


def check(name_or_file: str) -> tuple[Board, Findings]:
    """Return the board with its names in their usual spelling, or raise with every fault found."""
    try:
        return _checked(read_board(name_or_file))
    except ToolError as error:
        raise ToolError("\n".join(map(_shortened, str(error).split("\n")))) from error


def _shortened(line: str) -> str:
    """A message may quote a value of any length. Its start names the entry, and its end gives the remedy."""
    return line if len(line) <= 2 * _KEPT_AT_EACH_END else f"{line[:_KEPT_AT_EACH_END]} ... {line[-_KEPT_AT_EACH_END:]}"


def _checked(board: Board) -> tuple[Board, Findings]:
    board = replace(board, mcu=_mcu(board))
    if not isinstance(board.lights, dict) or not board.lights:
        raise ToolError(f'{board.path}: LIGHTS must name at least one, such as {{"rgb": {{"chip": "NCP5623B"}}}}.')
    found = _check_entries(board)
    lights = {name: light.entry for name, light in found.lights.items()}
    i2c = board.buses[0] if isinstance(board.i2c, dict) else board.buses or None
    return replace(board, i2c=i2c, lights=lights), found


def is_shipped_pico2(board: Board) -> bool:
    """That file is for a board with no PSRAM. A copy of it may be for any RP2350 board."""
    return board.path == shipped_boards()["pico2"]


def _mcu(board: Board) -> str:
    if board.mcu is None:
        raise ToolError(f'{board.path}: MCU is missing. Add a line such as MCU = "rp2040".')
    try:
        return usual_spelling(board.mcu)
    except Refusal as refusal:
        raise ToolError(f"{board.path}: MCU: {refusal}") from refusal


def _check_entries(board: Board) -> Findings:
    errors: list[str] = []

    @contextmanager
    def blaming(label: object) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            errors.extend(f"{board.path}: {label}: {line}" for line in str(refusal).split("\n"))

    bus_entries = labelled_buses(board.i2c)
    known_free = RP2350A_PSRAM_PINS if is_shipped_pico2(board) else ()
    pins = Pins(board.mcu, [*bus_entries.values(), *board.lights.values()], known_free)
    buses, pwm = Buses(board.mcu, pins), PwmOutputs(board.mcu)
    for label, entry in bus_entries.items():
        with blaming(label):
            buses.add(label, entry)
    lights = {}
    with Bench(mcu=simulated(board.mcu)):
        for name, entry in board.lights.items():
            with blaming(name):
                _require_name(name)
                lights[name] = check_light(name, entry, pins, buses, pwm)
    if errors:
        raise ToolError("\n".join(errors))
    warnings = [f"{name}: {light.warning}" for name, light in lights.items() if light.warning]
    return Findings(lights, unlisted_warnings(board.mcu) + pins.warnings + forgotten_0x_warnings(board.text) + warnings)


def _require_name(name: Any) -> None:
    if not (isinstance(name, str) and name.isascii() and name.isidentifier()) or keyword.iskeyword(name):
        raise Refusal("a light's name becomes a Python variable. Use ASCII letters, digits and _.")
    if name in FIRMWARE_NAMES:
        raise Refusal("the firmware uses this name. Give the light another.")
