"""Lays out a run's output: what the program prints, the lines for the LEDs, and on a terminal the live bars."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from .display import Leds, progress_line

_SAVE_CURSOR, _RESTORE_CURSOR, _DOWN_OR_SCROLL, _ERASE_BELOW = "\x1b7", "\x1b8", "\x1bD", "\x1b[J"
_ERASE_LINE = "\x1b[K"
_HELD_LINES = 20


class Screen:
    """Plain output, for a pipe or a file."""

    def __init__(self) -> None:
        self.leds = Leds([])
        self.open_line = ""  # what the program has printed since its last newline
        self._has_progress = False  # whether a progress line is showing on standard error

    def print(self, text: str) -> None:
        self._erase_progress()
        self.open_line = (self.open_line + text).rpartition("\n")[2][-1000:]
        _write(text)

    def print_error(self, text: str) -> None:
        self._erase_progress()
        print(text, end="", file=sys.stderr, flush=True)

    def show(self, values: list[float]) -> None:
        for line in self.leds.changes(values, plain=True):
            self.print(("\n" if self.open_line else "") + line.plain + "\n")

    def frame(self, values: list[float]) -> None:
        self.leds.values = values

    def progress(self, now_ns: int, end_ns: int) -> None:
        """Show the progress on standard error.

        The cursor returns to the line's start, so that later output overwrites it.
        """
        if not Console(stderr=True).is_dumb_terminal:
            print(f"{_ERASE_LINE}{progress_line(now_ns, end_ns)}\r", end="", file=sys.stderr, flush=True)
            self._has_progress = True

    def make_way(self) -> None:
        """Clear the progress line or the bars, because the user is about to type a line."""
        self._erase_progress()

    def close(self) -> None:
        """The run has ended."""
        self._erase_progress()

    def _erase_progress(self) -> None:
        if self._has_progress:
            self._has_progress = False
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)


class TerminalScreen(Screen):
    """Output for a terminal. The bars are drawn under the cursor, which stays where the program left it.

    rich's Live display cannot serve: it would end the program's unfinished line to make room for the bars.
    """

    def __init__(self) -> None:
        super().__init__()
        self._console = Console(highlight=False)
        self._lock = threading.RLock()
        self._held: list[Text] = []  # the LEDs' lines, held back while the program's own line is unfinished
        self._bar_rows: list[Text] = []  # none with --fast
        self._progress_rows: list[Text] = []
        self._has_bars = self._at_prompt = False

    def print(self, text: str) -> None:
        with self._lock:
            self._erase_bars()
            if self._at_prompt:  # the line editor shows the unfinished line as a part of its prompt
                lines, newline, self.open_line = (self.open_line + text).rpartition("\n")
                _write(lines + newline)
            else:
                super().print(text)
            self._release_held()

    def print_error(self, text: str) -> None:
        with self._lock:
            self._erase_bars()
            super().print_error(text)
            if sys.stderr.isatty() and not self._at_prompt:
                self.open_line = ""

    def show(self, values: list[float]) -> None:
        with self._lock:
            self._held = (self._held + self.leds.changes(values, plain=False))[-_HELD_LINES:]
            self._release_held()

    def frame(self, values: list[float]) -> None:
        with self._lock:
            super().frame(values)
            self._bar_rows = self.leds.bars()
            self._draw_bars()

    def progress(self, now_ns: int, end_ns: int) -> None:
        with self._lock:
            self._progress_rows = [Text(progress_line(now_ns, end_ns), "dim")]
            self._draw_bars()

    def bars(self) -> str:
        return "\n".join(map(self._ansi, self.leds.bars()))

    def make_way(self) -> None:
        with self._lock:
            self._erase_bars()

    def close(self) -> None:
        with self._lock:
            self._erase_bars()
            if self.open_line and self._held:
                self.print("\n")

    @contextmanager
    def prompting(self) -> Iterator[None]:
        """Hand the terminal to a line editor, at the start of a line.

        The editor's prompt must begin with `open_line`.
        """
        with self._lock:
            self._erase_bars()
            if self.open_line.isprintable() and len(self.open_line) < self._console.width:
                _write("\r\x1b[K" if self.open_line else "")
            else:
                self.print("\n")
            self._at_prompt = True
            self._release_held()
        try:
            yield
        finally:
            with self._lock:
                self._at_prompt, self.open_line = False, ""

    def _release_held(self) -> None:
        if self._held and (self._at_prompt or not self.open_line):
            self._erase_bars()
            _write("".join(self._ansi(line) + "\n" for line in self._held))
            self._held = []

    def _draw_bars(self) -> None:
        rows = self._bar_rows + self._progress_rows
        if rows and not self._at_prompt and not self._console.is_dumb_terminal and len(rows) < self._console.height:
            room = f"{_DOWN_OR_SCROLL * len(rows)}\x1b[{len(rows)}A"
            bars = "".join(f"\r\n{self._ansi(row)}{_ERASE_LINE}" for row in rows)
            _write(room + _SAVE_CURSOR + bars + _RESTORE_CURSOR)
            self._has_bars = True

    def _erase_bars(self) -> None:
        if self._has_bars:
            self._has_bars = False
            _write(f"{_SAVE_CURSOR}\r\n{_ERASE_BELOW}{_RESTORE_CURSOR}")

    def _ansi(self, line: Text) -> str:
        with self._console.capture() as captured:
            self._console.print(line, end="", no_wrap=True, overflow="crop", width=self._console.width - 1)
        return captured.get()


def _write(text: str) -> None:
    if text:
        print(text, end="", flush=True)
