"""Where the project's own files are, installed or in a checkout, and how new files are written."""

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


def shipped_boards() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BOARDS.glob("*.py"))}


def sources(package: Path) -> dict[str, Path]:
    """A package's Python files, by their path from its parent."""
    return {path.relative_to(package.parent).as_posix(): path for path in sorted(package.rglob("*.py"))}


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
