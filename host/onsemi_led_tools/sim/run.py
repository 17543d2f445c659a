"""Runs a program or a REPL on the simulated board, and shows its LEDs."""

import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from onsemi_led_sim.portable.unsimulated import own_code_advice

from . import process
from .link import Link
from .options import Run
from .repl import repl
from .screen import Screen, TerminalScreen
from .trace import Trace


def simulate(run: Run, trace: Trace | None = None) -> int:
    """Return the exit status."""
    if not process.has_micropython():
        print("MicroPython is not installed for this platform, so the simulator runs on CPython.", file=sys.stderr)
    screen = TerminalScreen() if sys.stdout.isatty() else Screen()
    with tempfile.TemporaryDirectory() as folder:
        child = process.start(Path(folder).resolve(), run, trace is not None)
        try:
            link = Link(child, screen, trace)
            with _forwarding_signals(child, Path(folder)):
                if not run.program:
                    repl(link, screen, run.board)
                status = link.wait()
        finally:
            child.kill()
    if status == -signal.SIGSEGV:  # viper code and uctypes can write to any address of the real process
        advice = own_code_advice("If the program reads or writes a register by its address, that")
        print(f"MicroPython crashed. {advice}.", file=sys.stderr)
        return 1
    if run.program and run.for_ns is None and link.timers_left and not status:
        print("The program ended with an effect or timer running: add --for 5s to see it.", file=sys.stderr)
    # An error at a terminal's REPL does not fail the run, because the user has already seen it.
    return 0 if not run.program and sys.stdin.isatty() and link.status == 1 else status


@contextmanager
def _forwarding_signals(child: Any, folder: Path) -> Iterator[None]:
    """Pass Ctrl-C on to the simulated board.

    Other signals raise SystemExit, so that the child is killed on the way out.
    """
    handlers: dict[Any, Any] = {signal.SIGTERM: lambda *_: sys.exit(143)}
    if sys.platform != "win32":  # there, the console sends Ctrl-C to the child itself
        handlers |= {
            signal.SIGINT: lambda *_: process.interrupt(child, folder),
            signal.SIGHUP: lambda *_: sys.exit(129),
        }
    else:
        handlers[signal.SIGINT] = lambda *_: None
    before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
