"""--for, --press, --volts and --setup."""

import pytest

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.sim.options import Run, read_press, read_time, read_voltage

BUTTON = "import machine, time; machine.Pin(14, 0).irq(lambda pin: print(time.ticks_ms(), pin.value()))"


@pytest.mark.parametrize("text, ns", [("250ms", 25e7), ("1.5s", 15e8), (".5 S", 5e8), ("2min", 12e10), ("1h", 36e11)])
def test_times(text, ns):
    assert read_time("--for", text) == ns


@pytest.mark.parametrize(
    "read, text, words",
    [
        (read_press, "14", "a pin and a time"),
        (read_press, "14@1", "Give it a unit"),
        (read_press, "14@-1s", "not a time"),
        (read_press, "14@" + "9" * 400 + "h", "over a year"),
        (read_press, "14@2s", "not before the end"),
        (read_press, "99@1s", "no pin 99"),
        (read_press, "2@1s", "lcd's cs"),
        (read_voltage, "26=high", "a pin and its volts"),
        (read_voltage, "4=1", "the bus's sda"),
    ],
)
def test_a_bad_option_is_refused(read, text, words):
    with pytest.raises(ToolError, match=words):
        read(text, Run(checked_board("pico"), for_ns=2 * 10**9))


def test_presses_last_100_ms_may_overlap_and_outlive_the_program(cli):
    result = cli("sim", "-c", BUTTON, "--press", "14@1.5s", "--press", "14@1550ms", "--press", "14@1s")
    assert (result.returncode, result.stdout) == (0, "1000 0\n1100 1\n1500 0\n1650 1\n")


def test_for_runs_an_effect_on_after_the_last_line(cli):
    result = cli("sim", "-c", "lcd.fade(1, 100)", "--for", "1h")
    assert (result.returncode, result.stdout[-15:], result.stderr.splitlines()[1:]) == (0, "231.26 mA peak\n", [])


def test_for_does_not_hide_an_error(cli):
    result = cli("sim", "-c", BUTTON.replace("pin.value()", "1 / 0"), "--press", "14@1s", "--for", "2s")
    assert result.returncode == 1 and "ZeroDivisionError" in result.stderr


def test_volts_and_a_setup_file(cli, tmp_path):
    (tmp_path / "setup.py").write_text("bench.set_voltage(27, lambda: bench['panel'].vref() / 2)", "utf-16")
    code = "import machine, time\nfor _ in 1, 2:\n time.sleep(1)\n"
    code += " print([round(machine.ADC(pin).read_u16() * 3.3 / 65535, 1) for pin in (26, 27)])"
    result = cli("sim", "-c", code, "--volts", "26=1.2", "--volts", "26=3V@1.5s", "--setup", tmp_path / "setup.py")
    assert result.stdout == "[1.2, 2.1]\n[3.0, 2.1]\n"


def test_a_setup_file_that_fails_runs_nothing(cli, tmp_path):
    (tmp_path / "setup.py").write_text("bench.add_device('sensor', 0x38)")
    result = cli("sim", "-c", "print('ran')", "--setup", tmp_path / "setup.py")
    assert (result.returncode, result.stdout) == (1, "") and "rgb is at 0x38" in result.stderr
