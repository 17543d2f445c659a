"""Chooses the board for a test, and builds its bench."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

from onsemi_led_sim import Bench
from onsemi_led_sim.cpython.booting import BootingBench
from onsemi_led_sim.portable.drivers import bus_and_address_of, watch_new_drivers

from ..board.check import checked_board
from ..board.mcu import simulated
from ..errors import ToolError
from ..files import BOARD_FILE, FIRMWARE, shipped_boards
from ..project import DEFAULT_BOARD, board_file_in
from .layout import Layout, real

_HOW_TO_CHOOSE = "Choose the board with @pytest.mark.led_board(FILE)."


@contextmanager
def bench_for(test: pytest.Item, layout: Layout, folder: Path, own_machine: object) -> Iterator[Bench]:
    """`folder` is an empty one for the board's files. `own_machine` is the project's mock of `machine`, or None."""
    mark = test.get_closest_marker("led_board")
    choice = _Choice(layout, test.path, str(mark.args[0]) if mark and mark.args else None)
    board = checked_board(choice.board)
    (folder / BOARD_FILE).write_text(board.rewritten(), encoding="utf-8")
    options = {"mcu": simulated(board.mcu), "i2c": board.buses, **(mark.kwargs if mark else {})}
    with pytest.MonkeyPatch.context() as patch, _refusing_buses_of(own_machine):
        patch.setattr(sys, "path", list(sys.path))  # boot() adds to it
        with BootingBench(board.lights, FIRMWARE, folder, choice.locate_program, **options) as bench:
            yield bench


class _Choice:
    """The board that a test runs on, by its name or its file, and the folders that hold the test's program."""

    def __init__(self, layout: Layout, test_file: Path, marked: str | None) -> None:
        above = layout.folders_above(test_file)
        self._above = board_file_in(*above)
        found = [self._above] if self._above else _nearest(layout.board_files, real(test_file))
        self._folders = [Path(), *above, *([found[0].parent] if len(found) == 1 else [])]
        self._is_marked = marked is not None
        if marked is not None:
            self.board = marked if marked.lower() in shipped_boards() else str(self._locate(marked))
            return
        self.board = str(found[0]) if len(found) == 1 else DEFAULT_BOARD
        if len(found) > 1:
            files = " and ".join(map(str, found))
            warnings.warn(
                f"led_bench cannot choose between {files}, so it simulates a Pico. {_HOW_TO_CHOOSE}", stacklevel=1
            )

    def locate_program(self, name: str | Path) -> Path:
        """Find a program, and object if it has a board file beside it that is not the one being simulated."""
        program = self._locate(name)
        beside = program.parent / BOARD_FILE
        if self._is_marked or not (program.is_file() and beside.is_file()):
            return program
        if beside.read_bytes() != shipped_boards().get(self.board, Path(self.board)).read_bytes():
            text = f"{program} has the board file {beside}, but led_bench simulates {self.board}. {_HOW_TO_CHOOSE}"
            if not self._above:
                raise ToolError(text)
            warnings.warn(text, stacklevel=1)  # the tests may have been given a board file of their own on purpose
        return program

    def _locate(self, name: str | Path) -> Path:
        return next((folder / name for folder in self._folders if (folder / name).is_file()), Path(name))


def _nearest(files: list[Path], test_file: Path) -> list[Path]:
    """The files inside the first folder above the test that holds any. If no such folder does, all of them."""
    inside = ([file for file in files if file.is_relative_to(folder)] for folder in test_file.parents)
    return next(filter(None, inside), files)


@contextmanager
def _refusing_buses_of(own_machine: object) -> Iterator[None]:
    """A light on a mock's bus would leave the simulated chip dark, and a test that expects that would pass."""
    built = [] if own_machine is None else _built_drivers()
    built.clear()
    yield
    kinds = [getattr(own_machine, name) for name in ("I2C", "SoftI2C") if hasattr(own_machine, name)]
    for bus, _ in map(bus_and_address_of, built):
        if any(type(bus) is kind or bus is getattr(kind, "return_value", kind) for kind in kinds):
            pytest.fail(
                "a light was given an I2C bus from your own mock of `machine`, which does not reach the simulated "
                "board. Import I2C, and any module of yours that builds a bus, inside the test.",
                pytrace=False,
            )


@cache
def _built_drivers() -> list[object]:
    built: list[object] = []
    watch_new_drivers(built.append)
    return built
