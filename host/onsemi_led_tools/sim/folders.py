"""Fills the simulated board's folders, as flashing fills a board."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from onsemi_led_sim.portable import unsimulated
from onsemi_led_sim.portable.drivers import BOOT_PY
from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.parsing import parsed_with_mixed_indents
from onsemi_led_sim.source.rewriting import rewritten
from onsemi_led_sim.source.scanning import scan

from ..board.file import Board
from ..files import BOARD_FILE, FIRMWARE, LIB, SIM, files_below, sources
from ..project import read_file
from .options import Source


def fill_system(folder: Path, board: Board) -> None:
    """Copy the drivers, the firmware and the simulator itself into the folder that the child process runs from."""
    for name, path in (sources(LIB) | sources(FIRMWARE / "onsemi_repl") | sources(SIM)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)
    (folder / BOARD_FILE).write_text(board.rewritten())
    (folder / "start.py").write_text("__import__('onsemi_led_sim.child.session').child.session.main(globals())\n")
    (folder / "unsimulated").mkdir()
    for name in unsimulated.MODULES:
        (folder / "unsimulated" / f"{name}.py").write_text(f"raise ImportError({unsimulated.advice(name)!r})\n")
    (folder / "unsimulated" / "urequests.py").write_text("from requests import *\n")  # a board has both names
    (folder / "unsimulated" / "boot.py").write_text(BOOT_PY)  # for `import boot`, if the project has no boot.py


def copy_modules(program: Source, folder: Path) -> None:
    """Give the board rewritten copies of the modules that a program imports. MicroPython cannot rewrite them itself."""
    for path in modules_of(program):
        copy = folder / path.relative_to(program.folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".py":
            copy.write_text(rewritten(decode(read_file(path))), encoding="utf-8")
        else:
            copy.write_bytes(read_file(path))


def modules_of(program: Source) -> Iterator[Path]:
    """The user's files that the program imports, directly or through other files."""
    names = _imported(program.text)
    done: set[str] = set()
    while names - done:
        name = min(names - done)
        done.add(name)
        for path in _files_of(name, program.folder):
            yield path
            if path.suffix == ".py":
                names.update(_imported(decode(read_file(path))))


def _imported(source: str) -> set[str]:
    """The top-level names in the source's absolute import statements."""
    return {each.parts[0] for each in scan(parsed_with_mixed_indents(source)) if not each.level and not each.is_call}


def _files_of(name: str, beside: Path) -> list[Path]:
    """A module's file, or all of a package's."""
    for folder in () if name.startswith("onsemi_") else (beside, beside / "lib"):
        found = [path for path in files_below(folder / name) if path.suffix in (".py", ".mpy")]
        if found := [path for path in found or [folder / f"{name}.py"] if path.is_file()]:
            return found
    return []
