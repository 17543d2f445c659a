"""Reads whole statements for the simulator's REPL, from a person or from a pipe."""

import codeop
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from rich.console import Console
from rich.text import Text

_CLAUSES = ("else", "elif", "except", "finally")


def read_statements(bars: Callable[[], Text], console: Console) -> Iterator[str]:
    read_line = _terminal(bars, console) if sys.stdin.isatty() and sys.stdout.isatty() else _pipe
    block = ""
    while True:
        try:
            line = read_line("... " if block else ">>> ")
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


def _pipe(prompt: str) -> str:
    line = sys.stdin.readline()
    if not line:
        raise EOFError
    return line.rstrip("\r\n").lstrip("\ufeff")


def _terminal(bars: Callable[[], Text], console: Console) -> Callable[[str], str]:
    from prompt_toolkit import ANSI, PromptSession
    from prompt_toolkit.patch_stdout import patch_stdout
    from prompt_toolkit.styles import Style

    def toolbar() -> ANSI:
        with console.capture() as captured:
            console.print(bars(), end="")
        return ANSI(captured.get())

    style = Style.from_dict({"bottom-toolbar": "noreverse"})
    session: Any = PromptSession(bottom_toolbar=toolbar, refresh_interval=0.04, style=style)

    def read_line(prompt: str) -> str:
        with patch_stdout(raw=True):
            return str(session.prompt(prompt))

    return read_line
