"""The led_bench fixture. Loading this also makes `import machine` work in test modules."""

import importlib.util
import sys
from collections.abc import Iterator

import pytest

from . import Bench, _host


def pytest_load_initial_conftests() -> None:
    if "machine" not in sys.modules and importlib.util.find_spec("machine") is None:
        _host.install()


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "led_board(name_or_file, **options): the board that led_bench simulates")


@pytest.fixture
def led_bench(request: pytest.FixtureRequest) -> Iterator[Bench]:
    """A simulated board, the Pico unless the led_board mark says otherwise. A broken chip rule fails the test."""
    from onsemi_led_tools._check import checked_board

    mark = request.node.get_closest_marker("led_board")
    board = checked_board(str(mark.args[0]) if mark and mark.args else "pico")
    with Bench(board.lights, mcu=board.mcu, i2c=board.i2c, **(mark.kwargs if mark else {})) as bench:
        yield bench
