"""--vcd and --plot."""

import re
import shutil
import subprocess

import pytest
from pytest import approx
from vcd.reader import TokenKind, tokenize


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


def test_each_bus_has_its_signals(cli, tmp_path):
    (tmp_path / "board.py").write_text("""
MCU = "rp2040"
I2C = [{"id": 0, "sda": 4, "scl": 5}, {"id": 1, "sda": 6, "scl": 7}]
LIGHTS = {"rgb": {"chip": "NCP5623C"}, "duo": {"chip": "NCP5608", "bus": 1}}
""")
    code = "import machine, time; time.sleep(1); machine.I2C(1, sda=6, scl=7).writeto(0x39, b'\\1\\5')"
    result = cli("sim", "--board", tmp_path / "board.py", "-c", code, "--vcd", tmp_path / "run.vcd")
    signals = read_vcd(tmp_path / "run.vcd")
    clocks = [sum(level for at, level in signals[name] if at > 1) for name in ("SCL", "SCL1")]
    assert clocks == [0, 3 * 9 + 1] and result.stdout.endswith("duo backlight: 5.00 mA\n")
