"""Finds and loads the modules of the user's project, so that they get MicroPython's dialect."""

import re
import sys
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ..portable import unsimulated
from ..portable.program.files import Files
from ..portable.runtime.added_modules import ADDED
from ..source.decoding import decode
from ..source.dialect.compiling import NAMES, compiled
from ..source.parsing import indented_by_spaces
from ..source.rewriting import rewritten

# A project's module is loaded under this prefix if the host has a module of the same name, which pytest may need.
ASIDE = "_project_"
_MARKS_OF_A_ROOT = ("main.py", "boot.py", "led_board.py", "lib")
_FOR_A_BOARD = re.compile(rb"led_bench|onsemi_led|micropython|(from|import) +(machine|framebuf)\b")


class _Finder:
    """An import finder that looks in `folders`, and in the packages that it has found there."""

    def __init__(self) -> None:
        self.folders: list[str] = []
        self._found: set[str] = set()

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package.startswith("onsemi_") or name in sys.builtin_module_names:
            return None
        if path is not None and package not in self._found:
            return None
        spec = self._find_top_level(name.removeprefix(ASIDE)) if path is None else PathFinder.find_spec(name, path)
        if spec is None:
            return None
        spec.name = name
        if isinstance(spec.loader, SourceFileLoader):
            spec.loader = self._loader(name, spec.loader.path)
        else:
            spec.submodule_search_locations = list(spec.submodule_search_locations or ()) or None
        self._found.add(name)
        return spec

    def remove(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def _find_top_level(self, name: str) -> ModuleSpec | None:
        raise NotImplementedError

    def _loader(self, name: str, path: str) -> SourceFileLoader:
        raise NotImplementedError


class ProgramFinder(_Finder):
    """Finds modules for a program that has booted. As on a board, they are beside the program or in lib/."""

    def __init__(self, files: Files, own_builtins: dict[str, Any]) -> None:
        super().__init__()
        self.folders = [root + folder for folder in ("", "/lib") for root in (files.own, files.beside)]
        self._builtins = own_builtins

    def install(self) -> None:
        # This must come before pytest's finder, which claims any boot.py once this package is installed as editable.
        sys.meta_path.insert(0, self)

    def has(self, package: str) -> bool:
        return self._find_top_level(package) is not None

    def has_compiled(self, package: str) -> bool:
        """Whether the project has this module as an .mpy file, as mip installs it.

        A board can load that, but not CPython.
        """
        names = (f"{package}.mpy", f"{package}/__init__.mpy")
        return any(Path(folder, name).is_file() for folder in self.folders for name in names)

    def forget_modules(self) -> None:
        for name in self._found - ADDED.keys():
            sys.modules.pop(name, None)
        self._found.clear()
        for folder in self.folders:  # the program may have written a module
            sys.path_importer_cache.pop(folder, None)

    def _find_top_level(self, name: str) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, self.folders)
        if spec and not spec.origin and name not in unsimulated.LIBRARIES and _is_a_module_elsewhere(name):
            return None  # a folder without __init__.py must not hide a real module
        return spec

    def _loader(self, name: str, path: str) -> SourceFileLoader:
        return _ProgramLoader(name, path, self._builtins)


class ProjectFinder(_Finder):
    """Finds the project's modules for a test that imports them before boot(). A module on sys.path comes first."""

    def install(self) -> None:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)

    def look_in(self, folders: Iterable[Path]) -> None:
        """From now on, search those of the folders that look like a board's root, and their lib/."""
        roots = filter(_is_a_boards_root, folders)
        self.folders = [str(folder) for root in roots for folder in (root, root / "lib")]

    def _find_top_level(self, name: str) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, self.folders)
        on_path = spec and PathFinder.find_spec(name)
        if spec and on_path and (on_path.origin or not spec.origin) and _place(on_path) != _place(spec):
            return None
        return spec

    def _loader(self, name: str, path: str) -> SourceFileLoader:
        return DialectLoader(name, path)


class DialectLoader(SourceFileLoader):
    """Loads a module with MicroPython's dialect. The module still sees the host's files, sockets and clock."""

    def get_code(self, fullname: str) -> CodeType:
        """Compile without __pycache__, where an ordinary import would later find the rewritten code."""
        return compiled(self._source(), self.path)

    def exec_module(self, module: ModuleType) -> None:
        vars(module).update(self._globals())
        super().exec_module(module)

    def _source(self) -> str:
        return indented_by_spaces(decode(self.get_data(self.path)))

    def _globals(self) -> dict[str, Any]:
        return NAMES


class _ProgramLoader(DialectLoader):
    """Loads a module as a part of the running program: it is rewritten, and gets the program's built-ins."""

    def __init__(self, name: str, path: str, own_builtins: dict[str, Any]) -> None:
        super().__init__(name, path)
        self._builtins = own_builtins

    def _source(self) -> str:
        return rewritten(super()._source())

    def _globals(self) -> dict[str, Any]:
        return {"__builtins__": self._builtins}


@cache
def _is_a_boards_root(folder: Path) -> bool:
    """Whether a folder holds a program for a board.

    A main.py or a lib/ is not proof enough. A project's tools for the computer may have those too.
    """
    if not any((folder / mark).exists() for mark in _MARKS_OF_A_ROOT):
        return False
    sources = (path for pattern in ("*.py", "lib/**/*.py", "test*/**/*.py") for path in folder.glob(pattern))
    return any(_is_for_a_board(path) for path in sources)


def _is_for_a_board(source: Path) -> bool:
    try:
        return source.name == "led_board.py" or bool(_FOR_A_BOARD.search(source.read_bytes()))
    except OSError:
        return False


def _is_a_module_elsewhere(name: str) -> bool:
    return name in sys.builtin_module_names or bool(getattr(PathFinder.find_spec(name), "origin", None))


def _place(spec: ModuleSpec) -> list[Path]:
    return [Path(path).resolve() for path in ([spec.origin] if spec.origin else spec.submodule_search_locations or ())]
