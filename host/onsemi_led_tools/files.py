"""Where our own files are, installed or in a checkout, and how folders are searched and new files are written."""

import os
from collections.abc import Iterator
from pathlib import Path

import onsemi_led
import onsemi_led_sim

from .errors import ToolError

_HERE = Path(__file__).resolve().parent
_DATA = _HERE / "data" if (_HERE / "data").is_dir() else _HERE.parents[1]

BOARDS = _DATA / "boards"
FIRMWARE = _DATA / "firmware"
LIB = Path(onsemi_led.__file__).parent
SIM = Path(onsemi_led_sim.__file__).parent
BOARD_FILE = "led_board.py"  # its name on the device
_MAX_DEPTH = 100  # of folders inside each other. Python's own functions for folders fail at about 1000.


def shipped_boards() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BOARDS.glob("*.py"))}


def sources(package: Path) -> dict[str, Path]:
    """A package's Python files, by their path from its parent."""
    return {path.relative_to(package.parent).as_posix(): path for path in sorted(package.rglob("*.py"))}


def files_below(folder: Path) -> Iterator[Path]:
    """The files in a folder of the user's, and in the folders inside it."""
    for above, _, names in os.walk(folder):
        require_shallow(Path(above).relative_to(folder), folder)
        yield from (Path(above, name) for name in names)


def require_shallow(inside: Path, folder: Path) -> None:
    if len(inside.parts) > _MAX_DEPTH:
        raise ToolError(f"{folder / inside.parts[0]} is over {_MAX_DEPTH} folders deep, which is too deep for a board.")


def require_new(path: Path, force: bool | None = None) -> None:
    """Refuse an output file before the work that would fill it. `force` is None for a command without --force."""
    if (path.exists() or path.is_symlink()) and not (force and path.is_file()):
        remedy = "remove it, add --force" if force is False and path.is_file() else "remove it"
        raise ToolError(f"{path} exists already: {remedy} or choose another name")
    if not path.parent.is_dir():
        raise ToolError(f"cannot write {path}: there is no folder {path.parent}")


def write_new(path: Path, data: bytes, force: bool = False) -> None:
    try:
        with path.open("wb" if force else "xb") as file:
            file.write(data)
    except OSError as error:
        raise ToolError(f"cannot write {path}: {error.strerror}") from error
