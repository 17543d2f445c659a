"""The user's project: its board file, and the files of its own that go on a board."""

from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

from onsemi_led_sim.program.decoding import decode, foreign_encoding

from .errors import ToolError
from .files import BOARD_FILE

DEFAULT_BOARD = "pico"
TEXT_SUFFIXES = (".py", ".json")  # a board reads these only as UTF-8

_MARKS_OF_A_PROJECT = ("main.py", "boot.py", BOARD_FILE)
# What stays on the host when a whole folder is installed.
_HOST_ONLY = (
    *(".*", "__pycache__", "*.pyc", "*~", "*.md", "*.uf2", "*.vcd"),
    *("node_modules", "[Tt]humbs.db", "[Dd]esktop.ini"),
    *("tests", "test_*.py", "*_test.py", "conftest.py", "pyproject.toml", "requirements*.txt"),
)


def board_file_in(*folders: Path) -> Path | None:
    """The first of these folders' board files, or else the current folder's."""
    return next((folder / BOARD_FILE for folder in (*folders, Path()) if (folder / BOARD_FILE).is_file()), None)


def folder_of(paths: Sequence[Path]) -> Path:
    """The folder that stands for the board's root, when these files and folders are installed."""
    for path in paths:
        if path.name in _MARKS_OF_A_PROJECT:
            return path.parent
        if any((path / name).is_file() for name in _MARKS_OF_A_PROJECT):
            return path
    return Path()


def own_files(paths: Sequence[Path]) -> dict[str, bytes]:
    """By path on the board, in the order to write them: boot.py and main.py come after what they import."""
    root = folder_of(paths).resolve()
    sources: dict[str, Path] = {}
    for path in paths:
        place = path.resolve() if path.name in ("", "..") else path.parent.resolve() / path.name
        name = place.relative_to(root) if place.is_relative_to(root) else Path(place.name)
        for found, found_name in _walk(path, name, ()):
            target = "/" + found_name.as_posix()
            if not sources.setdefault(target, found).samefile(found):
                raise ToolError(f"{sources[target]} and {found} would both be {target} on the board")
    sources.pop("/" + BOARD_FILE, None)  # it is checked, and installed with our own files
    last = {"/boot.py": 1, "/main.py": 2}
    return {target: _read(sources[target]) for target in sorted(sources, key=lambda name: (last.get(name, 0), name))}


def _walk(path: Path, name: Path, above: tuple[Path, ...]) -> Iterator[tuple[Path, Path]]:
    if path.is_file():
        yield path, name
    elif not path.is_dir():
        raise ToolError(f"there is no file or folder {path}")
    elif path.resolve() not in above:  # or else a link leads in a circle
        for child in sorted(path.iterdir()):
            is_environment = (child / "pyvenv.cfg").exists()
            if not is_environment and not any(fnmatch(child.name, pattern) for pattern in _HOST_ONLY):
                yield from _walk(child, name / child.name, (*above, path.resolve()))


def _read(path: Path) -> bytes:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ToolError(f"cannot read {path}: {error.strerror}") from error
    if path.suffix in TEXT_SUFFIXES and (saved := foreign_encoding(data)):
        print(f"{path} is saved {saved}. The board gets it as plain UTF-8.")
        return decode(data).encode()
    return data
