"""Resets at bad moments, broken updates and unplugged chips, on stock MicroPython."""

import pytest
from pytest import approx

from onsemi_led_tools.files import BOARDS
from onsemi_led_tools.flash.compiler import bytecode

LIGHT_THE_FLASH = 'i2c.writeto(0x39, b"\\x02\\x64")'


def test_a_first_strobe_ends_right_after_a_short_outage(pico):
    program = """
import time
from onsemi_led import NCP5608

class Cable:
    is_lit, fails_at = False, None

    def writeto(self, address, frame):
        if self.is_lit:
            self.fails_at = self.fails_at or time.ticks_ms()
            if time.ticks_ms() - self.fails_at < 15:
                raise OSError(5)
        self.is_lit = frame[0] == 2 and frame[1] > 0
        return i2c.writeto(address, frame)

try:
    NCP5608(Cable()).flash.strobe(20)
except OSError as error:
    print(error.errno)
time.sleep_ms(200)
"""
    assert pico.run(program) == "5\n"
    (began, lit), (ended, dark) = pico.bench["duo"].history[-2:]
    assert (sum(lit), sum(dark)) == approx((400, 0)) and 34 < ended - began < 42


def test_a_reset_in_mid_flash_is_dark_within_150_ms_even_from_behind_a_held_sda(pico):
    duo, clocks = pico.bench["duo"], []

    def on_scl(is_low):
        clocks.extend([pico.now_ms] * is_low)
        if len(clocks) == 7:
            pico.set_input(4, 1)
            duo.connected = True

    pico.on_edge(5, on_scl)
    pico.run(LIGHT_THE_FLASH)
    reset_ms = pico.now_ms
    pico.soft_reset()
    (_, lit), (dark_ms, dark) = duo.history[-2:]
    assert (sum(lit), sum(dark)) == approx((400, 0)) and dark_ms - reset_ms < 150 and not clocks

    pico.run(LIGHT_THE_FLASH)
    pico.set_input(4, 0)
    duo.connected, reset_ms = False, pico.now_ms
    assert "duo" not in pico.soft_reset() and len(clocks) == 7
    assert duo.standby and duo.history[-1][0] - reset_ms < 150


@pytest.mark.parametrize(
    "damage",
    [
        "os.remove('lib/onsemi_led/core/__init__.mpy')",
        "open('lib/onsemi_led/__init__.mpy', 'w').close()",
        "open('lib/onsemi_repl/lights.mpy', 'w').close()",
        "os.rename('lib/onsemi_repl', 'lib/gone')",
    ],
)
def test_main_py_starts_after_a_broken_update(pico, damage):
    pico.run(f"import os; {damage}\nwith open('main.py', 'w') as main: main.write('print(42)')")
    printed = pico.soft_reset()
    assert "could not set up the lights" in printed and "Error" in printed and printed.endswith("42\n")


def test_retry_and_a_blink_that_outlives_its_cable(pico):
    rgb = pico.bench["rgb"]
    rgb.connected = False
    assert "call retry()" in pico.soft_reset() and pico.run("print(retry())") == "['rgb']\n"
    rgb.connected = True
    assert pico.run("import gc, time; print(retry()); rgb.color = 'red'; rgb.blink(100)") == "[]\n"
    rgb.connected = False
    rgb.power_cycle()
    assert pico.run("time.sleep(2)").count("NCP5623B at 0x38") == 1
    printed = pico.run("before = gc.mem_alloc(); time.sleep(4); print(gc.mem_alloc() - before, rgb.busy)")
    garbage, busy = printed.split()
    assert int(garbage) < 4 * 200 and busy == "True"  # only the OSError that the port raises for each try
    rgb.connected, plugged_ms = True, pico.now_ms
    assert pico.run("time.sleep(1.5)") == ""
    assert max(ma for ms, ma in rgb.history if ms > plugged_ms) == approx((30, 0, 0))


def test_a_large_board_file_with_a_greek_letter_does_not_hold_up_the_end_of_a_flash(pico):
    comment = ("# Ω" + "x" * 995 + "\n").encode()
    pico.run(f"with open('led_board.py', 'ab') as file:\n for _ in range(63): file.write({comment})")
    pico.run(LIGHT_THE_FLASH)
    reset_ms = pico.now_ms
    assert "led_board.py" not in pico.soft_reset()
    assert pico.bench["duo"].standby and pico.bench["duo"].history[-1][0] - reset_ms < 300


def test_a_compiled_board_file_and_import_boot(pico):
    compiled = bytecode(BOARDS / "pico.py", "led_board")
    pico.run(f"import os; os.remove('led_board.py')\nwith open('led_board.mpy', 'wb') as file: file.write({compiled})")
    pico.soft_reset()
    assert pico.run("rgb.on(); from boot import rgb as same; print(same is rgb)").endswith("True\n")
    assert pico.bench["rgb"].lit
