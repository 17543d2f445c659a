import signal
import sys
import textwrap
import traceback

import pytest

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.sim.options import Run, Source
from onsemi_led_tools.sim.run import simulate

PRESS_MS, FOR_MS = 503, 2500


@pytest.fixture
def press_ctrl_c():
    """Sends Ctrl-C to a command that start_sim has started."""
    if sys.platform == "win32":
        pytest.skip("Windows cannot send Ctrl-C to one process")
    return lambda command: command.send_signal(signal.SIGINT)


@pytest.fixture
def run(request, runner, tmp_path, capfd):
    """Run main.py with one press of pin 14. Return the lines that it printed, and its error."""

    def by_command(main):
        job = Run(checked_board("pico"), Source.read(main), for_ns=FOR_MS * 10**6, presses=[(14, PRESS_MS * 10**6)])
        if main.with_name("boot.py").exists():
            job.boot = Source.read(main.with_name("boot.py"))
        status = simulate(job)
        printed = capfd.readouterr()
        return printed.out, printed.err if status else ""

    def by_fixture(main):
        bench, error = request.getfixturevalue("led_bench"), ""
        try:
            bench.boot(main, for_ms=PRESS_MS - bench.now_ms)
            for level, ms in ((0, 100), (1, FOR_MS - PRESS_MS - 100)):
                bench.set_input(14, level)
                bench.advance(ms)
            bench.check()
        except Exception:
            error = traceback.format_exc()
            bench.clock.callback_errors.clear()
        return capfd.readouterr().out, error

    def run(main, **neighbours):
        for name, text in {"main.py": main, **neighbours}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())
        out, error = (by_fixture if runner == "pytest" else by_command)(tmp_path / "main.py")
        return [line for line in out.splitlines() if not line.startswith("  ")], error

    return run
