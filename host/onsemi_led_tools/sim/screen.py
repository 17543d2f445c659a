"""Lays out a run's output: what the program prints, the lines for the LEDs, and on a terminal the live bars."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from .display import Leds

_SAVE_CURSOR, _RESTORE_CURSOR, _DOWN_OR_SCROLL, _ERASE_BELOW = "\x1b7", "\x1b8", "\x1bD", "\x1b[J"
_HELD_LINES = 20


class Screen:
    """For a pipe or a file."""

    def __init__(self) -> None:
        self.leds = Leds([])
        self.open_line = ""  # what the program has printed since its last newline

    def print(self, text: str) -> None:
        self.open_line = (self.open_line + text).rpartition("\n")[2][-1000:]
        _write(text)

    def print_error(self, text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)

    def show(self, values: list[float]) -> None:
        for line in self.leds.changes(values, plain=True):
            self.print(("\n" if self.open_line else "") + line.plain + "\n")

    def frame(self, values: list[float]) -> None:
        self.leds.values = values

    def make_way(self) -> None:
        """The user is about to type a line."""

    def close(self) -> None:
        """The run has ended."""


class TerminalScreen(Screen):
    """The bars are drawn under the cursor, which stays where the program left it.

    rich's Live would end each unfinished line to make room for them.
    """

    def __init__(self) -> None:
        super().__init__()
        self._console = Console(highlight=False)
        self._lock = threading.RLock()
        self._held: list[Text] = []  # lines for the LEDs, until the program ends its own
        self._has_bars = self._at_prompt = False

    def print(self, text: str) -> None:
        with self._lock:
            self._erase_bars()
            if self._at_prompt:  # which shows the open line itself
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
            rows = len(self.leds.bars())
            if not self._at_prompt and not self._console.is_dumb_terminal and rows < self._console.height:
                room = f"{_DOWN_OR_SCROLL * rows}\x1b[{rows}A"
                bars = "".join(f"\r\n{self._ansi(bar)}\x1b[K" for bar in self.leds.bars())
                _write(room + _SAVE_CURSOR + bars + _RESTORE_CURSOR)
                self._has_bars = True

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
        """A line editor takes the terminal, from the start of a line. Its prompt must begin with `open_line`."""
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
