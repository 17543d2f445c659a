"""A test imports its project's modules, and hears of the program's imports that a board would refuse."""

import warnings

import pytest

from onsemi_led_sim.cpython.lacking import NotOnABoardWarning

PROJECT = {
    "main": "import settings, panel.driver\nlcd.step = settings.STEP",
    "settings": "STEP = const(3)",
    "lib/panel/driver": """
        import dataclasses, framebuf, os
        from machine import SPI

        @micropython.viper
        def first(buffer: ptr8) -> int:
            return buffer[0]

        def word(data):
            return int.from_bytes(data, 1)

        def board():
            return os.uname().sysname
    """,
    "lib/tabs": "if True:\n\tFIRST = 1\n        SECOND = 2",
    "lib/late": "loads = []",
    "lib/colorsys": "raise ImportError('this must not hide the standard one from a test')",
    "tests/conftest": "import settings, tabs",
    "tests/test_panel": """
        import colorsys
        import pytest
        from panel import driver

        def test_without_a_board():
            assert (driver.first(b"a"), driver.word(b"\\1\\2")) == (97, 258)

        def test_the_program_gets_the_module_that_the_test_has_changed(led_bench, monkeypatch):
            monkeypatch.setattr("settings.STEP", 5)
            assert led_bench.boot("main.py").panel.driver is driver and led_bench["lcd"].step == 5
            assert driver.board() == "rp2"

        @pytest.mark.parametrize("turn", [1, 2])
        def test_an_import_inside_a_test_is_fresh(led_bench, turn):
            import late
            late.loads.append(turn)
            assert late.loads == [turn]
    """,
}


def test_before_boot_from_the_root_and_from_lib(pytester):
    pytester.makepyfile(**PROJECT)
    result = pytester.runpytest_subprocess("-W", "error", "--override-ini", "pythonpath=")
    result.assert_outcomes(passed=4, warnings=1)
    result.stdout.fnmatch_lines(["*lib/panel/driver.py:1: NotOnABoardWarning: no board has the module dataclasses*"])


def test_a_part_of_the_project_that_is_for_no_board_keeps_cpythons_imports(pytester):
    tests = """
        import pytest, main

        def test_it():
            pytest.raises(ValueError, main.byte, 256)
            pytest.raises(ImportError, __import__, "helper")
    """
    tool = {"tool/main": "def byte(n): return bytearray([n])", "tool/lib/helper": "", "tool/test_main": tests}
    pytester.makepyfile(**tool, **{"board/led_board": ""})
    pytester.runpytest_subprocess().assert_outcomes(passed=1)


@pytest.fixture
def warned(boot_text):
    def warned(source):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            boot_text(source)
        return [(str(each.message).split()[5], each.lineno) for each in caught if each.category is NotOnABoardWarning]

    return warned


def test_each_module_that_no_board_has_is_named_once_with_its_line(warned):
    source = "import logging, json\nfrom datetime import date\nimport logging, os.path\nlazy = __import__('pytest')"
    assert warned(source) == [("logging.", 1), ("datetime.", 2), ("os.path.", 3), ("pytest.", 4)]


def test_a_boards_own_modules_and_an_import_that_may_fail_get_no_warning(warned):
    source = """
        import __main__, _thread, array, asyncio, binascii, collections, errno, framebuf, gc, hashlib, heapq, io
        import json, machine, math, micropython, network, onsemi_led, os, random, re, struct, sys, uctypes, ujson
        try:
            import typing
        except (ImportError, OSError):
            pass
        try:
            import enum
        except KeyError:
            pass
    """
    assert warned(source) == [("enum.", 9)]


def test_nor_does_what_cpython_imports_for_itself(warned):
    assert warned("async def never_awaited(): pass\ncoroutine_type = type(never_awaited())") == []


def test_nor_does_a_module_that_the_project_or_the_test_supplies(led_bench, warned, tmp_path):
    (tmp_path / "lib").mkdir()
    for name in ("logging.py", "datetime.mpy"):
        (tmp_path / "lib" / name).touch()
    led_bench.add_module("dataclasses", int)
    assert warned("import dataclasses, datetime, logging") == []
