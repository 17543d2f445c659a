"""A run: its interpreter, its lines for the LEDs and its exit status."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.files import BOARDS
from onsemi_led_tools.sim import process
from onsemi_led_tools.sim.options import Run, Source
from onsemi_led_tools.sim.run import simulate

ROOT = Path(__file__).parents[3]
needs_micropython = pytest.mark.skipif(not process.has_micropython(), reason="MicroPython has no wheel here")


@pytest.mark.parametrize("board", sorted(path.stem for path in BOARDS.glob("*.py")))
def test_demo_lights_every_light_of_every_board_and_ends_dark(cli, board):
    result = cli("sim", "--board", board, "-c", "demo(); import sys; print(sys.platform)")
    assert result.returncode == 0 and "error" not in result.stderr
    for light in checked_board(board).lights:
        values = [float(value) for value in re.findall(rf"^  {light}\b.*: ([\d.]+) ", result.stdout, re.MULTILINE)]
        assert max(values) > 0 and values[-1] == 0
    assert result.stdout.endswith("rp2\n" if checked_board(board).mcu.startswith("rp") else "esp32\n")


@needs_micropython
def test_it_is_real_micropython(cli):
    assert cli("sim", "-c", "import sys; print(sys.implementation.name)").stdout == "micropython\n"


def test_without_micropython_it_runs_on_cpython_and_says_so(monkeypatch, capfd):
    monkeypatch.setattr(process, "has_micropython", lambda: False)
    code = "import sys; rgb.fade(1, 100); rgb.wait(); print(sys.implementation.name)"
    assert simulate(Run(checked_board("pico"), Source(code))) == 0
    printed = capfd.readouterr()
    assert "runs on CPython" in printed.err and printed.out.startswith("cpython\n  rgb red: 24.19 mA")


def test_each_line_shows_the_leds_that_changed(cli):
    lines = "rgb.color = 'red'  # é\nx = 1\nprint(x, end='')\nduo.flash.step = 3; rgb.off()\n"
    expected = "  rgb red: 30.00 mA\n1\n  rgb red: 0.00 mA\n  duo flash: 3.00 mA\n"
    assert cli("sim", "-c", lines).stdout == cli("sim", stdin=lines).stdout == expected


@pytest.mark.parametrize(
    "code, words",
    [
        ("x = 1\n1 / 0", "line 2"),
        ("import machine; machine.UART(0)", "machine.UART is not simulated"),
        ("def f(:", "SyntaxError"),
        ("try:\n i2c.writeto(0x38, b'ab')\nexcept Exception:\n pass", "one command byte"),
        ("import machine; machine.Pin(2).off()", "/CS must return high"),
        ("import machine, time; t = machine.Timer(-1, period=9, callback=lambda t: 1 / 0); time.sleep_ms(10)", "Zero"),
    ],
)
def test_an_exception_or_a_broken_rule_gives_a_non_zero_exit(cli, code, words):
    result = cli("sim", "-c", code)
    assert result.returncode == 1 and words in result.stderr


def test_a_script_imports_its_neighbours_reads_input_and_sets_the_exit_status(cli, tmp_path):
    (tmp_path / "neighbour.py").write_text("from __main__ import lcd\nSTEP = lcd.step + 2\n")
    (tmp_path / "main.py").write_text(
        "import sys, neighbour\nlcd.step = neighbour.STEP\nsys.exit(int(input()))", "utf-16"
    )
    result = cli("sim", tmp_path / "main.py", stdin="3\n")
    assert result.returncode == 3 and "77.09" in result.stdout


def test_a_piped_wait_shows_the_levels_that_last(cli):
    code = "lcd.play([(1, 0), (1, 500), (0.01, 0), (0.01, 40), (0, 0)]); lcd.wait()"
    assert cli("sim", "-c", code).stdout == "  lcd: 231.26 mA peak\n  lcd: 0.00 mA peak\n"


def test_a_loop_on_busy_ends(cli):
    assert cli("sim", "-c", "lcd.fade(1, 100)\nwhile lcd.busy: pass\nprint(lcd.step)").stdout.startswith("7\n")


@needs_micropython
def test_a_long_run_without_a_trace_holds_no_more_memory(cli):
    code = "import gc, time\nrgb.cycle(900)\n"
    code += "for _ in range(3):\n time.sleep(90); gc.collect(); print('heap', gc.mem_alloc())"
    first, _, last = map(int, re.findall(r"heap (\d+)", cli("sim", "-c", code).stdout))
    assert last <= first + 256  # for the loop's own variable


def test_installed_from_a_wheel_it_runs_outside_the_checkout(tmp_path):
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, ROOT], check=True)
    subprocess.run([*pip, "install", "--no-deps", "--target", tmp_path / "site", *tmp_path.glob("*.whl")], check=True)
    code = "from onsemi_led_tools import cli, files; print(files.FIRMWARE, files.LIB, flush=True); cli.main()"
    command = [sys.executable, "-c", code, "sim", "-c", "lcd.step = 7; print(lcd.peak_ma)"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    lines = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).splitlines()
    assert lines[0].count(str(tmp_path)) == 2 and float(lines[1]) == approx(231.3, abs=0.05)


@needs_micropython
def test_the_fakes_work_with_the_heap_locked_and_a_hard_handler_may_not_allocate(cli, tmp_path):
    (tmp_path / "setup.py").write_text("bench.add_device('sensor', 0x48, {1: b'ab'}); bench.set_voltage(26, 3.3)")
    code = """
import machine, micropython, time
adc, pin, watchdog, buf = machine.ADC(26), machine.Pin(20, machine.Pin.OUT), machine.WDT(), bytearray(2)
machine.Pin(14, machine.Pin.IN).irq(lambda pin: [pin], machine.Pin.IRQ_FALLING, True)
def locked():
    micropython.heap_lock()
    pin.high(); watchdog.feed(); machine.lightsleep(5); machine.enable_irq(machine.disable_irq())
    i2c.readfrom_mem_into(0x48, 1, buf)
    total = adc.read_u16() + pin.value()
    micropython.heap_unlock()
    print(total, bytes(buf))
locked()
"""
    result = cli("sim", "-c", code, "--setup", tmp_path / "setup.py", "--press", "14@1s")
    assert result.stdout == "65536 b'ab'\n" and result.stderr.count("MemoryError") == 1
