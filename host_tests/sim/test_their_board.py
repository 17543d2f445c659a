"""The fixture finds the project's board file, and runs no program on another board without a word."""

import pytest

BOARD = 'MCU = "rp2040"\nI2C = {"id": 0, "sda": 4, "scl": 5}\nLIGHTS = {"rgb": {"chip": "NCP5623B", "max_ma": %d}}'
FIVE_MA, TEN_MA = BOARD % 5, BOARD % 10
RED = "rgb.color = 'red'"
TEST = """
import pytest
{mark}
def test_it(led_bench):
    led_bench.boot({main!r})
    assert led_bench["rgb"].ma[0] == pytest.approx({ma}, rel=0.1)
"""


def expecting(ma, main="main.py", mark=""):
    return TEST.format(ma=ma, main=main, mark=mark and f"@pytest.mark.led_board({mark})")


@pytest.mark.parametrize("folder", [".", "tests"])
def test_the_one_board_file_is_found_wherever_it_is(pytester, monkeypatch, folder):
    files = {"src/led_board": FIVE_MA, "src/main": RED, "build/led_board": TEN_MA, "env/a/led_board": TEN_MA}
    tests = {"a": expecting(5), "b": expecting(5, mark="version=(1, 29)"), "c": expecting(30, mark="'pico'")}
    pytester.makepyfile(**files, **{f"tests/test_{name}": text for name, text in tests.items()})
    pytester.makefile(".cfg", **{"env/pyvenv": ""})
    monkeypatch.chdir(pytester.path / folder)
    pytester.runpytest_subprocess().assert_outcomes(passed=3, warnings=0)


def test_a_folder_outside_the_root_counts_if_the_settings_name_it(pytester):
    pytester.makepyfile(**{"board/led_board": FIVE_MA, "board/main": RED, "checks/test_it": expecting(5)})
    pytester.makefile(".ini", **{"checks/pytest": "[pytest]\npythonpath = ../board"})
    pytester.runpytest_subprocess("checks").assert_outcomes(passed=1)


def test_several_board_files(pytester):
    files = {
        "one/src/led_board": FIVE_MA,
        "one/src/main": RED,
        "one/tests/test_nearest": expecting(5),
        "two/led_board": TEN_MA,
        "two/main": RED,
        "two/test_own_board_for_another_program": expecting(10, "one/src/main.py"),
        "tests/test_marked": expecting(10, "one/src/main.py", "'two/led_board.py'"),
        "tests/test_undecided": expecting(30, "one/src/main.py"),
    }
    pytester.makepyfile(**files)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=3, failed=1, warnings=2)
    result.stdout.fnmatch_lines(
        [
            "E *one?src?main.py has the board file *, but led_bench simulates pico. Choose the board with*",
            "*Warning: led_bench cannot choose between *two?led_board.py and *one?src?led_board.py, so it*",
            "*Warning: one?src?main.py has the board file *, but led_bench simulates *two?led_board.py*",
        ]
    )
