"""The simulated board as a child process: its files, its interpreter, and what it reports."""

import codecs
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from onsemi_led_sim._runner import MARK

from ._board import Board
from ._files import BOARD_FILE, FIRMWARE, LIB, SIM, sources

_HEAP = "16M"


def has_micropython() -> bool:
    return find_spec("micropython_unix") is not None


def micropython_command() -> list[str]:
    return [
        sys.executable,
        "-I",
        "-c",
        "import sys, micropython_unix as m; sys.exit(m.main())",
        "-X",
        f"heapsize={_HEAP}",
    ]


def start(folder: Path, board: Board, job: dict[str, Any], script_folder: Path) -> "subprocess.Popen[bytes]":
    """Fill `folder` as flashing fills a board, and boot from it."""
    for name, path in (sources(LIB) | sources(FIRMWARE / "onsemi_repl") | sources(SIM)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)
    (folder / BOARD_FILE).write_text(board.rewritten())
    job = job | {"mcu": board.mcu, "i2c": board.i2c, "lights": board.lights, "order": list(board.lights)}
    job |= {"boot": (FIRMWARE / "boot.py").read_text(), "folder": str(folder), "script_folder": str(script_folder)}
    (folder / "job.json").write_text(json.dumps(job, ensure_ascii=False), encoding="utf-8")
    (folder / "start.py").write_text("__import__('onsemi_led_sim._runner')._runner.main(globals())\n")
    command = micropython_command() if has_micropython() else [sys.executable, "-X", "utf8", "-u"]
    return subprocess.Popen(
        [*command, str(folder / "start.py"), str(folder / "job.json")],
        stdin=subprocess.PIPE if job["source"] is None else None,
        stdout=subprocess.PIPE,
        env=os.environ | {"MICROPYPATH": ".frozen"},
        start_new_session=True,  # it gets one Ctrl-C, from us: MicroPython quits on a second
    )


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
