"""The forms that a board file may have on a board. These run on MicroPython, which reads bytes that CPython refuses."""

import os
import subprocess

import pytest
from boards_under_test import PICO

from onsemi_led_tools.files import FIRMWARE, LIB
from onsemi_led_tools.flash.compiler import bytecode
from onsemi_led_tools.sim.process import has_micropython, micropython_command

PROGRAM = """
from onsemi_led_sim import Bench

with Bench({"rgb": {"chip": "NCP5623B"}, "duo": {"chip": "NCP5608"}}):
    from onsemi_repl import start

    names = {}
    start(names)
    start(names)
    print(*[name for name in ("rgb", "duo", "lcd", "panel", "other") if name in names])
"""
ALL = "rgb duo lcd panel\n"


@pytest.fixture
def boot_with(tmp_path):
    if not has_micropython():
        pytest.skip("MicroPython has no wheel for this platform")

    def run(files):
        for name, data in files.items():
            (tmp_path / name).write_bytes(data)
        path = os.pathsep.join(["", ".frozen", *map(str, (LIB.parent, FIRMWARE, FIRMWARE.parent / "host"))])
        command = [*micropython_command(), "-c", PROGRAM]
        return subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"MICROPYPATH": path}, text=True)

    return run


@pytest.fixture
def compiled():
    return bytecode(FIRMWARE.parent / "boards/pico.py", "led_board")


# In UTF-16, one byte of 上 is that of a line's end, and one byte of • is that of a quote.
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp932"])
@pytest.mark.parametrize("head", ["", '"22 µH • “warm”"\n' + "# 上 white\n" * 300], ids=["plain", "with comments"])
def test_a_file_as_any_editor_saves_it(boot_with, encoding, head):
    text = head + PICO[PICO.index("I2C") :]
    assert boot_with({"led_board.py": text.replace("\n", "\r\n").encode(encoding, "replace")}) == ALL


def test_big_endian_utf16_with_a_byte_order_mark(boot_with):
    assert boot_with({"led_board.py": ("\ufeff" + PICO).encode("utf-16-be")}) == ALL


def test_a_compiled_file_is_found_unless_there_is_a_py(boot_with, compiled):
    assert boot_with({"led_board.mpy": compiled}) == ALL
    assert boot_with({"led_board.py": PICO.replace('"rgb"', '"other"').encode()}) == "duo lcd panel other\n"


@pytest.mark.parametrize(
    "files, words",
    [
        ({}, "there is no such file"),
        ({"led_board.py": b""}, "LIGHTS must be a dict"),
        ({"led_board.py": b"\xff\xfe"}, "LIGHTS must be a dict"),
        ({"led_board.mpy": b"M\x01\x00\x1f and so on"}, "incompatible .mpy file"),
    ],
)
def test_a_file_that_cannot_be_read_costs_one_line_at_each_start(boot_with, files, words):
    first, second, lights = boot_with(files).splitlines()
    assert first == second and first.startswith("led_board.py: " + words) and not lights
