"""What a run is asked to do, and how its options are read."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from onsemi_led_sim.portable.mcus import SIMULATED
from onsemi_led_sim.source.decoding import decode

from ..board.file import Board
from ..board.mcu import simulated
from ..board.pins import PINS
from ..errors import ToolError
from ..project import read_file

_NUMBER = r"(\d+\.?\d*|\.\d+)"
_NS = {"ms": 10**6, "s": 10**9, "m": 60 * 10**9, "min": 60 * 10**9, "h": 3600 * 10**9}
_LONGEST_NS = 24 * 365 * _NS["h"]


@dataclass
class Source:
    text: str
    name: str = "<string>"
    folder: Path = Path()  # its modules and files are here

    @classmethod
    def read(cls, path: Path) -> "Source":
        return cls(decode(read_file(path)), str(path), path.parent)


@dataclass
class Run:
    board: Board
    program: Source | None = None  # None for the REPL
    boot: Source | None = None  # None for the firmware's boot.py
    setup: Source | None = None
    for_ns: int | None = None
    presses: list[tuple[int, int]] = field(default_factory=list)  # pin, ns
    voltages: list[tuple[int, float, int]] = field(default_factory=list)  # pin, volts, ns
    fast: bool = False
    allow_network: bool = False


def read_time(option: str, text: str) -> int:
    """Read a time such as "1.5s", and return it in ns."""
    match = re.fullmatch(rf"{_NUMBER} *([a-z]+)", text.strip().lower())
    if not match or match[2] not in _NS:
        raise ToolError(f"{option}: {text!r} is not a time. Give it a unit, as in 500ms, 1.5s, 10min or 2h.")
    if float(match[1]) * _NS[match[2]] > _LONGEST_NS:
        raise ToolError(f"{option}: {text} is over a year")
    return round(float(match[1]) * _NS[match[2]])


def read_press(text: str, run: Run) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,9}) *@(.+)", text.strip())
    if not match:
        raise ToolError(f"--press: {text!r} is not a pin and a time, such as 14@1.5s")
    return _free_pin("--press", int(match[1]), run.board), _time_in_run("--press", match[2], run)


def read_voltage(text: str, run: Run) -> tuple[int, float, int]:
    match = re.fullmatch(rf"(\d{{1,9}}) *= *{_NUMBER} *[vV]? *(?:@(.+))?", text.strip())
    if not match:
        raise ToolError(f"--volts: {text!r} is not a pin and its volts, such as 26=1.65 or 26=3.3@2s")
    pin = _free_pin("--volts", int(match[1]), run.board)
    return pin, float(match[2]), _time_in_run("--volts", match[3] or "0s", run)


def _time_in_run(option: str, text: str, run: Run) -> int:
    ns = read_time(option, text)
    if ns and run.for_ns is not None and ns >= run.for_ns:
        raise ToolError(f"{option}: {text} is not before the end of the run. Give --for a longer time.")
    return ns


def _free_pin(option: str, pin: int, board: Board) -> int:
    if pin not in SIMULATED[simulated(board.mcu)].pins:
        raise ToolError(f"{option}: the {board.mcu} has no pin {pin}")
    for name, entry in [*board.lights.items(), *(("the bus", bus) for bus in board.buses)]:
        for key in sorted(PINS):
            if entry.get(key) == pin:
                raise ToolError(f"{option}: pin {pin} is {name}'s {key}")
    return pin
