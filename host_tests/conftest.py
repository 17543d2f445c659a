import gc
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from onsemi_led_sim import Bench
from onsemi_led_tools.sim import process
from rigs import KINDS, PORTS, Rig

COMMAND = Path(sys.executable).with_name("onsemi-led")

pytest_plugins = ["pytester"]
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or each collection would go through thousands of collected tests


@pytest.fixture
def pytester(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_TIMEOUT", "120")  # or a child that hangs would outlive this test's own time limit
    monkeypatch.setenv("PYTEST_ADDOPTS", "--timeout-method=thread")
    return pytester


@pytest.fixture
def led_bench(request):
    """A Pico unless the test has a mark. The plugin's fixture would take any led_board.py in this checkout."""
    if not request.node.get_closest_marker("led_board"):
        request.applymarker(pytest.mark.led_board("pico"))
    return request.getfixturevalue("led_bench")


@pytest.fixture
def bench():
    with Bench() as bench:
        yield bench


@pytest.fixture(params=PORTS, ids=lambda port: "%s-%d.%d" % (port[0], *port[1]))
def any_port(request):
    with Bench(mcu=request.param[0], version=request.param[1]) as bench:
        yield bench


@pytest.fixture(params=KINDS)
def rig(request, bench):
    return Rig(bench, request.param)


@pytest.fixture
def cli():
    def run(*arguments, stdin="", cwd=None):
        command = [COMMAND, *map(str, arguments)]
        return subprocess.run(command, input=stdin, cwd=cwd, capture_output=True, text=True, timeout=120)

    return run


@pytest.fixture(params=["micropython", "cpython", "pytest"])
def runner(request, monkeypatch):
    """What runs a program: `sim` on either Python, or the led_bench fixture."""
    if request.param == "cpython":
        monkeypatch.setattr(process, "has_micropython", lambda: False)
    elif request.param == "micropython" and not process.has_micropython():
        pytest.skip("MicroPython has no wheel here")
    return request.param


@pytest.fixture
def start_sim():
    def start(*arguments):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        run = cleanup.enter_context(subprocess.Popen([COMMAND, "sim", *arguments], text=True, bufsize=1, **pipes))
        watchdog = threading.Timer(60, run.terminate)  # a hang must fail the test, not stall it
        watchdog.start()
        cleanup.callback(watchdog.cancel)
        cleanup.callback(run.terminate)
        return run

    with ExitStack() as cleanup:
        yield start
