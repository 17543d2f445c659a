"""The files of the project under test: which they are, whether they use this package, and where its board files are."""

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import islice
from pathlib import Path

_BOARD_FILE = "led_board.py"  # files.py has this name too, but importing that loads the drivers and the simulator
_OUR_NAMES = re.compile(rb"\b(onsemi_led(_sim|_tools)?|onsemi_repl|led_bench)\b")
_MOST_SEARCHED = 3000  # files and folders, since every run of pytest waits for this search
_INSTALLED = {"site-packages", "dist-packages"}
_OUR_PACKAGES = {"onsemi_led", "onsemi_led_sim", "onsemi_led_tools", "onsemi_repl"}
_NOT_SOURCE = {"__pycache__", "build", "dist", "node_modules", *_INSTALLED, *_OUR_PACKAGES}
_MARKS_OF_A_PROJECT = (".git", "src", "main.py", _BOARD_FILE)
_MARKS_OF_AN_ENVIRONMENT = {"pyvenv.cfg", "conda-meta"}


class Layout:
    """The project is pytest's root folder, and any folder outside it that the `pythonpath` setting names."""

    def __init__(self, root: Path, pythonpath: Iterable[Path]) -> None:
        # With no settings file to go by, pytest takes tests/ for the root when it is started there.
        is_inside = root.name == "tests" and any((root.parent / mark).exists() for mark in _MARKS_OF_A_PROJECT)
        self.root = root.parent if is_inside else root
        self._roots = list(dict.fromkeys(map(real, [self.root, *pythonpath])))
        self.holds = cache(self._holds)

    def uses_us(self) -> bool:
        """Whether the project has a board file, or a Python file that names this package or the fixture."""
        files = (path for path in islice(self._walk(), _MOST_SEARCHED) if path.suffix == ".py")
        return any(path.name == _BOARD_FILE or names_us(path) for path in files)

    @cached_property
    def board_files(self) -> list[Path]:
        return list(dict.fromkeys(real(path) for path in self._walk() if path.name == _BOARD_FILE))

    def folders_above(self, file: Path) -> list[Path]:
        """The file's own folder, and the folders above it up to the project's root."""
        return [folder for folder in file.parents if folder.is_relative_to(self.root)] or [file.parent]

    def _holds(self, name: str | Path) -> bool:
        """Whether a file or folder belongs to the project. A Python that is installed inside the project does not."""
        path = real(name)
        if _INSTALLED & set(path.parts) or path.is_relative_to(real(os.__file__).parent):
            return False
        return any(map(path.is_relative_to, self._roots))

    def _walk(self) -> Iterator[Path]:
        """The project's folders and Python files, from the top down, one level at a time."""
        waiting = deque(self._roots)
        while waiting:
            yield (folder := waiting.popleft())
            try:
                entries = {entry.name: entry for entry in os.scandir(folder)}
            except OSError:
                continue
            if folder not in self._roots and _MARKS_OF_AN_ENVIRONMENT & entries.keys():
                continue
            for name, entry in sorted(entries.items()):
                if name.startswith("."):
                    continue
                if entry.is_dir(follow_symlinks=False):
                    if name not in _NOT_SOURCE and folder / name not in self._roots:
                        waiting.append(folder / name)
                elif name.endswith(".py") and os.path.isfile(entry):
                    yield folder / name


def names_us(file: Path) -> bool:
    source = source_of(file)
    return (b"onsemi_" in source or b"led_bench" in source) and bool(_OUR_NAMES.search(source))  # `in` is far quicker


def source_of(file: Path) -> bytes:
    """A file's bytes, for a search for ASCII words. Without its zeros, a file in UTF-16 can be searched too."""
    try:
        return file.read_bytes().replace(b"\0", b"")
    except OSError:
        return b""


def real(path: str | Path) -> Path:
    return Path(os.path.realpath(path))
