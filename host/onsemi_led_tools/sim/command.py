"""The `sim` command: reads the options, runs the simulation, and writes the plot or the VCD file."""

import sys
from pathlib import Path

from ..board.file import Board
from ..errors import ToolError
from ..files import write_new
from .options import Run, Source, read_press, read_time, read_voltage
from .outputs import require_outputs
from .plot import plot_leds
from .run import simulate
from .trace import Trace
from .vcd import vcd_bytes


def run_sim(
    board: Board,
    script: Path | None,
    code: str | None,
    duration: str | None,
    press: list[str] | None,
    volts: list[str] | None,
    setup: Path | None,
    plot: Path | None,
    vcd: Path | None,
    force: bool,
    fast: bool,
    allow_network: bool,
) -> int:
    """Return the exit status."""
    if script and code is not None:
        raise ToolError("give either -c CODE or a script, not both")
    run = Run(board, fast=fast, allow_network=allow_network)
    run.program = Source.read(script) if script else None if code is None else Source(code)
    boot = (script.parent if script else Path()) / "boot.py"
    if boot.is_file() and not (script and script.samefile(boot)):
        run.boot = Source.read(boot)
        print(f"The board boots with {boot}.", file=sys.stderr)
    run.setup = Source.read(setup) if setup else None
    run.for_ns = None if duration is None else read_time("--for", duration)
    run.presses = [read_press(text, run) for text in press or ()]
    run.voltages = [read_voltage(text, run) for text in volts or ()]
    require_outputs(run, plot, vcd, force)
    trace = Trace() if plot or vcd else None
    status = simulate(run, trace)
    if trace and trace.end_ns and vcd:
        write_new(vcd, vcd_bytes(trace, run.board), force)
    if trace and trace.end_ns and plot:
        plot_leds(trace, plot, force)
    return status
