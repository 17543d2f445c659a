"""The bench of the led_bench fixture, which can boot the firmware and a main.py."""

import sys
from collections.abc import Callable
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from ..portable.bench import Bench
from ..portable.clock import MS, Reset
from ..portable.drivers import BOOT_PY, forget_start, start_hint
from ..portable.program.files import Files
from ..portable.program.life import Life
from ..source.decoding import decode
from ..source.dialect.compiling import compiled
from ..source.rewriting import rewritten
from .lacking import warn_pytest
from .pausing import PausingProgram
from .world import CPythonWorld


def add_note(error: BaseException, note: str) -> None:
    """Have pytest print a line below the error. Exceptions have a method for this only from Python 3.11."""
    vars(error).setdefault("__notes__", []).append(note)


class BootingBench(Bench):
    """A bench that can run a whole program.

    `folder` holds the board file, and receives the files that the program writes. `locate` finds a file of the user's
    project by its name.
    """

    def __init__(
        self,
        lights: dict,
        firmware: Path,
        folder: Path,
        locate: Callable[[str | Path], Path],
        **options: Any,
    ) -> None:
        super().__init__(lights, **options)
        self.files = folder / "files"
        self.files.mkdir()
        self._boot_py = folder / "boot.py"
        self._boot_py.write_text(BOOT_PY)
        self._system_path = [str(folder), str(firmware)]
        self._locate = locate
        self._hosts_main = sys.modules["__main__"]
        self._filesystems: dict[Path, Files] = {}
        self._world: CPythonWorld | None = None
        self._life: Life | None = None
        self._program: PausingProgram | None = None
        print_error = self.clock.print_error
        self.clock.print_error = lambda error: print_error(self._with_hint(error))

    def boot(self, main: str | Path | None = None, *, for_ms: float | None = None) -> ModuleType:
        """Run boot.py, your own if you have one, and then your `main` if given. Return their module, __main__.

        With `for_ms`, return after that much of the board's time. The program goes on in each advance().
        """
        if for_ms is not None and (type(for_ms) not in (int, float) or not 0 <= for_ms < float("inf")):
            raise ValueError(f"for_ms must be a number of milliseconds, 0 or more, not {for_ms!r}")
        own = [] if main is None else [self._locate(main)]
        own_boot = own[0].with_name("boot.py") if own else self._locate("boot.py")
        if own_boot.is_file() and own_boot not in own:
            paths = own = [own_boot, *own]
        else:
            paths = [self._boot_py, *own]
        codes = [self._compile(path) for path in paths]
        if self._program and not self._program.ended:
            self.soft_reset()
        self._close_world()
        forget_start()
        sys.path[:0] = [folder for folder in self._system_path if folder not in sys.path]
        module = sys.modules["__main__"] = ModuleType("__main__")
        folder = own[0].resolve().parent if own else self.files
        files = self._filesystems.setdefault(folder, Files(str(self.files), str(folder)))
        self._world = CPythonWorld(files, warn_pytest)
        life = self._life = Life(self, vars(module), files, self._world)

        def start() -> None:
            try:
                for code in codes:
                    exec(code, vars(module))
            except Exception as error:
                self._with_hint(error)
                raise

        self._run: Callable[[], None] = lambda: life.run(start)
        if not own and for_ms is None:
            self._run()
            return module
        self._program = PausingProgram(self, self._run)
        if for_ms is None:
            self._program.run_until(None)
        else:
            self.advance(for_ms)
        return module

    def advance(self, ms: float) -> None:
        """Let time pass, with timers running, and the program too if it has not ended."""
        due_ns = self.clock.now_ns + round(ms * MS)
        while True:
            if self._program and not self._program.ended:
                self._program.run_until(due_ns)
                if not self._program.ended:
                    return
            try:
                return super().advance((due_ns - self.clock.now_ns) / MS)
            except Reset:
                if not self._life:
                    raise
                self._program = PausingProgram(self, self._run)

    def set_input(self, pin: int, level: int) -> None:
        try:
            super().set_input(pin, level)
        except Reset:  # the pin's handler reset the board, which boots again in the next advance()
            if not self._life:
                raise

    def soft_reset(self) -> None:
        self._stop_program()
        super().soft_reset()

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self._stop_program()
        self._close_world()
        sys.modules["__main__"] = self._hosts_main
        super().__exit__(kind, error, traceback)

    def _with_hint(self, error: BaseException) -> BaseException:
        if self._life and (hint := start_hint(error, self.models)):
            add_note(error, hint)
        return error

    def _compile(self, path: Path) -> CodeType:
        return compiled(rewritten(decode(path.read_bytes())), str(path))

    def _stop_program(self) -> None:
        if self._program:
            self._program.stop()
        self.clock.halted = None

    def _close_world(self) -> None:
        if self._world and self._life:
            self._life.end()  # the program's tasks must reach no hardware as close() ends them
            self._world.close()
            self.mcu.reset_watchers.remove(self._life.end)
        self._world = self._life = self.clock.halted = None
