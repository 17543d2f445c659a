"""Installs the drivers and a board file on a board that runs MicroPython, and shows the result."""

import sys

from ..board.file import Board
from ..errors import ToolError
from .device import Device, Identity, connect
from .interpreter import OLDEST_MICROPYTHON, NoMicroPython, dotted
from .payload import BOARD, BOOT, PACKAGES, Files, beside, payload
from .update import update

_OLD_BOOT_SECONDS = 3  # enough to park the pins; the rest of an old boot.py is not needed
_NEW_BOOT_SECONDS = 180  # an emulated board takes up to a minute

_START_LINES = "`from onsemi_repl import start` and `start(globals())`"

_LOADED = """\
import sys
print(repr(('status' in globals(), {n: getattr(sys.modules[n], '__file__', '') for n in %r if n in sys.modules})))
"""


def flash_board(board: Board, port: str, own: Files | None = None, is_fallback: bool = False) -> None:
    """`own` are the user's files. A board that `is_fallback` goes only onto a device that has no board file."""
    own = own or {}
    files = beside(payload(board), own)
    with connect(port) as device:
        # Stops main.py's timers, and lets the old board file make its own pins dark.
        device.restart(_OLD_BOOT_SECONDS)
        identity = device.identity()
        _require_fit(identity, files, device.port)
        if is_fallback and device.digests([BOARD]):
            del files[BOARD]
            print(f"Board: the {BOARD} that {device.port} has, since there is none here")
        else:
            _require_mcu(identity, board, device.port)
            if is_fallback:
                print(f"Board: {board.path.stem}, since there is no led_board.py")
        print(f"{device.port}: {identity.machine}, MicroPython {dotted(identity.version)}", flush=True)
        plan = update(device, files, own)
        unchanged = len(files) + len(own) - len(plan.write) - len(plan.kept)
        print(f"{len(plan.write)} written, {unchanged} unchanged, {len(plan.remove)} removed.", flush=True)
        if BOARD in plan.kept:
            _warn(
                f"kept {BOARD}, which was edited on the board or copied there by hand. To use {board.path.name}, "
                f"save it with `mpremote cp :{BOARD} FILE`, run `mpremote rm :{BOARD}` and flash again."
            )
        their_boot = (plan.kept | own).get(BOOT)
        if their_boot is not None and b"onsemi_repl" not in their_boot:
            _warn(f"your {BOOT} does not start the lights. If it should, put {_START_LINES} at its top.")
            return
        _show_status(device)


def _require_mcu(identity: Identity, board: Board, port: str) -> None:
    if identity.mcu != board.mcu:
        raise ToolError(
            f"{board.path.name} is for an {board.mcu}, but {port} is a {identity.machine}. "
            "Choose another --port, or another --board: `onsemi-led boards` lists them."
        )


def _require_fit(identity: Identity, files: Files, port: str) -> None:
    oldest = dotted(OLDEST_MICROPYTHON)
    if identity.implementation != "micropython":
        raise NoMicroPython(f"{port} runs {identity.implementation}. Install MicroPython {oldest} or later.")
    if identity.version < OLDEST_MICROPYTHON:
        raise NoMicroPython(f"{port} runs MicroPython {dotted(identity.version)}. Install {oldest} or later.")
    compiled = next(data[1] for path, data in files.items() if path.endswith(".mpy"))  # the header's second byte
    if identity.mpy_version != compiled:
        loads = f".mpy version {identity.mpy_version}" if identity.mpy_version else "no .mpy files"
        raise ToolError(
            f"{port} loads {loads}, and mpy-cross makes version {compiled}. "
            "Install the source instead, with `mpremote mip install ./package.json`."
        )


def _show_status(device: Device) -> None:
    print("Restarting the board.", flush=True)
    boot_output = device.restart(_NEW_BOOT_SECONDS)
    started, origins = device.value(_LOADED % [package.name for package in PACKAGES], "inspect the board")
    for package, origin in sorted(origins.items()):
        if not origin.startswith("/lib/"):
            _warn(f"the board runs another copy of {package}, frozen into its firmware or in /. It hides that in /lib.")
    if not started:
        print(boot_output)
        raise ToolError(f"the files are in place, but {BOOT} did not start the lights. It needs {_START_LINES}.")
    print(device.run("status()", "show status()"))


def _warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)
