"""Reads whole statements for the simulator's REPL, from a person or from a pipe."""

import codeop
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from rich.console import Console
from rich.text import Text

import onsemi_led

from ..board.check import FIRMWARE_NAMES
from ..board.file import Board

_CLAUSES = ("else", "elif", "except", "finally")


def read_statements(bars: Callable[[], Text], console: Console, board: Board) -> Iterator[str]:
    read_line = _terminal(bars, console, board) if sys.stdin.isatty() and sys.stdout.isatty() else _pipe
    block = ""
    while True:
        try:
            line = read_line(block)
        except KeyboardInterrupt:
            block = ""
            continue
        except EOFError:
            break
        # Pasted or piped code ends a block by its indentation, without a blank line.
        if block and line[:1].strip() and not line.startswith(_CLAUSES) and _is_whole(block + "\n"):
            yield block + "\n"
            block = ""
        if block or line.strip() and not line.lstrip().startswith("#"):
            block += line + "\n"
            if _is_whole(block[:-1]):
                yield block
                block = ""
    if block:
        yield block + "\n"


def _is_whole(source: str) -> bool:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return codeop.compile_command(source) is not None
    except (SyntaxError, ValueError, OverflowError):
        return True  # the board's own interpreter says what is wrong


def _pipe(block: str) -> str:
    line = sys.stdin.readline()
    if not line:
        raise EOFError
    return line.rstrip("\r\n").lstrip("\ufeff")


def _terminal(bars: Callable[[], Text], console: Console, board: Board) -> Callable[[str], str]:
    from prompt_toolkit import ANSI, PromptSession
    from prompt_toolkit.completion import WordCompleter
    from prompt_toolkit.patch_stdout import patch_stdout
    from prompt_toolkit.styles import Style

    def toolbar() -> ANSI:
        with console.capture() as captured:
            console.print(bars(), end="")
        return ANSI(captured.get())

    style = Style.from_dict({"bottom-toolbar": "noreverse"})
    completer = WordCompleter(list(_names(board)), pattern=re.compile(r"[\w.]+"))
    session: Any = PromptSession(
        bottom_toolbar=toolbar, refresh_interval=0.04, style=style, completer=completer, complete_while_typing=False
    )

    def read_line(block: str) -> str:
        last = block.splitlines()[-1] if block else ""
        indent = " " * (len(last) - len(last.lstrip()) + 4 * last.rstrip().endswith(":"))
        with patch_stdout(raw=True):
            return str(session.prompt("... " if block else ">>> ", default=indent)).rstrip()

    return read_line


def _names(board: Board) -> Iterator[str]:
    """What Tab offers."""
    yield from FIRMWARE_NAMES
    for name, entry in board.lights.items():
        driver = getattr(onsemi_led, entry["chip"])
        parts = {name: driver}
        if entry["chip"] == "NCP5608":
            module = sys.modules[driver.__module__]
            parts |= {f"{name}.backlight": module._Bank, f"{name}.flash": module._Flash}
        for prefix, kind in parts.items():
            yield prefix
            yield from (f"{prefix}.{member}" for member in dir(kind) if not member.startswith("_"))
