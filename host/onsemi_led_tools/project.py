"""The user's project: its board file, and the files of its own that go on a board."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from onsemi_led_sim.source.decoding import decode, foreign_encoding

from .errors import ToolError
from .files import BOARD_FILE, require_shallow
from .leftovers import is_host_only, is_leftover

DEFAULT_BOARD = "pico"
TEXT_SUFFIXES = (".py", ".json")  # a board reads these only as UTF-8

_MARKS_OF_A_PROJECT = ("main.py", "boot.py", BOARD_FILE)
_MAX_MIB = 64  # twice the flash of the largest ESP32-S3 module
_MAX_BYTES = _MAX_MIB << 20


def board_file_in(*folders: Path) -> Path | None:
    """The first of these folders' board files, or else the current folder's."""
    return next((folder / BOARD_FILE for folder in (*folders, Path()) if os.path.isfile(folder / BOARD_FILE)), None)


def folder_of(paths: Sequence[Path]) -> Path:
    """The folder that stands for the board's root, when these files and folders are installed."""
    for path in paths:
        if any(os.path.isfile(path / name) for name in _MARKS_OF_A_PROJECT):
            return path
        if path.name in _MARKS_OF_A_PROJECT:
            return path.parent
    return Path()


def own_files(paths: Sequence[Path]) -> dict[str, bytes]:
    """By path on the board, in the order to write them: boot.py and main.py come after what they import."""
    leftovers: list[Path] = []
    try:
        sources = _sources(paths, leftovers)
        _require_board_sized(list(sources.values()))
    except OSError as error:
        raise ToolError(f"cannot read {shown(error.filename)}: {error.strerror}") from error
    named = set(map(_place, paths))
    if left_out := sorted({shown(path) for path in leftovers if _place(path) not in named}):
        print(f"Left out, as the files of editors and other tools: {', '.join(left_out)}. To install one, name it too.")
    last = {"/boot.py": 1, "/main.py": 2}
    order = sorted(sources, key=lambda name: (last.get(name, 0), name))
    return {target: _as_for_a_board(sources[target]) for target in order}


def read_file(path: Path) -> bytes:
    """One that no board could hold is refused unread."""
    try:
        _require_board_sized([path])
        return path.read_bytes()
    except OSError as error:
        raise ToolError(f"cannot read {shown(path)}: {error.strerror}") from error


def is_utf8(path: Path) -> bool:
    """Whether MicroPython can spell it. Python keeps each byte of a name that is not UTF-8 as a surrogate."""
    return not any("\ud800" <= character <= "\udfff" for character in str(path))


def shown(path: Path | str) -> str:
    """With each byte that is not UTF-8 as an escape."""
    return os.fsencode(path).decode(errors="backslashreplace")


def _sources(paths: Sequence[Path], leftovers: list[Path]) -> dict[str, Path]:
    """By path on the board. `leftovers` gets what stays behind and should be mentioned."""
    root = Path(os.path.realpath(folder_of(paths)))
    sources: dict[str, Path] = {}
    for path in paths:
        place = _place(path)
        name = place.relative_to(root) if place.is_relative_to(root) else Path(place.name)
        for found, found_name in _walk(path, name, (), leftovers):
            target = "/" + found_name.as_posix()
            if not is_utf8(found_name):
                raise ToolError(f"the name {shown(found)} is not UTF-8, and a board takes no other. Rename it.")
            if not sources.setdefault(target, found).samefile(found):
                raise ToolError(f"{sources[target]} and {found} would both be {target} on the board")
    sources.pop("/" + BOARD_FILE, None)  # it is checked, and installed with our own files
    return sources


def _place(path: Path) -> Path:
    """Its absolute path. A link keeps its own name."""
    if path.name in ("", ".."):
        return Path(os.path.realpath(path))
    return Path(os.path.realpath(path.parent), path.name)


def _walk(path: Path, name: Path, above: tuple[Path, ...], leftovers: list[Path]) -> Iterator[tuple[Path, Path]]:
    require_shallow(name, Path())
    if path.is_file():
        yield path, name
    elif not path.is_dir():
        if os.path.lexists(path):
            kind = "a link that leads to no file or folder" if path.is_symlink() else "not an ordinary file"
            raise ToolError(f"{shown(path)} is {kind}. Remove it, or name only the other files.")
        raise ToolError(f"there is no file or folder {shown(path)}")
    elif path.resolve() not in above:  # or else a link leads in a circle
        for child in sorted(path.iterdir()):
            if is_host_only(child):
                continue
            if is_leftover(child):
                leftovers.append(child)
            else:
                yield from _walk(child, name / child.name, (*above, path.resolve()), leftovers)


def _require_board_sized(files: list[Path]) -> None:
    sizes = {file: file.stat().st_size for file in files}
    if sum(sizes.values()) > _MAX_BYTES:
        largest = max(sizes, key=sizes.__getitem__)
        size = f"{shown(largest)} has {sizes[largest] / 2**20:.1f} MiB"
        if sizes[largest] > _MAX_BYTES:
            raise ToolError(f"{size}, which is more than a board can hold. Leave it out.")
        raise ToolError(f"your files have over {_MAX_MIB} MiB, which is more than a board can hold. {size}.")


def _as_for_a_board(path: Path) -> bytes:
    data = read_file(path)
    if path.suffix in TEXT_SUFFIXES and (saved := foreign_encoding(data)):
        print(f"{path} is saved {saved}. The board gets it as plain UTF-8.")
        return decode(data).encode()
    return data
