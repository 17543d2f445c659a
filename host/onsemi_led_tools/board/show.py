"""What `check` and `boards` print."""

import sys
from collections.abc import Iterable

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..errors import ToolError, nearest
from ..files import shipped_boards
from .check import Findings
from .file import Board, read_board
from .parts import ASSUMED


def print_wiring(board: Board, findings: Findings) -> None:
    print(f"MCU  {board.mcu}")
    for bus in board.buses:
        print("I2C  bus {id}, sda {sda}, scl {scl}, {freq} Hz".format(**bus))
    rows = []
    for name, light in findings.lights.items():
        wires = [f"{key} {value}" for key, value in light.wiring.items() if key != "bus" or len(board.buses) > 1]
        rows.append((name, light.entry["chip"], ", ".join(wires), "\n".join(light.ranges)))
    _print_table(("light", "chip", "wiring", "range of one LED"), rows)
    _print_parts(findings)
    codes = [(name, light.codes) for name, light in findings.lights.items() if light.codes]
    if codes:
        print()
        _print_table(("light", "highest codes for a bare driver"), codes)


def list_boards() -> None:
    rows = []
    for name in shipped_boards():
        board = read_board(name)
        rows.append((name, board.mcu, board.text.partition("\n")[0].removeprefix("# ")))
    _print_table(("name", "MCU", "board"), rows)
    print("\nTo start your own from one: onsemi-led boards pico > led_board.py")


def print_board(name: str) -> None:
    shipped = shipped_boards()
    if name.lower() not in shipped:
        raise ToolError(f"there is no shipped board named {name!r}. {nearest(name, shipped)}")
    print(read_board(name).text, end="")


def _print_parts(findings: Findings) -> None:
    rows = [(name, "\n".join(light.parts)) for name, light in findings.lights.items()]
    print()
    _print_table(("light", "parts"), rows)
    if any(ASSUMED in words for _, words in rows):
        print("An assumed value is not in the board file. If your board differs, add it there.")


def _print_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    table = Table(*headings, box=None, pad_edge=False)
    for row in rows:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)
