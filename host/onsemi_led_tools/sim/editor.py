"""The REPL's line editor on a terminal, with a board's keys."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from prompt_toolkit import ANSI, PromptSession
from prompt_toolkit.completion import Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.patch_stdout import patch_stdout
from prompt_toolkit.shortcuts import CompleteStyle
from prompt_toolkit.styles import Style

from .screen import TerminalScreen
from .statements import CTRL_E

_INDENT = "    "
_PASTE_MODE = "\npaste mode; Ctrl-C to cancel, Ctrl-D to finish\n=== "


class Editor:
    """`names_after` gives the members of the board's object at a dotted path."""

    def __init__(self, screen: TerminalScreen, names_after: Callable[[str], list[str]]) -> None:
        self._screen = screen
        self._prompt = ""
        self._pasting = self._left = False
        self._auto_indents = True
        self._session: Any = PromptSession(
            lambda: screen.open_line + self._prompt + (_PASTE_MODE if self._pasting else ""),
            prompt_continuation=lambda *_: "=== " if self._pasting else "... ",
            bottom_toolbar=lambda: ANSI(screen.bars()),
            refresh_interval=0.04,
            style=Style.from_dict({"bottom-toolbar": "noreverse"}),
            completer=_Names(names_after),
            complete_while_typing=False,
            complete_style=CompleteStyle.MULTI_COLUMN,
            key_bindings=self._keys(),
        )
        self._session.app.after_render += self._leave_if_asked

    def read(self, block: str) -> str:
        """Read the next line, as the `read` argument of read_statements(). `block` is the unfinished statement."""
        self._auto_indents = self._auto_indents or not block
        last = block.splitlines()[-1] if block and self._auto_indents else ""
        indent = " " * (len(last) - len(last.lstrip())) + _INDENT * last.rstrip().endswith(":")
        text = self._ask("... " if block else ">>> ", indent)
        if self._pasting:
            return CTRL_E + text
        # As on a board, automatic indenting stops when the typed or pasted code has indentation of its own.
        if indent and text.startswith(indent) and text[len(indent) :][:1].isspace():
            self._auto_indents = False
            text = text[len(indent) :]
        return text.rstrip()

    def read_input(self) -> str:
        """A line for input(), whose prompt the program has printed."""
        return self._ask("", "")

    def leave(self) -> None:
        """From another thread: act as Ctrl-D does, now and at any later prompt."""
        self._left = True

    def _ask(self, prompt: str, default: str) -> str:
        self._prompt, self._pasting = prompt, False
        with self._screen.prompting(), patch_stdout(raw=True):
            return str(self._session.prompt(default=default))

    def _leave_if_asked(self, app: Any) -> None:
        if self._left and app.is_running and not app.is_done:
            app.exit(exception=EOFError)

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()
        pasting = Condition(lambda: self._pasting)
        at_empty_prompt = Condition(lambda: self._prompt == ">>> " and not self._session.default_buffer.text)
        in_indent = Condition(lambda: not self._session.default_buffer.document.current_line_before_cursor.strip())

        @keys.add("c-e", filter=at_empty_prompt & ~pasting)
        def start_pasting(event: KeyPressEvent) -> None:
            self._pasting = True

        @keys.add("enter", filter=pasting)
        @keys.add("c-j", filter=pasting)
        def next_line(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text("\n")

        @keys.add("c-d", filter=pasting)
        def finish_pasting(event: KeyPressEvent) -> None:
            event.current_buffer.validate_and_handle()

        @keys.add("tab", filter=pasting | in_indent)
        def indent(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text(_INDENT)

        @keys.add("backspace", filter=in_indent)
        def dedent(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            buffer.delete_before_cursor(len(_INDENT) if buffer.document.text_before_cursor.endswith(_INDENT) else 1)

        return keys


class _Names(Completer):
    def __init__(self, names_after: Callable[[str], list[str]]) -> None:
        self._names_after = names_after

    def get_completions(self, document: Document, complete_event: object) -> Iterator[Completion]:
        path, dot, start = re.split(r"[^\w.]", document.text_before_cursor)[-1].rpartition(".")
        for name in self._names_after(path) if path or not dot else ():
            if name.startswith(start):
                yield Completion(name, -len(start))
