"""The command's end of its link to the simulated board."""

import json
import queue
import subprocess
import threading
from contextlib import suppress
from typing import Any

from . import process
from .display import Leds, Output
from .screen import Screen
from .trace import Trace

_ANSWER_SECONDS = 2


class Link:
    """A thread takes the board's reports to the screen and the trace, until the run ends."""

    def __init__(self, child: "subprocess.Popen[bytes]", screen: Screen, trace: Trace | None) -> None:
        self.status: int | None = None  # set when the board has finished
        self.timers_left = 0
        self.turns: queue.SimpleQueue[str] = queue.SimpleQueue()  # "ready", "input", and at last "end"
        self.on_end = lambda: None
        self._child = child
        self._screen = screen
        self._trace = trace
        self._names: queue.SimpleQueue[list[str]] = queue.SimpleQueue()
        self._sending = threading.Lock()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def send(self, kind: str, value: object = None) -> None:
        assert self._child.stdin
        with self._sending, suppress(OSError):  # the child has exited, and the reading thread reports that
            self._child.stdin.write(json.dumps([kind, value], ensure_ascii=False).encode(errors="replace") + b"\n")
            self._child.stdin.flush()

    def names_after(self, path: str) -> list[str]:
        self._names = queue.SimpleQueue()
        self.send("complete", path)
        with suppress(queue.Empty):
            return self._names.get(timeout=_ANSWER_SECONDS)
        return []

    def wait(self) -> int:
        """Return the run's exit status."""
        self._reader.join()
        exited_with = self._child.wait()
        return exited_with if self.status is None else self.status

    def _read(self) -> None:
        try:
            for kind, *details in process.messages(self._child):
                self._take(kind, details)
                if self._trace:
                    self._trace.take(kind, details)
                if kind == "end":
                    self._child.kill()
            self._screen.close()
        except BrokenPipeError:  # piped into head
            self._child.kill()
        finally:
            self.turns.put("end")
            self.on_end()

    def _take(self, kind: str, details: list[Any]) -> None:
        match kind:
            case "outputs":
                self._screen.leds = Leds([Output(*output) for output in details[0]])
            case "print":
                self._screen.print(details[0])
            case "error" | "note":
                self._screen.print_error(details[0])
            case "frame":
                self._screen.frame(details[0])
            case "show":
                self._screen.show(details[0])
            case "progress":
                self._screen.progress(*details)
            case "typing":
                self._screen.make_way()
            case "names":
                self._names.put(details[0])
            case "ready" | "input":
                self.turns.put(kind)
            case "end":
                _, self.timers_left, self.status = details
