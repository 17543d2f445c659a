"""The REPL: sends statements to the simulated board, and lets its time pass between them."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from onsemi_led_sim.source.rewriting import rewritten

from ..board.file import Board
from .link import Link
from .screen import Screen, TerminalScreen
from .statements import read_piped, read_piped_line, read_statements

_IDLE_SECONDS = 0.02


def repl(link: Link, screen: Screen, board: Board) -> None:
    read: Callable[[str], str] = read_piped
    read_input: Callable[[], str] = read_piped_line
    if sys.stdin.isatty() and isinstance(screen, TerminalScreen):
        from .editor import Editor  # slow to import

        editor = Editor(screen, link.names_after)
        read, read_input, link.on_end = editor.read, editor.read_input, editor.leave
    if not _await_prompt(link, read_input):
        return
    if sys.stdin.isatty():
        screen.print(f"Simulated {board.path.stem}: {', '.join(board.lights)}.\n")
        screen.print("Type commands() for help. Ctrl-E is paste mode, and Ctrl-D leaves.\n")
    statements = read_statements(read)
    while True:
        with _time_passing(link):
            statement = next(statements, None)
        if statement is None:
            break
        link.send(statement.mode, rewritten(statement.source))
        if not _await_prompt(link, read_input):
            break
    link.send("leave")


def _await_prompt(link: Link, read_input: Callable[[], str]) -> bool:
    """Wait until the board is ready for a statement, answering its input() calls. Return False if the run has ended."""
    while (turn := link.turns.get()) == "input":
        try:
            link.send("line", read_input())
        except (KeyboardInterrupt, EOFError) as error:
            link.send("ctrl-c" if isinstance(error, KeyboardInterrupt) else "ctrl-d")
    return turn == "ready"


@contextmanager
def _time_passing(link: Link) -> Iterator[None]:
    stop = threading.Event()

    def tell() -> None:
        while not stop.wait(_IDLE_SECONDS):
            link.send("idle")

    link.send("prompt")
    teller = threading.Thread(target=tell, daemon=True)
    teller.start()
    try:
        yield
    finally:
        stop.set()
        teller.join()
