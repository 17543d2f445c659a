"""Installs the drivers and a board file on a board that runs MicroPython, and shows the result."""

from pathlib import Path

from onsemi_led_sim.portable.mcus import MCUS

from ..board.file import Board
from ..board.mcu import family
from ..errors import ToolError
from .checks import check_files, warn
from .destination import Firmware
from .device import Identity, connect
from .interpreter import OLDEST_MICROPYTHON, NoMicroPython, dotted
from .outcome import show_outcome
from .payload import BOARD, BOOT, Files, beside, payload
from .space import require_room
from .update import carry_out, plan_update

_OLD_BOOT_SECONDS = 3  # enough to park the pins; the rest of an old boot.py is not needed


def flash_board(
    board: Board,
    port: str,
    own: Files | None = None,
    is_fallback: bool = False,
    project: Path | None = None,
    strict: bool = False,
) -> None:
    """`own` are the user's files, from the folder `project`.

    A board that `is_fallback` goes only onto a device that has no board file. With `strict`, it is an error
    if a light does not come up.
    """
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
        _warn_of_dead_timers(identity)
        plan = plan_update(device, files, own)
        after = files | plan.kept | own
        check_files(after, own, Firmware(identity.mcu, identity.version, device.firmware_modules()), device, project)
        if plan.write:
            require_room(plan.first_record | plan.write, plan.found, device.space(), device)
        carry_out(plan, device)
        unchanged = len(files) + len(own) - len(plan.write) - len(plan.kept)
        print(f"{len(plan.write)} written, {unchanged} unchanged, {len(plan.remove)} removed.", flush=True)
        if BOARD in plan.kept:
            warn(
                f"kept {BOARD}, which was edited on the board or copied there by hand. To use {board.path.name}, "
                f"save it with `mpremote cp :{BOARD} FILE`, run `mpremote rm :{BOARD}` and flash again."
            )
        show_outcome(device, after[BOOT], strict)


def _require_mcu(identity: Identity, board: Board, port: str) -> None:
    if identity.mcu != family(board.mcu):
        raise ToolError(
            f"{board.path.name} is for an {board.mcu}, but {port} is a {identity.machine}. "
            "Choose another --port, or another --board: `onsemi-led boards` lists them."
        )


def _warn_of_dead_timers(identity: Identity) -> None:
    mcu = MCUS.get(identity.mcu)
    if mcu and identity.version < mcu.timers_since:
        warn(
            f"the timers of an {identity.mcu} do not run on MicroPython {dotted(identity.version)}, so effects stand "
            f"still and nothing ends a firing() that runs too long. Install {dotted(mcu.timers_since)} or later."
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
