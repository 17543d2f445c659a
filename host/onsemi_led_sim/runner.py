"""The board's side of `onsemi-led sim`: boots the firmware on a bench, and runs what it is sent.

It reports on standard output, in lines of MARK and a JSON list, among the program's own prints.
"""

import json
import os
import sys
import time

from . import Bench, Violation
from .clock import MS
from .heap import unlocked
from .interpreter import ON_MICROPYTHON, traceback_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .models.model import Model

MARK = "\x1eonsemi-led"
SHOW_HOOK = "_show_leds"
CTRL_C_FILE = ".ctrl-c"
_GLANCE_NS = 100 * MS  # a person would see a level that lasts so long
_FRAME_NS = 30 * MS
_real_sleep = time.sleep
_real_ns = time.time_ns


def _report(*message: object) -> None:
    sys.stdout.write(MARK + json.dumps(message) + "\n")
    sys.stdout.flush()


class _Session:
    def __init__(self, job: dict, bench: Bench, namespace: dict) -> None:
        self.job = job
        self.bench = bench
        self.clock = bench.clock
        self.models = [bench[name] for name in job["order"]]
        self.globals = namespace
        namespace[SHOW_HOOK] = lambda: self.show()
        self.failed = False
        self.shown = self.steady = self.readings()
        self.framed_ns = self.lead_ns = self.steady_ns = 0
        self.clock.swallows_ctrl_c = False
        self.ctrl_c_path = job["folder"] + "/" + CTRL_C_FILE
        self.clock.between_calls = self.take_ctrl_c
        outputs = [
            (model.name, label, color, model.unit, full)
            for model in self.models
            for (label, color), full in zip(model.outputs, model.full)  # noqa: B905 - not in MicroPython
        ]
        _report("outputs", outputs)
        if job["trace"]:
            self.trace()

    def readings(self) -> "list[float]":
        return [value for model in self.models for value in model.readings()]

    def show(self) -> None:
        with unlocked:
            if self.readings() != self.shown:
                self.shown = self.readings()
                _report("show", self.shown)

    def take_ctrl_c(self) -> None:
        with unlocked:
            try:
                os.remove(self.ctrl_c_path)
            except OSError:
                return
            raise KeyboardInterrupt

    def on_sleep(self, ns: int) -> None:
        with unlocked:
            if self.readings() != self.steady or self.job["paced"]:  # which has live bars for the rest
                self.steady, self.steady_ns = self.readings(), self.clock.now_ns
        if self.clock.now_ns + ns - self.steady_ns >= _GLANCE_NS:
            self.show()

    def keep_pace(self) -> None:
        """Hold virtual time back to real time, and send frames for the live display."""
        early_ns = self.clock.now_ns - self.lead_ns - _real_ns()
        if early_ns > MS:
            _real_sleep(early_ns / 1e9)
        self.frame()

    def frame(self) -> None:
        if self.clock.now_ns - self.framed_ns >= _FRAME_NS:
            self.framed_ns = self.clock.now_ns
            _report("frame", self.readings())

    def trace(self) -> None:
        def led(_: "Model") -> None:
            _report("leds", self.clock.now_ns, self.readings())

        def frame(pins: tuple, header: int, data: bytes, acked: int, freq: int) -> None:
            _report("i2c", self.clock.now_ns, header >> 1, list(data), acked, freq)

        def watch(pin: int, wire: "Any") -> None:
            def changed() -> None:
                _report("wire", self.clock.now_ns, pin, wire.duty, wire.freq, wire.settles_ns)

            wire.listeners.insert(0, changed)
            _report("wire", 0, pin, wire.duty, 0, 0)

        self.bench.circuit.led_watchers.append(led)
        self.bench.circuit.frame_watchers.append(frame)
        for pin, wire in self.bench.circuit.wires.items():
            watch(pin, wire)

    def run(self, source: str, filename: str, mode: str = "exec") -> None:
        self.clock.on_sleep = self.on_sleep
        if self.job["paced"]:
            self.lead_ns = self.clock.now_ns - _real_ns()
            self.clock.pace = self.keep_pace
        raised = None
        try:
            try:
                exec(compile(source, filename, mode), self.globals)
            finally:
                while ON_MICROPYTHON and _unlock_heap():
                    pass
        except (Exception, KeyboardInterrupt) as error:
            raised = error
            lines = traceback_of(error).replace(self.job["folder"], "/lib").split("\n")
            self.fail("\n".join(line for line in lines if not line.startswith('  File "/lib/onsemi_led_sim')))
        self.clock.pace = self.clock.on_sleep = None
        self.report_swallowed(raised)
        self.show()

    def report_swallowed(self, raised: object) -> None:
        for violation in self.bench.circuit.violations:
            if violation is not raised:
                self.fail("Violation: %s\n" % violation)
        self.failed = self.failed or bool(self.clock.callback_errors)
        self.bench.circuit.violations.clear()
        self.clock.callback_errors.clear()

    def fail(self, text: str) -> None:
        self.failed = True
        _report("error", text)

    def serve(self) -> None:
        """Take REPL lines, and between them the real time that has passed."""
        self.globals["input"] = _no_input
        _report("ready")
        while True:
            try:
                line = sys.stdin.readline()
                if not line:
                    return
                kind, value = json.loads(line)
                if kind == "prompt":
                    self.lead_ns = self.clock.now_ns - _real_ns()
                elif kind == "idle":
                    self.clock.sleep(_real_ns() + self.lead_ns - self.clock.now_ns)
                    self.frame()
                else:
                    try:
                        self.run(value, "<stdin>", "single")
                    finally:
                        _report("ready")
            except KeyboardInterrupt:
                pass
            except Violation:  # a chip broke a rule by itself, as a ramp can
                self.report_swallowed(None)


def _unlock_heap() -> bool:
    micropython = __import__("micropython")
    micropython.heap_lock()
    return bool(micropython.heap_unlock()) and micropython.heap_unlock() >= 0


def _no_input(prompt: str = "") -> None:
    raise OSError("input() does not work at the simulator's REPL: run it in a script")


def main(namespace: dict) -> None:
    """`namespace` is that of __main__, as on a board."""
    with open(sys.argv[1]) as file:
        job = json.load(file)
    bench = Bench(job["lights"], mcu=job["mcu"], i2c=job["i2c"]).__enter__()
    session = _Session(job, bench, namespace)
    try:
        session.run(job["boot"], "boot.py")
        sys.path.append(job["script_folder"])
        if job["source"] is None:
            session.serve()
        else:
            session.run(job["source"], job["filename"])
    finally:
        _report("end", bench.clock.now_ns, len(bench.mcu.timers.running))
    session.report_swallowed(None)
    for model in session.models:
        try:
            model.check_at_rest()
        except Violation:
            session.report_swallowed(None)
    sys.exit(int(session.failed))
