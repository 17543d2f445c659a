"""The files that go on a board, and the record that tells them from the user's."""

import hashlib
import re

from ..board.file import Board
from ..errors import ToolError
from ..files import BOARD_FILE, FIRMWARE, LIB, sources
from .compiler import bytecode

BOOT = "/boot.py"
MAIN = "/main.py"
BOARD = "/" + BOARD_FILE
RECORD = "/lib/onsemi_led.sha256"
# A file on its way. littlefs logs each change in the folder's own block, and every import reads that of /lib.
PARTIAL = "/lib/onsemi_led.new/part"
OLD_PARTIAL = "/lib/onsemi_led.part"  # where earlier releases had it
REPL = FIRMWARE / "onsemi_repl"
PACKAGES = (LIB, REPL)

Files = dict[str, bytes]  # by path on the board
Record = set[tuple[str, str]]  # (path, digest): while an update is under way, a path has two


def payload(board: Board | None) -> Files:
    """In the order to write them: boot.py comes last, so that it finds what it imports.

    Without a board, this is the package onsemi_led alone.
    """
    files = {}
    for package in PACKAGES if board else (LIB,):
        for name, source in sources(package).items():
            stem = name.removesuffix(".py")
            files[f"/lib/{stem}.mpy"] = bytecode(source, stem.removesuffix("/__init__").replace("/", "."))
    if board:
        files[BOARD] = board.text.encode()
        files[BOOT] = (FIRMWARE / "boot.py").read_text(encoding="utf-8").encode()
    return files


def beside(ours: Files, own: Files) -> Files:
    """Those of our files that the user's own leave in place. Only boot.py may give way."""
    for path in own:
        if path.startswith(("/lib/onsemi_led/", "/lib/onsemi_repl/", "/lib/onsemi_led.")):
            raise ToolError(f"{path} is where the drivers go. Leave it out of your files.")
    if clashes := {*ours, *own, MAIN, BOOT, BOARD}.intersection(folders_above(*own)):
        raise ToolError(f"your folder {min(clashes)[1:]} has the name of a file that the board needs. Rename it.")
    if clashes := own.keys() & folders_above(*ours):
        raise ToolError(f"your file {min(clashes)[1:]} has the name of a folder that the drivers need. Rename it.")
    return {path: data for path, data in ours.items() if path not in own}


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def record_of(files: Files) -> Record:
    return {(path, digest(data)) for path, data in files.items()}


def format_record(record: Record) -> bytes:
    return "".join(f"{sha256}  {path}\n" for path, sha256 in sorted(record)).encode()


def parse_record(data: bytes) -> Record:
    """A damaged line is skipped, which at worst keeps a file that could have gone."""
    lines = re.findall(r"^([0-9a-f]{64})  (/\S+)\r?$", data.decode(errors="replace"), re.MULTILINE)
    return {(path, sha256) for sha256, path in lines}


def folders_above(*paths: str) -> list[str]:
    """Outermost first."""
    return sorted({path[: slash.start()] for path in paths for slash in re.finditer("/", path)} - {""})
