"""`onsemi-led sim`: runs a program or a REPL on the simulated board, and shows its LEDs."""

import ast
import json
import queue
import signal
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.live import Live

from onsemi_led_sim.runner import SHOW_HOOK

from ..board.file import Board
from . import process
from .display import Leds, Output
from .prompt import read_statements
from .trace import Trace

_IDLE_SECONDS = 0.02


def simulate(board: Board, source: str | None, script: Path | None, fast: bool, trace: Trace | None) -> int:
    """Return the exit status. With no source it is a REPL."""
    console = Console(highlight=False, soft_wrap=True)
    if not process.has_micropython():
        print("MicroPython is not installed for this platform, so the simulator runs on CPython.", file=sys.stderr)
    job = {
        "source": source and _with_show_hooks(source),
        "filename": str(script or "<string>"),
        "paced": sys.stdout.isatty() and not fast,
        "trace": trace is not None,
    }
    with tempfile.TemporaryDirectory() as folder:
        child = process.start(Path(folder), board, job, script.parent if script else Path())
        try:
            session = _Session(child, console, trace)
            with _forwarding_signals(child, Path(folder)):
                if source is None:
                    session.repl(board)
                with session.live() if source and job["paced"] else nullcontext():
                    session.reader.join()
            status = child.wait()
        finally:
            child.kill()
    if source is not None and session.timers_left and not status:
        print("The program ended with an effect or timer running: add wait() or a sleep to see it.", file=sys.stderr)
    # At a terminal, a slip at the REPL has been seen and dealt with.
    return 0 if source is None and sys.stdin.isatty() and status == 1 else status


class _Session:
    def __init__(self, child: Any, console: Console, trace: Trace | None) -> None:
        self.child = child
        self.console = console
        self.trace = trace
        self.leds = Leds([])
        self.timers_left = 0
        self.line_is_open = False
        self.ready: queue.SimpleQueue[bool] = queue.SimpleQueue()
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self) -> None:
        try:
            for kind, *details in process.messages(self.child):
                self.take(kind, details)
        except BrokenPipeError:  # piped into head
            self.child.kill()
        finally:
            self.ready.put(False)

    def take(self, kind: str, details: list[Any]) -> None:
        if kind == "outputs":
            self.leds = Leds([Output(*output) for output in details[0]])
        elif kind == "print":
            self.line_is_open = not details[0].endswith("\n")
            print(details[0], end="", flush=True)
        elif kind == "error":
            print(details[0], end="", file=sys.stderr, flush=True)
        elif kind == "frame":
            self.leds.values = details[0]
        elif kind == "show":
            self.leds.values = details[0]
            for line in self.leds.changes(plain=not self.console.is_terminal):
                if self.line_is_open:
                    self.line_is_open = False
                    print(flush=True)
                self.console.print(line)
        elif kind == "ready":
            self.ready.put(True)
        elif kind == "end":
            self.timers_left = details[1]
        if self.trace:
            self.trace.take(kind, details)

    def live(self) -> Any:
        if not sys.stdout.isatty():
            return nullcontext()
        return Live(console=self.console, transient=True, refresh_per_second=25, get_renderable=self.bars)

    def bars(self) -> Any:
        return self.leds.all_bars()

    def repl(self, board: Board) -> None:
        if not self.ready.get():
            return
        if sys.stdin.isatty():
            self.console.print(f"Simulated {board.path.stem}: {', '.join(board.lights)}.", markup=False)
            self.console.print("Type commands() for help. Ctrl-D leaves.")
        statements = read_statements(self.bars, self.console, board)
        while True:
            with self.time_passing():
                statement = next(statements, None)
            if statement is None:
                break
            with self.live():
                self.send("run", statement)
                if not self.ready.get():
                    break
        with suppress(OSError):
            self.child.stdin.close()

    @contextmanager
    def time_passing(self) -> Iterator[None]:
        stop = threading.Event()

        def tell() -> None:
            while not stop.wait(_IDLE_SECONDS):
                self.send("idle", None)

        self.send("prompt", None)
        teller = threading.Thread(target=tell, daemon=True)
        teller.start()
        try:
            yield
        finally:
            stop.set()
            teller.join()

    def send(self, kind: str, value: object) -> None:
        with suppress(OSError):  # it has exited, which the reader reports
            self.child.stdin.write(json.dumps([kind, value], ensure_ascii=False).encode(errors="replace") + b"\n")
            self.child.stdin.flush()


@contextmanager
def _forwarding_signals(child: Any, folder: Path) -> Iterator[None]:
    """Ctrl-C is the simulated board's. Other signals unwind, so that the child is not left behind."""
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


def _with_show_hooks(source: str) -> str:
    """Add a call that shows the LEDs to the end of each simple top-level line. No line number moves."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return source  # the board's own interpreter says what is wrong
    lines = source.encode().splitlines(keepends=True)
    for statement, following in zip(statements, statements[1:], strict=False):
        row, column = statement.end_lineno or 0, statement.end_col_offset
        if isinstance(statement, ast.Expr | ast.Assign | ast.AugAssign) and following.lineno > row:
            lines[row - 1] = lines[row - 1][:column] + f"; {SHOW_HOOK}()".encode() + lines[row - 1][column:]
    return b"".join(lines).decode()
