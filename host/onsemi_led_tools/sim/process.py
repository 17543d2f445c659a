"""The simulated board as a child process: its files, its interpreter, and what it reports."""

import codecs
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from onsemi_led_sim.runner import CTRL_C_FILE, MARK

from ..board.file import Board
from ..files import BOARD_FILE, FIRMWARE, LIB, SIM, sources

_HEAP = "16M"
_CTRL_C_GRACE_SECONDS = 0.5


def has_micropython() -> bool:
    return find_spec("micropython_unix") is not None


def micropython_command() -> list[str]:
    return [sys.executable, "-I", str(Path(__file__).with_name("launcher.py")), "-X", f"heapsize={_HEAP}"]


def start(folder: Path, board: Board, job: dict[str, Any], script_folder: Path) -> "subprocess.Popen[bytes]":
    """Fill `folder` as flashing fills a board, and boot from it."""
    for name, path in (sources(LIB) | sources(FIRMWARE / "onsemi_repl") | sources(SIM)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)
    (folder / BOARD_FILE).write_text(board.rewritten())
    job = job | {"mcu": board.mcu, "i2c": board.buses, "lights": board.lights, "order": list(board.lights)}
    job |= {"boot": (FIRMWARE / "boot.py").read_text(), "folder": str(folder), "script_folder": str(script_folder)}
    (folder / "job.json").write_text(json.dumps(job, ensure_ascii=False), encoding="utf-8")
    (folder / "start.py").write_text("__import__('onsemi_led_sim.runner').runner.main(globals())\n")
    command = micropython_command() if has_micropython() else [sys.executable, "-X", "utf8", "-u"]
    return subprocess.Popen(
        [*command, str(folder / "start.py"), str(folder / "job.json")],
        stdin=subprocess.PIPE if job["source"] is None else None,
        stdout=subprocess.PIPE,
        env=os.environ | {"MICROPYPATH": ".frozen"},
        start_new_session=True,  # the terminal's Ctrl-C must not reach it: see interrupt()
    )


def interrupt(child: "subprocess.Popen[bytes]", folder: Path) -> None:
    """Ask for Ctrl-C after the board's next hardware call, as a signal could cut a model off in mid-change.

    A program that makes no such call gets a signal after all. Whichever side removes the file acts on it.
    """
    request = folder / CTRL_C_FILE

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
        if MARK[0] not in pending:  # a prompt, say, which must not wait for its line's end
            if pending:
                yield ["print", pending]
            pending = ""
