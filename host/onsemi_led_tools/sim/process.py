"""The simulated board as a child process: its interpreter, its job, and what it reports."""

import codecs
import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from onsemi_led_sim.child.link import CTRL_C_FILE, MARK
from onsemi_led_sim.portable.drivers import BOOT_PY
from onsemi_led_sim.source.rewriting import rewritten

from ..board.mcu import simulated
from ..project import is_utf8
from .encodings import convert_texts
from .folders import copy_modules, fill_system
from .options import Run, Source

_HEAP = "16M"
_CTRL_C_GRACE_SECONDS = 0.5


def has_micropython() -> bool:
    return find_spec("micropython_unix") is not None


def micropython_command() -> list[str]:
    return [sys.executable, "-I", str(Path(__file__).with_name("launcher.py")), "-X", f"heapsize={_HEAP}"]


def start(folder: Path, run: Run, trace: bool) -> "subprocess.Popen[bytes]":
    """Boot a board whose files are in the empty `folder`."""
    system, files = folder / "system", folder / "files"
    fill_system(system, run.board)
    files.mkdir()
    sources = [source for source in (run.boot, run.program) if source]
    for source in sources if has_micropython() else ():
        copy_modules(source, files)
    convert_texts(sources, files)
    beside = (run.program.folder if run.program else Path()).resolve()
    if not is_utf8(beside):  # MicroPython could not open a file there by that path
        (folder / "beside").symlink_to(beside, target_is_directory=True)
        beside = folder / "beside"
    job = {
        "mcu": simulated(run.board.mcu),
        "i2c": run.board.buses,
        "lights": run.board.lights,
        "order": list(run.board.lights),  # MicroPython's dicts do not keep their order
        "setup": run.setup and (run.setup.text, _short_name(run.setup)),
        "boot": (rewritten(run.boot.text) if run.boot else BOOT_PY, "boot.py"),
        "program": run.program and (rewritten(run.program.text, show_leds=True), _short_name(run.program)),
        "for_ns": run.for_ns,
        "presses": run.presses,
        "voltages": run.voltages,
        "system": str(system),
        "files": str(files),
        "beside": str(beside),
        "paced": sys.stdout.isatty() and not run.fast,
        "progress": bool(run.program and run.for_ns) and (sys.stdout.isatty() or sys.stderr.isatty()),
        "typed": sys.stdin.isatty(),
        "trace": trace,
        "allow_network": run.allow_network,
    }
    (system / "job.json").write_text(json.dumps(job, ensure_ascii=False), encoding="utf-8", errors="replace")
    command = micropython_command() if has_micropython() else [sys.executable, "-X", "utf8", "-u", "-B"]
    return subprocess.Popen(
        [*command, str(system / "start.py"), str(system / "job.json")],
        stdin=None if run.program else subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"MICROPYPATH": ".frozen"},
        start_new_session=True,  # the terminal's Ctrl-C must not reach it: see interrupt()
    )


def _short_name(source: Source) -> str:
    """For tracebacks. MicroPython refuses to compile under a name of more than 255 bytes."""
    return source.name if len(os.fsencode(source.name)) <= 255 else Path(source.name).name


def interrupt(child: "subprocess.Popen[bytes]", folder: Path) -> None:
    """Send Ctrl-C to the simulated board.

    A signal could stop a model in the middle of a change. So this creates a file, which the child looks for after each
    call to the hardware. If the file is still there after half a second, the child gets a signal after all. Whichever
    process removes the file acts on it, so the program is interrupted only once.
    """
    request = folder / "system" / CTRL_C_FILE

    def insist() -> None:
        with suppress(FileNotFoundError):
            request.unlink()
            child.send_signal(signal.SIGUSR1 if has_micropython() else signal.SIGINT)

    request.touch()
    timer = threading.Timer(_CTRL_C_GRACE_SECONDS, insist)
    timer.daemon = True
    timer.start()


def messages(child: "subprocess.Popen[bytes]") -> Iterator[list[Any]]:
    """The child's reports, with what its program prints as ["print", text]."""
    assert child.stdout
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    pending = ""
    while chunk := os.read(child.stdout.fileno(), 1 << 16):
        *lines, pending = (pending + decoder.decode(chunk)).replace("\r\n", "\n").split("\n")
        for line in lines:
            printed, *reports = line.split(MARK)
            if printed or not reports:
                yield ["print", printed if reports else printed + "\n"]
            if reports:
                yield json.loads(reports[-1])  # Ctrl-C may have cut an earlier one short
        if MARK[0] not in pending:  # text without a newline, such as a prompt, must show at once
            if pending:
                yield ["print", pending]
            pending = ""
