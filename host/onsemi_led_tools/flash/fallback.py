"""Chooses the board file for a project that has none. A board file drives its pins at every reset."""

from ..board.file import Board
from ..board.pins import PINS
from .destination import Destination, Firmware
from .names import undefined_globals
from .payload import BOARD, BOOT, MAIN, Files, digest
from .program import Program
from .update import read_record, replaceable

_MODULE = "led_board"
# In the order in which a board looks for them. A frozen one comes after every source.
BOARD_FILES = [f"{folder}/{_MODULE}{suffix}" for suffix in (".py", ".mpy") for folder in ("", "/lib")]


def board_file_on(board: Destination, firmware: Firmware, own: Files) -> str | None:
    """The path of the board file that the board will find, or words for a frozen one."""
    present = {*own, *board.sizes(BOARD_FILES)}
    frozen = f"frozen {_MODULE}" if _MODULE in firmware.modules else None
    return next((path for path in BOARD_FILES if path in present), frozen)


def with_fallback(files: Files, own: Files, fallback: Board, firmware: Firmware, board: Destination) -> Files:
    """Say which board file the board gets, and return those of our `files` to install. They hold `fallback`."""
    found = board_file_on(board, firmware, own)
    if found and not (found == BOARD and board.read(BOARD) == files[BOARD]):
        print(f"Board: the {found} {'among your files' if found in own else 'that the board has'}")
        return {path: data for path, data in files.items() if path != BOARD}
    entries = [*fallback.buses, *fallback.lights.values()]
    *pins, last = sorted({entry[key] for entry in entries for key in PINS if key in entry})
    drives = f"drives pins {', '.join(map(str, pins))} and {last} at every reset"
    if _is_wanted(fallback, own, firmware, board):
        print(f"Board: {fallback.path.stem}, since there is no led_board.py. It {drives}.")
        return files
    if found:
        print(
            f"Board: {fallback.path.stem}, which the board has already. It {drives}. Your program does not seem "
            f"to need it. To remove it, run `{board.mpremote} rm :{BOARD}`, and remove our boot.py too."
        )
    else:
        print("Board: none. There is no led_board.py, so neither a board file nor our boot.py is installed.")
    return {path: data for path, data in files.items() if path not in (BOARD, BOOT)}


def _is_wanted(fallback: Board, own: Files, firmware: Firmware, board: Destination) -> bool:
    """Whether there is no program at all, or the program counts on a global that only this board file gives it."""
    if "main" in firmware.modules or "boot" in firmware.modules:  # a frozen program cannot be read
        return False
    program = Program(own, board, firmware.modules, None, is_exact=True)
    scripts = list(program.scripts)
    if BOOT in scripts and BOOT not in own and (BOOT, digest(program.source(BOOT))) in replaceable(read_record(board)):
        scripts.remove(BOOT)
    if MAIN not in scripts:  # then the user starts the named files by hand
        scripts += [path for path in own if path.endswith((".py", ".mpy"))]
    return not scripts or not undefined_globals(program, scripts).isdisjoint([*fallback.lights, "i2c"])
