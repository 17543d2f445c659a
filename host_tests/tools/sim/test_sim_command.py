import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from pytest import approx
from vcd.reader import TokenKind, tokenize

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.files import BOARDS
from onsemi_led_tools.sim import process
from onsemi_led_tools.sim.run import simulate

ROOT = Path(__file__).parents[3]
sends_signals = pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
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
    assert simulate(checked_board("pico"), code, None, True, None) == 0
    printed = capfd.readouterr()
    assert "runs on CPython" in printed.err and printed.out.startswith("cpython\n  rgb red: 24.19 mA")


def test_each_line_shows_the_leds_that_changed(cli):
    lines = "rgb.color = 'red'  # é\nx = 1\nprint(x, end='')\nduo.flash.step = 3; rgb.off()\n"
    expected = "  rgb red: 30.00 mA\n1\n  rgb red: 0.00 mA\n  duo flash: 3.00 mA\n"
    assert cli("sim", "-c", lines).stdout == cli("sim", stdin=lines).stdout == expected


def test_the_repl_takes_blocks_echoes_values_and_goes_on_after_an_error(cli):
    result = cli("sim", stdin="for n in (1, 2):\n    lcd.step = n\nlcd.step\nlcd.step = 9\n1 +\n'µ' * 2\n")
    assert result.stdout.replace("\\xb5", "µ") == "  lcd: 77.09 mA peak\n2\n'µµ'\n"
    assert result.returncode == 1 and "ValueError: step" in result.stderr and "SyntaxError" in result.stderr


def test_time_passes_at_the_idle_repl(start_sim):
    repl = start_sim()
    print("lcd.fade(1, 200); print('started')", file=repl.stdin)
    assert repl.stdout.readline() == "started\n"
    time.sleep(1.5)
    assert repl.communicate("lcd.step\n")[0].startswith("7\n")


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


def press_ctrl_c(run, after_line, seconds=0):
    assert after_line in iter(run.stdout.readline, "")
    time.sleep(seconds)
    run.send_signal(signal.SIGINT)


@sends_signals
@pytest.mark.parametrize("endless", ["rgb.wait()", "while True: pass", "input()"])
def test_ctrl_c_leaves(start_sim, endless):
    run = start_sim("-c", f"rgb.pulse()\ntry:\n print('waiting')\n {endless}\nfinally:\n print('left')")
    press_ctrl_c(run, "waiting\n")
    assert "left\n" in run.stdout.read() and "KeyboardInterrupt" in run.stderr.read() and run.wait() == 1


@sends_signals
@pytest.mark.parametrize(
    "endless",
    [
        "gc.collect()",
        # The bench calls this inside a pin write, so Ctrl-C nearly always comes in mid-call.
        "mcu.interruptions = [slow_write]; machine.Pin(20).off()",
    ],
)
def test_ctrl_c_cuts_into_neither_the_collector_nor_the_hardware(start_sim, endless):
    program = f"""
import gc, machine
from onsemi_led_sim.machine.microcontroller import current
mcu, heap, writing = current(), [[n] for n in range(50_000)], []
def slow_write():
    writing.append(True); [n for n in range(20_000)]; writing.pop()
try:
    print('waiting')
    while True: {endless}
except KeyboardInterrupt:
    print(list(writing))
"""
    run = start_sim("-c", program)
    press_ctrl_c(run, "waiting\n", 0.1)
    assert (run.stdout.read(), run.wait()) == ("[]\n", 0)


def read_vcd(path):
    """Each signal's (seconds, level) changes."""
    names, changes, now = {}, {}, 0
    with path.open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.var.id_code] = token.var.reference
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.time_change * 100e-9
            elif token.kind is TokenKind.CHANGE_SCALAR:
                changes.setdefault(names[token.scalar_change.id_code], []).append((now, int(token.scalar_change.value)))
    return changes


def test_the_vcd_holds_the_pulses_the_pwm_and_the_standby(cli, tmp_path):
    code = "import time; lcd.step = 5; panel.duty = 0.25; time.sleep_ms(30); panel.restart(); time.sleep_ms(9)"
    assert cli("sim", "-c", code, "--vcd", tmp_path / "run.vcd").returncode == 0
    signals = read_vcd(tmp_path / "run.vcd")
    (fell, _), (rose, _) = signals["lcd_nCS"][-2:]
    assert sum(level for at, level in signals["lcd_CLK"] if fell < at < rose) == 5
    (up, _), (down, _), (again, _) = signals["panel_PWM"][1:4]
    assert (down - up, again - up) == approx((1.25e-3, 5e-3), rel=1e-3)
    (up, _), (down, _) = signals["panel_STBY"][-2:]
    assert 0.050 <= down - up < 0.052


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed")
def test_sigrok_decodes_the_frames_that_were_sent(cli, tmp_path):
    code = "rgb.color = 'red'; duo.backlight.step = 5\ntry: i2c.writeto(0x50, b'x')\nexcept OSError: pass"
    assert cli("sim", "-c", code, "--vcd", tmp_path / "run.vcd").returncode == 0
    annotations = "i2c=address-write:data-write:nack:stop"
    decoder = ["sigrok-cli", "-I", "vcd", "-i", tmp_path / "run.vcd", "-P", "i2c:scl=SCL:sda=SDA", "-A", annotations]
    decoded = subprocess.run(decoder, capture_output=True, text=True, check=True).stdout
    frames = [" ".join(re.findall(r"(?<=write: )\w+|NACK", frame)) for frame in decoded.split("Stop")[:-1]]
    assert sorted(frames[:3]) == ["38 00", "39 01 00", "39 02 00"]
    assert frames[3:] == ["38 20", "38 5F", "38 60", "38 80", "38 3E", "39 01 85", "50 NACK"]


def test_the_plot_has_a_curve_for_each_led_of_each_lit_light(cli, tmp_path):
    result = cli("sim", "-c", "rgb.fade_color('red', 300); rgb.wait(); panel.on()", "--plot", tmp_path / "run.svg")
    labels = set(re.findall(r"<!-- (.*) -->", (tmp_path / "run.svg").read_text()))
    assert result.returncode == 0 and {"rgb", "red", "green", "blue", "panel", "30"} <= labels and "lcd" not in labels


@pytest.mark.parametrize("option", ["--plot", "--vcd"])
def test_an_existing_file_is_never_overwritten(cli, tmp_path, option):
    (tmp_path / "mine.png").write_text("mine")
    result = cli("sim", "-c", "print('ran')", option, tmp_path / "mine.png")
    assert (result.returncode, result.stdout, (tmp_path / "mine.png").read_text()) == (1, "", "mine")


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
