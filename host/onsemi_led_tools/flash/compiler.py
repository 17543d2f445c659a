"""Runs mpy-cross: to compile our modules, and to learn what a board would say of the user's."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import mpy_cross

from onsemi_led_sim.source.parsing import parsed

from ..errors import ToolError

# Without one, mpy-cross refuses viper, native and assembler code. An RP2350 runs either of two.
_ARCHITECTURES = {
    "rp2040": ("armv6m",),
    "rp2350": ("armv7emsp", "rv32imc"),
    "esp32": ("xtensawin",),
    "esp32s2": ("xtensawin",),
    "esp32s3": ("xtensawin",),
    "esp32c3": ("rv32imc",),
    "esp32c6": ("rv32imc",),
}
# A board takes these inside const(), and mpy-cross does not: mp_constants_table in py/parse.c.
_BOARD_CONSTANT = re.compile(rb"(?<![\w.])(?:errno|uctypes|math)\.\w+\b(?![ \t]*(?:[(.\[]|=[^=]))")


@dataclass
class Complaint:
    line: int | None
    reason: str  # such as "SyntaxError: invalid syntax"
    is_certain: bool  # every board says the same


class _Refused(Exception):
    pass


def bytecode(source: Path, module: str) -> bytes:
    """Plain bytecode, which loads on every processor. Tracebacks show the module's name, which is in RAM anyway."""
    try:
        return _compile(source.read_bytes(), "-s", module)
    except _Refused as refused:
        raise ToolError(f"mpy-cross cannot compile {source}: {' '.join(str(refused).split())}") from refused


def complaint_about(source: bytes, mcu: str, release: tuple[int, ...]) -> Complaint | None:
    """None if a board with this MCU and this release of MicroPython can compile it."""
    complaints = []
    for architecture in _ARCHITECTURES.get(mcu, ()) or sorted(set().union(*_ARCHITECTURES.values())):
        complaint = _try(source, architecture)
        if complaint and complaint.reason.endswith("not a constant"):
            complaint = _try(_BOARD_CONSTANT.sub(b"1", source), architecture)
        if complaint is None:
            return None
        complaints.append(complaint)
    if release[:2] > _own_release() and parsed(source):  # the board may have learnt more of Python since
        complaints[0].is_certain = False
    return complaints[0]


def _own_release() -> tuple[int, ...]:
    from importlib.metadata import version  # slow to import

    return tuple(map(int, re.findall(r"\d+", version("mpy-cross"))[:2]))


def _try(source: bytes, architecture: str) -> Complaint | None:
    try:
        _compile(source, f"-march={architecture}")
    except _Refused as refused:
        printed = str(refused).strip()
        place = re.search(r'", line (\d+)(, in )?', printed)
        reason = printed.rpartition("\n")[2] or "mpy-cross stopped without a reason"
        # What viper and the assemblers take differs from one release to the next.
        may_be_assembler = place and place[2] and b"micropython.asm_" in source
        is_certain = reason.startswith(("SyntaxError", "IndentationError")) and not may_be_assembler
        return Complaint(int(place[1]) if place else None, reason, is_certain)
    return None


def _compile(source: bytes, *options: str) -> bytes:
    try:
        with tempfile.TemporaryDirectory() as folder:
            given, output = Path(folder, "module.py"), Path(folder, "module.mpy")
            given.write_bytes(source)
            compiler = mpy_cross.run(*options, "-o", output, given, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            printed = compiler.communicate()[0].decode(errors="replace")
            if compiler.returncode:
                raise _Refused(printed)
            return output.read_bytes()
    except OSError as error:
        raise ToolError(f"cannot run mpy-cross: {error.strerror}") from error
