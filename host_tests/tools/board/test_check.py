"""`onsemi-led check`: reading a board file, and each entry's own faults."""

import ast
import re
from pathlib import Path

import pytest
from board_texts import C3, ESP32, PICO, board_text, check_text, local, plus

from onsemi_led_tools.board.check import check
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.files import BOARDS


def test_it_prints_the_wiring_and_the_ranges(cli):
    result = cli("check", "pico")
    assert (result.returncode, result.stderr) == (0, "")
    for words in (
        "sda 4, scl 5",
        "cs 2, clk 3",
        "0.03226 to 30 mA",
        "46.25 to 231.3 mA peak",
        "1 to 25 mA",
        "95 % duty",
    ):
        assert words in result.stdout


@pytest.mark.parametrize(
    "text, message",
    [
        (
            PICO.replace('"pwm": 8', '"pwm": 3'),
            "panel: pwm: pin 3 is used twice, also as clk of lcd. Use one of 0, 1, 6",
        ),
        (PICO.replace('"cs": 2', '"cs": 4'), "lcd: cs: pin 4 is used twice, also as sda of I2C"),
        (PICO.replace('"cs": 2', '"cs": 30'), "lcd: cs: the rp2040 has no pin 30"),
        (PICO.replace('"cs": 2', '"cs": "2"'), 'lcd: cs: "2" is in quotes, which makes it text. Write 2.'),
        (PICO.replace('"cs": 2, ', ""), "lcd: the pin 'cs' is missing"),
        (ESP32.replace('"cs": 25', '"cs": 34'), "lcd: cs: pin 34 is input-only"),
        (ESP32.replace('"cs": 25', '"cs": 6'), "lcd: cs: pin 6 is taken by the flash"),
        (PICO.replace('"sda": 4', '"sda": 6'), "I2C: pin 6 cannot be sda of bus 0. Use one of 0, 4, 12"),
        (PICO.replace('"sda": 4, "scl": 5', '"sda": 5, "scl": 4'), "I2C: pin 5 cannot be sda of bus 0. Swap"),
        (C3.replace('"id": 0', '"id": 1'), "I2C: the esp32c3 has no bus 1"),
        (PICO.replace("400_000", "1_000_000"), "I2C: freq"),
        (re.sub("I2C = .*", "", PICO), "rgb: the NCP5623B needs a bus"),
        (plus(PICO, local(6), local(22)), "more1: pin 22 shares its PWM channel with pin 6 of more0"),
        (plus(PICO, local(6), local(7, freq=300)), "more1: pin 7 shares its PWM slice with pin 6 of more0"),
        (plus(C3, *(local(pin, freq=pin * 50) for pin in (6, 7, 20, 21))), "more3: the esp32c3 makes only 4 PWM"),
        (plus(PICO, {"chip": "NCP5623C"}), "more0: address 0x39 is also that of duo"),
        (PICO.replace("48_000", "48"), "rgb: r_set must be a number from 30000 to 200000"),
        (PICO.replace("r_set", "rset"), "rgb: unknown key 'rset'. Did you mean 'r_set'?"),
        (PICO.replace("NCP5623B", "NCP5623"), "Did you mean 'NCP5623B'?"),
        (PICO.replace('"sda": 4, "scl": 5', '"sda": 6, "scl": 7'), 'belong to bus 1. Set "id": 1'),
        (PICO.replace("NCP5608", "NCP5680"), "duo: unknown chip 'NCP5680'. Did you mean 'NCP5608'?"),
        (PICO.replace('"stby": 9', '"stby": 9, "vref": 26'), "panel: vref is a function"),
        (PICO.replace('"rgb"', '"my light"'), "my light: a light's name becomes a Python variable"),
        (PICO.replace('"rgb"', '"off"'), "off: the firmware uses this name"),
        (PICO.replace('"duo"', '"rgb"'), "line 6: 'rgb' is there twice"),
        (PICO.replace("rp2040", "stm32"), "MCU: 'stm32' is not supported"),
        (PICO.replace("LIGHTS", "LIGHT"), "line 4: unknown name LIGHT. Did you mean 'LIGHTS'?"),
        (
            PICO.replace("48_000", "48k"),
            "line 5: r_set: 48k has a unit or prefix. Write a plain number in ohms: 48_000",
        ),
        (PICO.replace("48_000", "48,000"), "write numbers as 48_000"),
        (PICO.replace("48_000", "48 * 1000"), "line 5: a board file is data only"),
        ("", "MCU is missing"),
        ('MCU = "esp32"', "LIGHTS must name at least one"),
        ("MCU = " + "[" * 5000, "line 1"),
        ("MCU = " + "-" * 60_000 + "1", "board"),
        (b"\x89PNG\r\n\x1a\n\0\0", "board.py"),
        (PICO + "#" * 65_536, "over 64 KiB"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 90 else "",
)
def test_it_refuses_and_names_the_entry(text, message):
    with pytest.raises(ToolError, match=re.escape(message)):
        check_text(text)


def test_one_slice_at_one_frequency_is_fine():
    assert len(check_text(plus(PICO, local(6), local(7)))[0].lights) == 6


def test_warnings():
    assert check("esp32")[1].warnings == []
    assert "scl: 5 is a strapping pin" in check("rak11200")[1].warnings[0]
    assert "level shifter" in check_text(plus(PICO, local(6, v_bat=5)))[1].warnings[0]


@pytest.mark.parametrize("command", [["check"], ["sim", "-c", "pass", "--board"]])
def test_a_board_file_is_never_run(cli, tmp_path, command):
    (tmp_path / "board.py").write_text(PICO + "open('ran', 'w')\n")
    result = cli(*command, "board.py", cwd=tmp_path)
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and "data only" in result.stderr
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1251", "cp932"])
def test_a_file_as_any_editor_saves_it(encoding):
    text = "# “30° C”\n" + PICO.replace("NCP5623B", "ncp5623b").replace("rp2040", "RP2040")
    board, _ = check_text(text.replace("\n", "\r\n").encode(encoding))
    assert (board.mcu, board.lights) == ("rp2040", check("pico")[0].lights)


@pytest.mark.parametrize(
    "name, message", [("pcio", "Did you mean 'pico'"), ("none.py", "cannot read"), ("/dev", "cannot")]
)
def test_a_board_that_is_not_there(name, message):
    with pytest.raises(ToolError, match=message):
        check(name)


def test_the_manuals_board_files_pass():
    page = (BOARDS.parent / "docs/boards.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert [check_text(example)[1].warnings for example in examples] == [[], []]


@pytest.mark.parametrize("path", sorted(Path(__file__).with_name("released").glob("*.py")), ids=lambda path: path.stem)
def test_a_file_that_the_first_release_took_opens_unchanged(path):
    written = {line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(path.read_text()).body}
    board, _ = check(str(path))
    assert board.mcu == written["MCU"].lower().replace("-", "")
    assert board.i2c == (written.get("I2C") and {"id": 0, "freq": 400_000} | written["I2C"])
    assert board.lights == {
        name: entry | {"chip": entry["chip"].upper().replace("LOCAL", "Local")}
        for name, entry in written["LIGHTS"].items()
    }


@pytest.mark.parametrize(
    "entry, codes",
    [
        ({"chip": "NCP5008", "cs": 2, "clk": 3}, "step 7"),
        ({"chip": "NCP5008", "cs": 2, "clk": 3, "v_bat": 3.6, "v_load": 10.5, "max_ma": 22}, "step 4"),  # 4.23 mA x 5
        ({"chip": "NCP5008Local", "cs": 2}, None),
        ({"chip": "NCP5608"}, "backlight 30; flash 25, or 100 for 500 ms, but only 95 beside backlight 30"),
        ({"chip": "NCP5608", "r_flash": 12_000, "max_ma": 20}, "backlight 20; flash 50, or 127 for 500 ms"),
        # At 48 kohm a count is 30 / 31 mA at step 30, so 75 mA is 77 of them. At step 1 it is 1 / 31 mA.
        ({"chip": "NCP5623B"}, "step 29 with any PWMs, or step 30 with PWMs up to 31 that add up to 77 at most"),
        ({"chip": "NCP5623B", "max_ma": 0.5}, "step 1 with PWMs up to 15 that add up to 45 at most"),
        ({"chip": "NCP5623B", "r_set": 30_000}, "step 29 with any PWMs"),
        ({"chip": "NCS29001", "pwm": 8, "stby": 9, "max_duty": 1.0}, "duty_u16 62259"),
        ({"chip": "NCS29001", "pwm": 8, "stby": 9, "r_sense": 8, "max_ma": 50}, "duty_u16 32768"),
    ],
)
def test_the_highest_codes_for_a_bare_driver(entry, codes):
    _, found = check_text(board_text("rp2040", {"id": 0, "sda": 4, "scl": 5}, led=entry))
    assert found.lights["led"].codes == codes
