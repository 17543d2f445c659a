"""Installs the drivers and a board file on a board that runs MicroPython, and shows the result."""

from pathlib import Path

from onsemi_led_sim.portable.mcus import MCUS

from ..board.file import Board
from ..board.mcu import family
from ..errors import ToolError
from .checks import check_files, warn, warn_unless_started
from .destination import Firmware
from .device import Device, Identity, connect
from .fallback import BOARD_FILES, board_file_on, with_fallback
from .interpreter import OLDEST_MICROPYTHON, NoMicroPython, dotted
from .outcome import show_outcome
from .payload import BOARD, BOOT, REPL, Files, beside, payload
from .space import require_room
from .update import Plan, carry_out, plan_update

_OLD_BOOT_SECONDS = 3  # enough to park the pins; the rest of an old boot.py is not needed


def flash_board(
    board: Board | None,
    port: str,
    own: Files | None = None,
    is_fallback: bool = False,
    project: Path | None = None,
    strict: bool = False,
) -> None:
    """`own` are the user's files, from the folder `project`. Without a `board`, only onsemi_led goes with them.

    A board that `is_fallback` is installed only if it is wanted. With `strict`, it is an error if a module is missing,
    or if the lights do not come up as the project's board file has them.
    """
    own = own or {}
    files = beside(payload(board), own)
    with connect(port) as device:
        # Stops main.py's timers, and lets the old board file make its own pins dark.
        device.restart(_OLD_BOOT_SECONDS)
        identity = device.identity()
        _require_fit(identity, files, device.port)
        firmware = Firmware(identity.mcu, identity.version, device.firmware_modules())
        if board and is_fallback:
            files = with_fallback(files, own, board, firmware, device)
        if board and BOARD in files:
            _require_mcu(identity, board, device.port)
        print(f"{device.port}: {identity.machine}, MicroPython {dotted(identity.version)}", flush=True)
        _warn_of_dead_timers(identity)
        plan = plan_update(device, files, own)
        after = files | plan.kept | own
        missing = check_files(after, own, firmware, device, project)
        _write(plan, len(files) + len(own), device)

        faults = [f"the program imports modules that the board lacks: {', '.join(missing)}"] if missing else []
        if board is None:
            _warn_of_old_commands(plan, own, device)
        elif board_file := board_file_on(device, firmware, own):
            named = next((path[1:] for path in BOARD_FILES if path in own), None)
            wanted = board.path.name if BOARD in files else named
            if wanted and (BOARD in plan.kept or board_file not in after):
                _warn_of_kept_board_file(board_file, wanted, device)
                faults.append(f"the board runs a {board_file} of its own, and not {wanted}.")
            faults += show_outcome(device, _boot_of(after, device), board_file, strict)
        else:
            faults.append("there is no board file, so no light came up. If your program builds them, add --library.")
        if strict and faults:
            raise ToolError("\n".join(faults))


def _write(plan: Plan, file_count: int, device: Device) -> None:
    if plan.write:
        require_room(plan.first_record | plan.write, plan.found, device.space(), device)
    carry_out(plan, device)
    unchanged = file_count - len(plan.write) - len(plan.kept)
    print(f"{len(plan.write)} written, {unchanged} unchanged, {len(plan.remove)} removed.", flush=True)


def _boot_of(after: Files, device: Device) -> bytes:
    """The board's boot.py. If this run looks after that file, warn if it does not start the lights."""
    if BOOT not in after:
        return device.read(BOOT) if device.sizes([BOOT]) else b""
    warn_unless_started(after[BOOT])
    return after[BOOT]


def _warn_of_kept_board_file(kept: str, wanted: str, device: Device) -> None:
    warn(
        f"kept {kept}, which may hold changes of yours. To use {wanted}, save it with "
        f"`{device.mpremote} cp :{kept} FILE`, run `{device.mpremote} rm :{kept}` and flash again."
    )


def _warn_of_old_commands(plan: Plan, own: Files, device: Device) -> None:
    folder = f"/lib/{REPL.name}"
    if (plan.write.keys() - own.keys() or plan.remove) and device.sizes([folder]):
        warn(
            f"the drivers have changed, so the board's {folder} may no longer work with them. "
            "If your boot.py starts the lights, flash again without --library."
        )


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
