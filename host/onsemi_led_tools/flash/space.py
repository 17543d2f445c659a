"""Whether files fit on a board. What littlefs makes of them is found by writing them into one on the host.

littlefs-python is not installed everywhere, so only the functions that use it import it.
"""

import posixpath
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..errors import ToolError
from .checks import warn
from .destination import FOLDER, Destination
from .payload import PARTIAL, Files, folders_above

if TYPE_CHECKING:
    from littlefs import LittleFS

GET_LITTLEFS = "Run `pip install littlefs-python`, which needs a C compiler where it has no wheel."

_STAGING = posixpath.dirname(PARTIAL)
_POINTER_BYTES = 8  # what littlefs takes of a file's block, on average and at most
FOLDER_BLOCKS = 2  # littlefs keeps a folder's entries in pairs of blocks


@dataclass
class Space:
    """Of the filesystem at the board's root."""

    block_bytes: int
    free_blocks: int
    platform: str
    is_fat: bool  # or else it is littlefs
    other_drives: tuple[str, ...]  # where they are mounted, such as "/sd"


def require_room(writes: Files, found: list[str], space: Space, board: Destination) -> None:
    """Refuse `writes` unless they fit, in this order. `found` are on the board, and include those to be replaced."""
    for path in writes:
        if drives := set(space.other_drives).intersection(folders_above(path)):  # no rename reaches it from PARTIAL
            raise ToolError(f"{path} would go onto the drive at {min(drives)}. Leave it out, and use `mpremote cp`.")
    if not space.block_bytes or _most_blocks(_sizes(writes), space) <= space.free_blocks:
        return
    present = board.sizes([*folders_above(PARTIAL, *writes), *found])
    fits = _fits_fat if space.is_fat else _fits_littlefs if has_littlefs() else _may_fit_littlefs
    if not fits(writes, present, space):
        raise ToolError(
            f"the board has {space.free_blocks * space.block_bytes // 1024} KiB free, in blocks of "
            f"{space.block_bytes} bytes. That is too little for {amount(writes)}, plus room to work in. "
            "Leave some out, or remove some from the board."
        )


def amount(files: Files) -> str:
    kib = _whole(sum(_sizes(files).values()), 1024)
    return f"{len(files)} files of {kib} KiB in all" if len(files) != 1 else f"1 file of {kib} KiB"


def has_littlefs() -> bool:
    try:
        import littlefs  # noqa: F401
    except ImportError:
        return False
    return True


def new_littlefs(block_bytes: int, blocks: int, platform: str) -> "LittleFS":
    """With the sizes that this port mounts with. Disk version 2.1 is the newest that MicroPython 1.25 reads."""
    from littlefs import LittleFS

    prog_size = 256 if platform == "rp2" else 32
    return LittleFS(
        block_size=block_bytes,
        block_count=blocks,
        read_size=32,
        prog_size=prog_size,
        cache_size=min(4 * prog_size, block_bytes),
        disk_version=0x0002_0001,
    )


def put(filesystem: "LittleFS", path: str, data: bytes) -> None:
    filesystem.makedirs(posixpath.dirname(path), exist_ok=True)
    with filesystem.open(path, "wb") as file:
        file.write(data)


def _fits_littlefs(writes: Files, present: dict[str, int], space: Space) -> bool:
    """Copies what is present, fills all but the board's free blocks, and then writes."""
    from littlefs import LittleFSError

    files = {path: bytes(size) for path, size in present.items() if size != FOLDER}
    blocks = _most_blocks(dict.fromkeys(present, 0) | _sizes(files), space) + space.free_blocks
    filesystem = new_littlefs(space.block_bytes, blocks, space.platform)
    try:
        for folder in [_STAGING, *sorted(present.keys() - files.keys())]:
            filesystem.makedirs(folder, exist_ok=True)
        _write_as_flash_does(filesystem, files)
        if _STAGING not in present:
            filesystem.rmdir(_STAGING)
        surplus = blocks - filesystem.used_block_count - space.free_blocks
        put(filesystem, "/.ballast", bytes(surplus * (space.block_bytes - _POINTER_BYTES)))
        _write_as_flash_does(filesystem, writes)
    except LittleFSError as error:
        return error.code != LittleFSError.Error.LFS_ERR_NOSPC
    except OSError:  # no matter of room: the board will say what is wrong
        pass
    return True


def _write_as_flash_does(filesystem: "LittleFS", files: Files) -> None:
    for path, data in files.items():
        put(filesystem, PARTIAL, data)
        filesystem.setattr(PARTIAL, 1, bytes(8))  # MicroPython keeps each file's time there
        filesystem.makedirs(posixpath.dirname(path), exist_ok=True)
        filesystem.rename(PARTIAL, path)


def _may_fit_littlefs(writes: Files, present: dict[str, int], space: Space) -> bool:
    """Without littlefs-python. A small file may take no block of its own, and any other takes as many as on FAT."""
    large = {path: data for path, data in writes.items() if len(data) > space.block_bytes // 8}
    shrunk = sum(_whole(present.get(path, 0), space.block_bytes) for path in writes.keys() - large.keys())
    if not _fits_fat(large, present, replace(space, free_blocks=space.free_blocks + shrunk)):
        return False
    warn(f"the files may not fit on the board, and only littlefs-python can tell beforehand. {GET_LITTLEFS}")
    return True


def _fits_fat(writes: Files, present: dict[str, int], space: Space) -> bool:
    free = space.free_blocks - len(set(folders_above(PARTIAL, *writes)) - present.keys())  # a block for each folder
    for path, data in writes.items():
        free -= _whole(len(data), space.block_bytes)
        if free < 0:
            return False
        free += _whole(present.get(path, 0), space.block_bytes)  # the old file goes once the new one is whole
    return True


def _most_blocks(sizes: dict[str, int], space: Space) -> int:
    """More than either filesystem needs, since it allows each name as much as a folder."""
    entries = len(sizes) + len(folders_above(PARTIAL, *sizes)) + 1
    return sum(_whole(size, space.block_bytes - _POINTER_BYTES) for size in sizes.values()) + entries * FOLDER_BLOCKS


def _sizes(files: Files) -> dict[str, int]:
    return {path: len(data) for path, data in files.items()}


def _whole(size: int, unit: int) -> int:
    return -(-size // unit)
