"""One run of `onsemi-led sim`: boot, then a program or the REPL."""

import json
import os
import sys

from ..portable import heap
from ..portable.bench import Bench
from ..portable.circuit import Violation
from ..portable.clock import SECOND, Reset
from ..portable.drivers import start_hint
from ..portable.heap import unlocked
from ..portable.interpreter import ON_MICROPYTHON, traceback_of
from ..portable.program.files import Files
from ..portable.program.hooks import SHOW_LEDS
from ..portable.program.life import Deadline, Life
from ..portable.unsimulated import missing_advice
from . import inputs
from .completion import names_after
from .link import CTRL_C_FILE, report, request
from .progress import Progress
from .real_time import RealTime, real_sleep
from .strays import Strays
from .watching import Lights, trace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, NoReturn

_real_input = input
_NO_MODULE = "no module named '"  # how MicroPython's ImportError begins
_RESETS = {
    "deepsleep": "Woke from deep sleep",
    "hard": "Reset",
    "soft": "Soft reset",
    "watchdog": "The watchdog reset the board",
}


class _Session:
    def __init__(self, job: dict, namespace: dict) -> None:
        self.job = job
        self.globals = namespace
        self.failed = False
        self.owes_prompt = True
        bench = self.bench = Bench(job["lights"], mcu=job["mcu"], i2c=job["i2c"]).__enter__()
        bench.allows_network = job["allow_network"]
        clock = self.clock = bench.clock
        self.real_time = RealTime(clock)
        self.ctrl_c_path = job["system"] + "/" + CTRL_C_FILE
        self.deadline = None if job["for_ns"] is None else Deadline(bench, job["for_ns"])
        self.progress = Progress(clock, job["for_ns"]) if job["progress"] else None
        self.last_input_ns = inputs.schedule(bench, job["presses"], job["voltages"])
        self.lights = Lights(bench, job["order"], job["paced"])
        if job["trace"]:
            trace(bench, self.lights)
        bench.mcu.run_is_limited = self.deadline is not None
        bench.mcu.reset_watchers.append(self.note_reset)
        self.notes: set[str] = set()
        bench.circuit.note = self.note_once
        self.strays = Strays(bench)
        clock.swallows_ctrl_c = False
        clock.print_error = self.print_error
        clock.between_calls = self.between_calls

        files = Files(job["files"], job["beside"])
        world = self.world = _world(files, self.warn)
        sys.path.append(job["system"] + "/unsimulated")
        world.add_builtin(SHOW_LEDS, lambda: self.lights.show())
        world.add_builtin("input", self.input)
        self.life = Life(bench, namespace, files, world)

    def main(self) -> "NoReturn":
        status = 0
        try:
            if not self.job["setup"] or self.attempt(self.set_up):
                self.life.run(self.from_reset)
        except SystemExit as error:
            code = error.args[0] if error.args else None
            status = code if isinstance(code, int) else 0
            if code is not None and not isinstance(code, int):
                self.fail("%s\n" % (code,))
        self.finish(status)

    def set_up(self) -> None:
        """Run the --setup file. It is not a part of the program, so on CPython it gets the host's built-ins."""
        source, name = self.job["setup"]
        exec(compile(source, name, "exec"), {"bench": self.bench})

    def from_reset(self) -> None:
        self.attempt(lambda: self.execute(self.job["boot"], self.globals))
        if self.job["program"] is None:
            self.serve()
        elif self.attempt(lambda: self.execute(self.job["program"], self.globals)):
            self.attempt(self.idle_to_the_end)

    def idle_to_the_end(self) -> None:
        """Let time pass until --for or the last input.

        A board's timers and pin handlers go on after main.py returns.
        """
        while self.deadline:
            self.clock.sleep(SECOND)
        if self.last_input_ns > self.clock.now_ns:
            self.clock.sleep(self.last_input_ns - self.clock.now_ns)

    def serve(self) -> None:
        """Answer the command's requests for the REPL. Between statements, the board's clock follows the real one."""
        self.give_prompt()
        while True:
            try:
                kind, value = request()
                if kind == "leave":
                    break
                if kind == "prompt":
                    self.real_time.start()
                elif kind == "idle":
                    self.idle()
                elif kind == "complete":
                    report("names", names_after(value, self.globals))
                else:
                    self.run_statement(value, kind)
            except KeyboardInterrupt:
                pass
        if not self.job["typed"]:
            self.attempt(self.idle_to_the_end)

    def idle(self) -> None:
        try:
            self.real_time.catch_up()
        except Violation:  # a chip broke a rule by itself, as a ramp can
            self.report_swallowed(None)
        self.lights.frame()

    def run_statement(self, source: str, mode: str) -> None:
        self.owes_prompt = True
        try:
            self.attempt(lambda: self.execute((source, "<stdin>"), self.globals, mode))
        except KeyboardInterrupt:  # a second Ctrl-C, while the first was being reported
            pass
        self.give_prompt()

    def give_prompt(self) -> None:
        if self.owes_prompt:  # after a reset at the idle prompt, that prompt is still showing
            self.owes_prompt = False
            report("ready")

    def execute(self, source_and_name: "tuple[str, str]", namespace: dict, mode: str = "exec") -> None:
        exec(self.world.compile(source_and_name[0], source_and_name[1], mode), namespace)

    def attempt(self, action: "Any") -> bool:
        """Run some of the user's code, and report what went wrong in it. Return False if it raised."""
        raised = None
        self.lights.running = True
        if self.job["paced"]:
            self.real_time.start()
            self.clock.pace = self.keep_pace
        try:
            try:
                action()
            finally:
                heap.unlock()
                self.clock.pace = None
                self.lights.running = False
        except (Exception, KeyboardInterrupt) as error:
            if self.clock.halted:  # it arose as the program unwound from a reset
                raise Reset from None
            raised = error
            self.print_error(error)
        self.strays.look()
        self.report_swallowed(raised)
        self.lights.show()
        return raised is None

    def input(self, prompt: object = "") -> str:
        self.lights.show()
        if self.job["program"] is not None:
            report("typing")
            return _real_input(prompt)
        print(prompt, end="")
        report("input")
        kind, line = request()
        if kind != "line":
            raise KeyboardInterrupt if kind == "ctrl-c" else EOFError
        return line

    def keep_pace(self) -> None:
        self.real_time.hold_back()
        self.lights.frame()

    def between_calls(self) -> None:
        with unlocked:
            self.strays.look()
            if self.deadline and self.deadline.is_reached():
                self.finish(0)
            if self.progress:
                self.progress.look()
            try:
                os.remove(self.ctrl_c_path)
            except OSError:
                return
            raise KeyboardInterrupt

    def note_once(self, text: str) -> None:
        if text not in self.notes:
            self.notes.add(text)
            report("note", text + "\n")

    def warn(self, text: str, file: str, line: int) -> None:
        self.note_once("warning: %s, line %d: %s" % (file, line, text))

    def note_reset(self, cause: str) -> None:
        self.lights.show()
        report("note", "%s at %.2f s.\n" % (_RESETS[cause], self.clock.now_ns / SECOND))

    def print_error(self, error: BaseException) -> None:
        """Report a traceback with the paths that a board would show, and without the simulator's own frames."""
        text = traceback_of(error).replace(self.job["files"] + "/", "").replace(self.job["system"], "/lib")
        lines, ours = [], False
        for line in text.split("\n"):
            if not line.startswith("    "):  # CPython quotes the source under each frame
                ours = line.startswith('  File "/lib/onsemi_led_sim') or line.startswith('  File "/lib/unsimulated')
            if not ours:
                lines.append(line)
        if isinstance(error, ImportError) and str(error).startswith(_NO_MODULE):
            lines[-1:] = [missing_advice(str(error)[len(_NO_MODULE) : -1]), ""]
        hint = start_hint(error, self.job["lights"])
        self.fail("\n".join(lines) + (hint and hint + "\n"))

    def report_swallowed(self, raised: object) -> None:
        for violation in self.bench.circuit.violations:
            if violation is not raised:
                self.fail("Violation: %s\n" % violation)
        self.bench.circuit.violations.clear()
        self.clock.callback_errors.clear()

    def fail(self, text: str) -> None:
        self.failed = True
        report("error", text)

    def finish(self, status: int) -> "NoReturn":
        """Report the end of the run, and wait for the command to kill this process.

        Exiting would run the program's `finally` clauses, which a board does not do when the time of --for is up.
        """
        for model in self.bench.models.values():
            try:
                model.check_at_rest()
            except Violation:
                pass
        self.report_swallowed(None)
        self.lights.show_all()
        report("end", self.clock.now_ns, len(self.bench.mcu.timers.running), status or int(self.failed))
        real_sleep(10)
        sys.exit(1)


def _world(files: Files, warn: "Callable[[str, str, int], None]") -> "Any":
    if ON_MICROPYTHON:
        from .micropython_world import MicroPythonWorld

        return MicroPythonWorld(files)
    from ..cpython.world import CPythonWorld

    return CPythonWorld(files, warn)


def main(namespace: dict) -> None:
    """Run the job that the command wrote. `namespace` holds the globals of __main__, where a board runs its program."""
    with open(sys.argv[1], encoding="utf-8") as file:
        job = json.load(file)
    _Session(job, namespace).main()
