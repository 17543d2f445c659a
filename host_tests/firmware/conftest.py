from pathlib import Path

import pytest
from boards_under_test import PICO, TWO_BUSES

from onsemi_led_sim import Bench
from onsemi_led_sim.portable.drivers import forget_start
from onsemi_led_tools.board.check import checked_board

FIRMWARE = Path(__file__).parents[2] / "firmware"


@pytest.fixture
def boot(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(FIRMWARE)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "main.py").touch()

    def run(board=PICO, **namespace):
        if board is not None:
            (tmp_path / "led_board.py").write_text(board, encoding="utf-8")
        forget_start()
        exec((FIRMWARE / "boot.py").read_text(), namespace)
        return namespace

    return run


@pytest.fixture
def two_buses(tmp_path):
    (tmp_path / "two.py").write_text(TWO_BUSES)
    board = checked_board(str(tmp_path / "two.py"))
    with Bench(board.lights, i2c=board.buses) as bench:
        yield bench
