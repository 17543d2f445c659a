"""Follows a program's imports as MicroPython will, through the files on their way and those that a board has."""

import posixpath
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.scanning import Import, Runs, after_a_step, imports_in, may_define

from ..errors import ToolError
from ..files import files_below
from ..project import read_file
from .destination import FOLDER, Destination
from .payload import BOOT, MAIN, PACKAGES, Files, folders_above

_SEARCH_PATH = ("/", "/lib")
_OUR_PACKAGES = {package.name for package in PACKAGES}
# After one of these, a name may stand for another file than the one that we find.
_REDIRECTS_IMPORTS = re.compile(rb"sys\.path\b(?!\.append)|sys\.modules|chdir|from u?sys import.*(path|modules)")


class Program:
    """`incoming` are about to be written. `project` is the folder on the host that stands for the board's root.

    Reading a module off a board is slow. Unless `is_exact`, the project's copy stands in for it, or nothing does.
    """

    def __init__(
        self, incoming: Files, board: Destination, firmware: Collection[str], project: Path | None, is_exact: bool
    ) -> None:
        self._incoming, self._board, self._project, self._is_exact = incoming, board, project, is_exact
        self._sizes: dict[str, int | None] = {path: len(data) for path, data in incoming.items()}
        self._sizes |= dict.fromkeys(folders_above(*incoming), FOLDER)
        self._sources: Files = {}
        self._firmware = firmware
        self.reached: dict[str, Runs] = {}  # each file that runs, and how surely
        self.missing: dict[str, str] = {}  # each file or folder that the board lacks, and who imports it
        self.scripts = [path for path, size in self._on_board([BOOT, MAIN]).items() if size != FOLDER]
        for script in self.scripts:
            self.follow(script, Runs.ALWAYS)

    def always_compiles(self, path: str) -> bool:
        """Whether a syntax error in this file would stop the program at every start."""
        if path in self.scripts:
            return True
        is_redirected = any(_REDIRECTS_IMPORTS.search(self.source(file)) for file in self.reached)
        return self.reached.get(path, Runs.MAYBE) is not Runs.MAYBE and not is_redirected

    def follow(self, path: str, runs: Runs) -> None:
        waiting = [(path, runs)]
        while waiting:
            path, runs = waiting.pop()
            if path in self.reached and self.reached[path] >= runs:
                continue
            self.reached[path] = runs
            for statement in imports_in(self.source(path), path in self.scripts):
                surely = statement.runs if runs is Runs.ALWAYS else Runs.MAYBE
                for file, is_only_choice in self._loads(statement, path):
                    waiting.append((file, surely if is_only_choice else Runs.MAYBE))
                    surely = after_a_step(surely)

    def source(self, path: str) -> bytes:
        """It is empty for anything but a .py file."""
        if path not in self._sources:
            self._sources[path] = self._fetch(path) if path.endswith(".py") else b""
        return self._sources[path]

    def file_of(self, module: str) -> str:
        """The file that runs for a module of this dotted name, or "" if there is none."""
        found = self._find(module.replace(".", "/"), _SEARCH_PATH, None) or ""
        return found if _is_module(found) or not found else self._find("__init__", (found,), None) or ""

    def _loads(self, statement: Import, importer: str) -> Iterator[tuple[str, bool]]:
        """Each file that the statement runs, and whether nothing else could take its place."""
        package, is_sure = "", True
        if statement.level:
            package = posixpath.normpath(importer + "/.." * statement.level)
            if package in _SEARCH_PATH:  # which is no package
                return
        elif (name := statement.parts[0]) in _OUR_PACKAGES:
            if name not in self._firmware and not self._find(name, _SEARCH_PATH, None):
                self.missing.setdefault("/" + name, importer)
            return
        for part in statement.parts:
            # The firmware's module may come first, and is there if the project's stays behind.
            is_stock = not package and (part in self._firmware or part.removeprefix("u") in self._firmware)
            found = self._find(part, (package,) if package else _SEARCH_PATH, None if is_stock else importer)
            if not found:
                return
            is_sure = is_sure and not is_stock and found not in self.missing
            if _is_module(found):
                yield found, is_sure
                return
            package = found
            if start := self._find("__init__", (package,), importer):
                yield start, is_sure
        for name in statement.names:
            if found := self._find(name, (package,), importer):
                is_only = is_sure and self._lacks(package, name)
                if not _is_module(found):
                    found = self._find("__init__", (found,), importer)
                if found:
                    yield found, is_only

    def _lacks(self, package: str, name: str) -> bool:
        start = self._find("__init__", (package,), None)
        return not start or (start.endswith(".py") and not may_define(self.source(start), name))

    def _find(self, name: str, folders: tuple[str, ...], importer: str | None) -> str | None:
        """In each folder a folder comes before a .py, and that before an .mpy: py/builtinimport.c."""
        paths = [posixpath.join(folder, name + suffix) for folder in folders for suffix in ("", ".py", ".mpy")]
        for path, size in self._on_board(paths).items():
            if (size == FOLDER) != _is_module(path):
                return path
        for path in paths:
            if importer and self._is_in_project(path):
                self.missing.setdefault(path, importer)
                return path
        return None

    def _on_board(self, paths: list[str]) -> dict[str, int]:
        """The sizes of those that the board will have."""
        if unknown := [path for path in paths if path not in self._sizes]:
            self._sizes |= dict.fromkeys(unknown) | self._board.sizes(unknown)
        return {path: size for path in paths if (size := self._sizes[path]) is not None}

    def _is_in_project(self, path: str) -> bool:
        if self._project is None:
            return False
        copy = self._project / path[1:]
        try:
            return copy.is_file() if _is_module(path) else any(_is_module(file.name) for file in files_below(copy))
        except OSError:
            return False

    def _fetch(self, path: str) -> bytes:
        if path in self._incoming:
            return self._incoming[path]
        if path not in self.missing and (self._is_exact or path in self.scripts):
            return self._board.read(path)
        try:
            return decode(read_file(self._project / path[1:])).encode() if self._project else b""
        except ToolError:
            return b""


def _is_module(path: str) -> bool:
    return path.endswith((".py", ".mpy"))
