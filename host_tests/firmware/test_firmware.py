"""boot.py and the REPL commands, also with board files that `onsemi-led check` would refuse."""

from pathlib import Path

import pytest

from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import checked_board

FIRMWARE = Path(__file__).parents[2] / "firmware"
PICO = checked_board("pico").text
ALL = {"rgb", "duo", "lcd", "panel"}


@pytest.fixture
def boot(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(FIRMWARE)
    monkeypatch.syspath_prepend(tmp_path)

    def run(board=PICO):
        if board is not None:
            (tmp_path / "led_board.py").write_bytes(board if isinstance(board, bytes) else board.encode())
        namespace = {}
        exec((FIRMWARE / "boot.py").read_text(), namespace)
        return namespace

    return run


def test_boot_is_silent_and_makes_the_globals(led_bench, boot, capsys):
    names = boot()
    assert ALL | {"status", "scan", "demo", "off", "commands", "i2c"} <= set(names)
    assert capsys.readouterr().out == ""
    names["commands"]()
    assert "duo.backlight, duo.flash, lcd, panel, rgb" in capsys.readouterr().out


@pytest.mark.parametrize(
    "old, new, lost, words",
    [
        ("48_000", "48", {"rgb"}, "rgb: r_set must be"),
        ('"NCP5608"', '"NCP5680"', {"duo"}, "duo: chip must be one of"),
        ('"cs": 2', '"cs": 99', {"lcd"}, "lcd: cs must be"),
        ('"r_ref"', '"rref"', {"lcd"}, "rref"),
        ('{"chip": "NCP5608"}', '"NCP5608"', {"duo"}, "duo: an entry must be a dict"),
        ('"duo"', '"off"', {"duo"}, "off: give this light another name"),
        ('"sda": 4', '"sda": 6', {"rgb", "duo"}, "I2C: bad SDA pin"),
        ('"sda": 4, ', "", {"rgb", "duo"}, "I2C: 'sda' is missing"),
        ("LIGHTS = {", "LIGHTS = {{", ALL, "led_board.py: "),
    ],
)
def test_a_wrong_entry_costs_one_line_and_the_rest_come_up(led_bench, boot, capsys, old, new, lost, words):
    names = boot(PICO.replace(old, new))
    printed = capsys.readouterr().out
    assert ALL - set(names) == lost and words in printed
    assert len(printed.splitlines()) == (3 if "I2C" in words else 1)
    names["status"]()
    assert words.split(": ")[-1] in capsys.readouterr().out


def test_an_absent_chip_or_board_file_costs_one_line(led_bench, boot, capsys):
    assert "status" in boot(None)
    led_bench["rgb"].connected = False
    assert ALL - set(boot()) == {"rgb"}
    assert [line.split(":")[0] for line in capsys.readouterr().out.splitlines()] == ["led_board.py", "rgb"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_board_file_as_any_editor_saves_it(led_bench, boot, encoding):
    text = "# 22 µH, “warm” white\n" + PICO.replace('"NCP5623B"', '"ncp5623b", "order": "bgr"')
    names = boot(text.replace("\n", "\r\n").encode(encoding))
    names["rgb"].color = "red"
    assert ALL <= set(names) and led_bench["rgb"].pwm == [0, 0, 31]


@pytest.mark.parametrize("name", ["pico", "pico_local", "esp32", "esp32c3"])
@pytest.mark.parametrize("broken", [False, True], ids=["", "with wrong entries"])
def test_after_a_soft_reset_boot_darkens_everything(boot, name, broken):
    board = checked_board(name)
    with Bench(board.lights, mcu=board.mcu) as bench:
        names = boot(board.text)
        for light in board.lights:
            getattr(names[light], "backlight", names[light]).pulse()
        bench.advance(700)
        assert all(bench[light].lit for light in board.lights)
        bench.soft_reset()
        boot(board.text.replace('"cs"', '"x": 0, "cs"').replace('"pwm"', '"x": 0, "pwm"') if broken else board.text)
        assert all(bench[light].standby for light in board.lights)


def test_off_and_demo_go_on_past_a_dead_chip(led_bench, boot, capsys):
    names = boot()
    names["duo"].flash.on()
    names["rgb"].on()
    led_bench["duo"].connected = False
    names["off"]()
    assert led_bench["rgb"].standby and capsys.readouterr().out == "NCP5608 at 0x39 did not answer\n"
    names["demo"]()
    assert "rgb.cycle" in capsys.readouterr().out and led_bench["panel"].starts


def test_the_commands_follow_a_light_that_was_built_again(led_bench, boot, capsys):
    names = boot()
    names["rgb"] = type(names["rgb"])(names["i2c"])
    names["rgb"].color = "red"
    type(names["lcd"])(2, 3).on()
    names["status"]()
    assert "#ff0000" in capsys.readouterr().out
    names["off"]()
    assert led_bench["rgb"].standby and led_bench["lcd"].standby and capsys.readouterr().out == ""


def test_scan(led_bench, boot, capsys):
    scan = boot()["scan"]
    scan()
    assert [line[:13] for line in capsys.readouterr().out.splitlines()] == ["0x38  NCP5623", "0x39  NCP5608"]
    led_bench["rgb"].connected = led_bench["duo"].connected = False
    scan()
    assert "Nothing answers" in capsys.readouterr().out
    led_bench.circuit.sda_stuck_low = True
    scan()
    assert "stuck low" in capsys.readouterr().out
