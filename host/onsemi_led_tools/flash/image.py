"""Makes one drag-and-drop file of stock MicroPython and a filesystem that holds our files."""

import re
from collections.abc import Iterable
from pathlib import Path

from ..board.file import Board
from ..errors import ToolError
from ..files import require_new, write_new
from .checks import check_files, warn_unless_started
from .destination import Firmware
from .fallback import with_fallback
from .interpreter import OLDEST_MICROPYTHON, PICO_MODULES, PICO_W_MODULES, dotted
from .payload import BOARD, BOOT, RECORD, Files, beside, format_record, payload, record_of
from .space import GET_LITTLEFS, amount, has_littlefs, new_littlefs, put
from .uf2 import SECTOR, Program, describe, read_pages, to_pages, uf2_bytes

_FILES_TO_NAME = 20

# By their names in the Pico SDK, with the addresses of the stock firmware's filesystem.
_MODELS = {
    "pico": ("Pico", range(0x100A_0000, 0x1020_0000)),
    "pico_w": ("Pico W", range(0x1012_C000, 0x1020_0000)),
}


class _EmptyBoard:
    mpremote = "mpremote"

    def sizes(self, paths: Iterable[str]) -> dict[str, int]:
        return {}

    def read(self, path: str) -> bytes:
        raise FileNotFoundError(path)


def write_image(
    board: Board,
    stock: Path,
    output: Path,
    own: Files | None = None,
    project: Path | None = None,
    is_fallback: bool = False,
) -> None:
    """`own` are the user's files, from the folder `project`. A board that `is_fallback` goes in only if wanted."""
    if board.mcu != "rp2040":
        raise ToolError(
            f"{board.path.name} is for an {board.mcu}, and an image is only for the RP2040 of a Pico or Pico W. "
            "Install MicroPython, then use `onsemi-led flash`."
        )
    if not has_littlefs():
        raise ToolError(f"`image` needs littlefs-python. {GET_LITTLEFS} `onsemi-led flash` works without it.")
    require_new(output)
    pages = read_pages(stock)
    program = describe(pages)
    model, drive = _model(program, stock)
    if any(address in drive for address in pages):
        raise ToolError(f"{stock} holds a filesystem already. Give MicroPython's own .uf2.")
    own = own or {}
    firmware = Firmware(board.mcu, _release(program), PICO_W_MODULES if model == "Pico W" else PICO_MODULES)
    files = beside(payload(board), own)
    if is_fallback:
        files = with_fallback(files, own, board, firmware, _EmptyBoard())
    files |= {RECORD: format_record(record_of(files))} | own
    check_files(files, own, firmware, _EmptyBoard(), project)
    if BOARD in files:
        warn_unless_started(files[BOOT])
    # Empty blocks go in too: littlefs would take an old directory block left on the board for the newer one.
    write_new(output, uf2_bytes(pages | to_pages(drive.start, _filesystem(files, len(drive)))))
    ours = f", the drivers and {board.path.name}" if BOARD in files else " and the drivers"
    print(f"Wrote {output}: MicroPython {program.version} for the {model}{ours}.")
    if own:
        names = ", ".join(path[1:] for path in own)
        print(f"It also has your {names if len(own) <= _FILES_TO_NAME else amount(own)}.")
    print(f"Hold BOOTSEL, plug the {model} in, and copy the file onto its drive.")
    print("That replaces all of the board's files, main.py too. `onsemi-led flash` keeps them.")


def _release(program: Program) -> tuple[int, ...]:
    version = re.match(r"v?(\d+)\.(\d+)", program.version)
    return (int(version[1]), int(version[2])) if version else ()


def _model(program: Program, stock: Path) -> tuple[str, range]:
    if program.name != "MicroPython" or not _release(program):
        raise ToolError(f"{stock} is not MicroPython. Give MicroPython's .uf2 for the Pico or Pico W.")
    if _release(program) < OLDEST_MICROPYTHON:
        raise ToolError(f"{stock} is MicroPython {program.version}. Give {dotted(OLDEST_MICROPYTHON)} or later.")
    if program.board not in _MODELS:
        raise ToolError(f"{stock} is for {program.board!r}, not the Pico or Pico W. Use `onsemi-led flash`.")
    model, drive = _MODELS[program.board]
    # A board that cannot mount its filesystem formats it without a word.
    if program.drives.get("MicroPython") != drive:
        raise ToolError(f"{stock} does not keep its files where a stock {model} does. Use `onsemi-led flash`.")
    return model, drive


def _filesystem(files: Files, size: int) -> bytes:
    from littlefs import LittleFSError

    filesystem = new_littlefs(SECTOR, size // SECTOR, "rp2")
    for path, data in files.items():
        try:
            put(filesystem, path, data)
        except (LittleFSError, OSError) as error:
            raise ToolError(
                f"{path} does not fit into the board's filesystem of {size // 1024} KiB. "
                f"The image would hold {amount(files)}. Leave some out."
            ) from error
    filesystem.unmount()
    return bytes(filesystem.context.buffer)
