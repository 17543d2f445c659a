"""Reads and writes the RP2040's UF2 files, and reads what a program says of itself in its binary info."""

import struct
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import ToolError

SECTOR = 4096  # the flash's unit of erasing
PAGE = 256  # its unit of writing, and what one UF2 block carries

_FLASH = range(0x1000_0000, 0x1100_0000)
_ERASED = b"\xff"

# Two magic numbers, flags, address, size, block number, block count, family, data, a last magic number.
_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_HAS_FAMILY = 0x2000
_RP2040 = 0xE48BFF56

# From the Pico SDK's pico/binary_info/defs.h and structure.h.
_INFO_MARKER = struct.pack("<I", 0x7188EBF2)
_TYPE_STRING, _TYPE_BLOCK_DEVICE = 6, 7
_STRING_IDS = {0x02031C86: "name", 0x11A9BC3A: "version", 0xB63CFFBB: "board"}

Pages = dict[int, bytes]  # by address


@dataclass
class Program:
    name: str = ""
    version: str = ""
    board: str = ""
    drives: dict[str, range] = field(default_factory=dict)  # their addresses, by name


def read_pages(path: Path) -> Pages:
    try:
        with path.open("rb") as file:
            data = file.read(len(_FLASH) // PAGE * _BLOCK.size)
    except OSError as error:
        raise ToolError(f"cannot read {path}: {error.strerror}") from error
    if not data.startswith(struct.pack("<2I", *_MAGIC[:2])):
        raise ToolError(f"{path} is not a UF2 file. Give MicroPython's .uf2 for the Pico or Pico W.")
    damaged = ToolError(f"{path} is damaged or incomplete. Download it again.")
    if len(data) % _BLOCK.size:
        raise damaged
    pages = {}
    for magic0, magic1, flags, address, size, _, count, family, content, magic2 in _BLOCK.iter_unpack(data):
        if (magic0, magic1, magic2) != _MAGIC:
            raise damaged
        if (flags, family) != (_HAS_FAMILY, _RP2040) or address not in _FLASH:
            raise ToolError(f"{path} is not for an RP2040's flash. Give MicroPython's .uf2 for the Pico or Pico W.")
        if size != PAGE or address % PAGE or address in pages or count * _BLOCK.size != len(data):
            raise damaged
        pages[address] = content[:PAGE]
    return pages


def to_pages(start: int, data: bytes) -> Pages:
    return {start + offset: data[offset : offset + PAGE] for offset in range(0, len(data), PAGE)}


def uf2_bytes(pages: Pages) -> bytes:
    """One run of block numbers, since the boot ROM restarts the board when it has seen a whole run.

    The ROM also works out from a block's number whether its sector is erased yet (erratum RP2040-E14),
    so each sector is filled up.
    """
    sectors = sorted({address - address % SECTOR for address in pages})
    addresses = [sector + offset for sector in sectors for offset in range(0, SECTOR, PAGE)]
    blocks = []
    for number, address in enumerate(addresses):
        header = (*_MAGIC[:2], _HAS_FAMILY, address, PAGE, number, len(addresses), _RP2040)
        blocks.append(_BLOCK.pack(*header, pages.get(address, _ERASED * PAGE), _MAGIC[2]))
    return b"".join(blocks)


def describe(pages: Pages) -> Program:
    """What picotool would show. A program without binary info comes back blank."""
    flash = b"".join(pages.get(address, _ERASED * PAGE) for address in range(_FLASH.start, max(pages) + PAGE, PAGE))

    def unpack(layout: str, address: int) -> tuple[int, ...]:
        return struct.unpack_from(layout, flash, _FLASH.index(address))

    def text(address: int) -> str:
        start = _FLASH.index(address)
        return flash[start : flash.index(0, start)].decode(errors="replace")

    program = Program()
    try:
        first, end = unpack("<4x2I", _FLASH[flash.index(_INFO_MARKER, PAGE, 2 * PAGE)])
        for pointer in range(first, end, 4):
            (entry,) = unpack("<I", pointer)
            if entry not in _FLASH:  # an entry in RAM is none of those wanted here
                continue
            kind, key, value = unpack("<H2x2I", entry)
            if kind == _TYPE_STRING and key in _STRING_IDS:
                setattr(program, _STRING_IDS[key], text(value))
            elif kind == _TYPE_BLOCK_DEVICE:
                name, start, size = unpack("<4x3I", entry)
                program.drives[text(name)] = range(start, start + size)
    except (ValueError, struct.error):
        return Program()
    return program
