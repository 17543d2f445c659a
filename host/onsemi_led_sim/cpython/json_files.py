"""A user's JSON file reads as `flash` installs it, however it was saved. Only CPython imports this.

On CPython it is converted when the program opens it. MicroPython has no codecs, so it gets a converted copy beforehand.
"""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..portable.program.files import Files
from ..source.decoding import decode, foreign_encoding

_SUFFIX = ".json"


def open_converting(files: Files, path: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
    """A program's open(). Any other file stays as it is."""
    if mode in ("r", "rt") and str(path).endswith(_SUFFIX):
        with files.open(path, "rb") as file:
            return io.StringIO(decode(file.read()))
    return files.open(path, mode, *args, **kwargs)


def named_in(sources: list[str], folder: Path) -> list[Path]:
    """Those in the folder whose names appear in the program's sources."""
    found = sorted(folder.glob("*" + _SUFFIX))
    return [path for path in found if path.is_file() and any(path.name in source for source in sources)]


def copy_converted(paths: Iterable[Path], folder: Path) -> None:
    """Only those that a board could not read."""
    for path in paths:
        if foreign_encoding(data := path.read_bytes()):
            (folder / path.name).write_text(decode(data), encoding="utf-8")
