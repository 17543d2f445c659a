"""Says what would go wrong with the files on a board, before `flash` or `image` writes any."""

import re
import sys
from pathlib import Path

from onsemi_led_sim.source.scanning import Runs

from ..errors import ToolError
from .compiler import complaint_about
from .destination import Destination, Firmware
from .payload import BOOT, MAIN, PACKAGES, REPL, Files, folders_above
from .program import Program

START_LINES = "`from onsemi_repl import start` and `start(globals())`"


def check_files(after: Files, own: Files, firmware: Firmware, board: Destination, project: Path | None) -> list[str]:
    """`after` are our files and the user's `own`, as the board will have them.

    Return the files that the program imports and that the board will lack.
    """
    modules = [path for path in own if path.endswith(".py")]
    missing = _check_program(after, modules, firmware, board, project) if own else []
    _warn_of_other_copies(after, own, firmware, board)
    return missing


def warn_unless_started(boot: bytes) -> None:
    if not starts_the_lights(boot):
        warn(f"your {BOOT} does not start the lights. If it should, put {START_LINES} at its top.")


def starts_the_lights(boot: bytes) -> bool:
    return re.search(rb"^[^#\n]*onsemi_repl", boot, re.MULTILINE) is not None


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _check_program(
    after: Files, modules: list[str], firmware: Firmware, board: Destination, project: Path | None
) -> list[str]:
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

    if MAIN not in program.scripts and "main" not in firmware.modules:
        warn("your files have no main.py, which is the program that a board runs at reset.")
    elif MAIN not in modules and not program.reached.keys() >= set(modules):
        warn("your files have no main.py, so the board goes on running the one that it has.")
    for path in modules:
        program.follow(path, Runs.MAYBE)
    missing = [path for path in sorted(program.missing) if not program.missing.keys() & folders_above(path)]
    for path in missing:
        remedy = "Leave out --library." if path[1:] == REPL.name else "Name it too."
        warn(f"{program.missing[path][1:]} imports {path[1:]}, which is not on the board. {remedy}")
    return [path[1:] for path in missing]


def _warn_of_other_copies(after: Files, own: Files, firmware: Firmware, board: Destination) -> None:
    """MicroPython looks in /, then among the frozen modules, and only then in /lib. A frozen script comes first."""
    for script in (BOOT, MAIN):
        if script in after and script[1:].removesuffix(".py") in firmware.modules:
            warn(f"the board's firmware has a frozen {script[1:]}, which runs instead of {script}.")
    installed, named = folders_above(*after), {*own, *folders_above(*own)}
    for name in (package.name for package in PACKAGES if f"/lib/{package.name}" in installed):
        hidden = f"the board has another copy of {name}, {{}}. It hides ours in /lib."
        if name in firmware.modules:
            warn(hidden.format("frozen into its firmware"))
        places = [f"/{name}{suffix}" for suffix in ("", ".py", ".mpy")]
        present = board.sizes(places)
        for place in places:
            if place in named:
                warn(f"{hidden.format(f'at {place}')} Leave it out of your files.")
            elif place in present:
                warn(f"{hidden.format(f'at {place}')} To remove it, run `{board.mpremote} rm -r :{place}`.")
