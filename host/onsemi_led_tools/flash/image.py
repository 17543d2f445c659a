"""Makes one drag-and-drop file of stock MicroPython and a filesystem that holds our files."""

import posixpath
import re
from pathlib import Path

from littlefs import LittleFS, LittleFSError

from ..board.file import Board
from ..errors import ToolError
from ..files import require_new, write_new
from .interpreter import OLDEST_MICROPYTHON, dotted
from .payload import RECORD, Files, beside, format_record, payload, record_of
from .uf2 import PAGE, SECTOR, Program, describe, read_pages, to_pages, uf2_bytes

# By their names in the Pico SDK, with the addresses of the stock firmware's filesystem.
_MODELS = {
    "pico": ("Pico", range(0x100A_0000, 0x1020_0000)),
    "pico_w": ("Pico W", range(0x1012_C000, 0x1020_0000)),
}


def write_image(board: Board, stock: Path, output: Path, own: Files | None = None) -> None:
    if board.mcu != "rp2040":
        raise ToolError(
            f"{board.path.name} is for an {board.mcu}, and an image is only for the RP2040 of a Pico or Pico W. "
            "Install MicroPython, then use `onsemi-led flash`."
        )
    require_new(output)
    pages = read_pages(stock)
    program = describe(pages)
    model, drive = _model(program, stock)
    if any(address in drive for address in pages):
        raise ToolError(f"{stock} holds a filesystem already. Give MicroPython's own .uf2.")
    own = own or {}
    files = beside(payload(board), own)
    files |= {RECORD: format_record(record_of(files))} | own
    # Empty blocks go in too: littlefs would take an old directory block left on the board for the newer one.
    write_new(output, uf2_bytes(pages | to_pages(drive.start, _filesystem(files, len(drive)))))
    print(f"Wrote {output}: MicroPython {program.version} for the {model}, the drivers and {board.path.name}.")
    if own:
        print(f"It also has your {', '.join(path[1:] for path in own)}.")
    print(f"Hold BOOTSEL, plug the {model} in, and copy the file onto its drive.")
    print("That replaces all of the board's files, main.py too. `onsemi-led flash` keeps them.")


def _model(program: Program, stock: Path) -> tuple[str, range]:
    version = re.match(r"v?(\d+)\.(\d+)", program.version)
    if program.name != "MicroPython" or not version:
        raise ToolError(f"{stock} is not MicroPython. Give MicroPython's .uf2 for the Pico or Pico W.")
    if (int(version[1]), int(version[2])) < OLDEST_MICROPYTHON:
        raise ToolError(f"{stock} is MicroPython {program.version}. Give {dotted(OLDEST_MICROPYTHON)} or later.")
    if program.board not in _MODELS:
        raise ToolError(f"{stock} is for {program.board!r}, not the Pico or Pico W. Use `onsemi-led flash`.")
    model, drive = _MODELS[program.board]
    # A board that cannot mount its filesystem formats it without a word.
    if program.drives.get("MicroPython") != drive:
        raise ToolError(f"{stock} does not keep its files where a stock {model} does. Use `onsemi-led flash`.")
    return model, drive


def _filesystem(files: Files, size: int) -> bytes:
    # The sizes are those that MicroPython mounts with. Disk version 2.1 is the newest that 1.25 reads.
    filesystem = LittleFS(
        block_size=SECTOR,
        block_count=size // SECTOR,
        read_size=32,
        prog_size=PAGE,
        cache_size=4 * PAGE,
        disk_version=0x0002_0001,
    )
    for path, data in files.items():
        try:
            filesystem.makedirs(posixpath.dirname(path), exist_ok=True)
            with filesystem.open(path, "wb") as file:
                file.write(data)
        except (LittleFSError, OSError) as error:
            raise ToolError(f"{path} does not fit into the board's filesystem of {size // 1024} KiB") from error
    filesystem.unmount()
    return bytes(filesystem.context.buffer)
