"""Says what would go wrong with the files on a board, before `flash` or `image` writes any."""

import re
import sys
from pathlib import Path

from onsemi_led_sim.source.scanning import Runs

from ..errors import ToolError
from .compiler import complaint_about
from .destination import Destination, Firmware
from .payload import BOOT, MAIN, PACKAGES, Files, folders_above
from .program import Program

START_LINES = "`from onsemi_repl import start` and `start(globals())`"


def check_files(after: Files, own: Files, firmware: Firmware, board: Destination, project: Path | None) -> None:
    """`after` are our files and the user's `own`, as the board will have them."""
    if own:
        modules = [path for path in own if path.endswith(".py")]
        _check_program(after, modules, firmware, board, project)
    if not starts_the_lights(after[BOOT]):
        warn(f"your {BOOT} does not start the lights. If it should, put {START_LINES} at its top.")
    _warn_of_other_copies(own, firmware, board)


def starts_the_lights(boot: bytes) -> bool:
    return re.search(rb"^[^#\n]*onsemi_repl", boot, re.MULTILINE) is not None


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _check_program(
    after: Files, modules: list[str], firmware: Firmware, board: Destination, project: Path | None
) -> None:
    verdicts = {path: complaint_about(after[path], firmware.mcu, firmware.release) for path in modules}
    complaints = {path: complaint for path, complaint in verdicts.items() if complaint}
    program = Program(after, board, firmware.modules, project, is_exact=bool(complaints))
    errors = []
    for path, complaint in complaints.items():
        message = f"{path[1:]}{f', line {complaint.line}' if complaint.line else ''}: {complaint.reason}"
        if complaint.is_certain and program.always_compiles(path):
            errors.append(message)
        else:
            warn(f"{message}. The board may fail to import it.")
    if errors:
        raise ToolError("\n".join(errors))

    if MAIN not in program.scripts:
        warn("your files have no main.py, which is the program that a board runs at reset.")
    elif MAIN not in modules and not program.reached.keys() >= set(modules):
        warn("your files have no main.py, so the board goes on running the one that it has.")
    for path in modules:
        program.follow(path, Runs.MAYBE)
    for path, importer in sorted(program.missing.items()):
        if not program.missing.keys() & folders_above(path):
            warn(f"{importer[1:]} imports {path[1:]}, which is not on the board. Name it too.")


def _warn_of_other_copies(own: Files, firmware: Firmware, board: Destination) -> None:
    """MicroPython looks in /, then among the frozen modules, and only then in /lib."""
    places = {f"/{package.name}{suffix}": package.name for package in PACKAGES for suffix in ("", ".py", ".mpy")}
    taken = {*board.sizes(places), *own, *folders_above(*own)}
    copies = {package.name: "frozen into its firmware" for package in PACKAGES if package.name in firmware.modules}
    copies |= {name: f"at {place}" for place, name in places.items() if place in taken}
    for name, where in sorted(copies.items()):
        warn(f"the board has another copy of {name}, {where}. It hides ours in /lib.")
