"""Lets a program read a JSON file in any encoding, as it can once `flash` has converted the file to UTF-8.

On CPython the file is converted when the program opens it. MicroPython has no codecs, so the `sim` command makes a
converted copy before the run.
"""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..portable.program.files import Files
from ..source.decoding import decode, foreign_encoding

_SUFFIX = ".json"


def open_converting(files: Files, path: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
    """A program's open(). It converts a JSON file that is opened as text, and leaves every other file as it is.

    As on a board, text is UTF-8 whatever the program asks for, and line ends are never translated.
    """
    if "b" not in mode:
        args, kwargs = args[:1], kwargs | {"encoding": "utf-8", "newline": "\n"}
    if mode in ("r", "rt") and str(path).endswith(_SUFFIX):
        with files.open(path, "rb") as file:
            return io.StringIO(decode(file.read()))
    return files.open(path, mode, *args, **kwargs)


def named_in(sources: list[str], folder: Path) -> list[Path]:
    """The JSON files in the folder whose names appear in the program's sources."""
    found = sorted(folder.glob("*" + _SUFFIX))
    return [path for path in found if path.is_file() and any(path.name in source for source in sources)]


def copy_converted(paths: Iterable[Path], folder: Path) -> None:
    """Write a UTF-8 copy into `folder` of each file that a board could not read as it is."""
    for path in paths:
        if foreign_encoding(data := path.read_bytes()):
            (folder / path.name).write_text(decode(data), encoding="utf-8")
