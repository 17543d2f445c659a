"""boot.py and the REPL commands, also with board files that `onsemi-led check` would refuse."""

import _thread
import re

import machine
import pytest
from boards_under_test import PICO, TWO_BUSES

from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import checked_board
from rigs import members

ALL = {"rgb", "duo", "lcd", "panel"}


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


def test_names_may_be_in_lower_case(led_bench, boot):
    names = boot(PICO.replace('"NCP5623B"', '"ncp5623b", "order": "bgr"'))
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


def test_off_sends_even_if_the_lights_seem_to_be_off(led_bench, boot):
    names = boot()
    led_bench["lcd"].step, led_bench["duo"].flash = 3, 20
    names["i2c"].writeto(0x38, b"\x21")
    names["off"]()
    assert all(led_bench[name].standby for name in ALL)


def test_status_tells_of_an_effect_that_a_fault_ended(led_bench, boot, capsys):
    names = boot()
    names["rgb"].pulse()
    led_bench["rgb"].connected = False
    led_bench.advance(1000)
    names["status"]()
    assert "fault: NCP5623B at 0x38 did not answer" in capsys.readouterr().out


def test_several_buses_and_a_shared_clock(two_buses, boot, capsys):
    names = boot(TWO_BUSES)
    names["rgb"].color, names["duo"].flash.step, names["left"].step, names["right"].step = "red", 9, 2, 5
    assert (two_buses["rgb"].pwm, two_buses["duo"].flash) == ([31, 0, 0], 9)
    assert (two_buses["left"].step, two_buses["right"].step) == (2, 5)
    names["scan"]()
    assert [line[:6] for line in capsys.readouterr().out.splitlines()] == ["Bus 1:", "0x39  ", "Bus 0:", "0x39  "]
    assert repr(names["i2c"]).startswith("I2C(1")
    two_buses.soft_reset()
    boot(TWO_BUSES)
    assert not any(model.lit for model in two_buses.models.values())


@pytest.mark.parametrize(
    "old, new, words",
    [
        ('"bus": 0', '"bus": 2', "duo: the NCP5608 needs a working I2C entry with id 2"),
        ('"sda": 4', '"sda": 3', "I2C 0: bad SDA pin"),
        ('"id": 0', '"id": 1', "I2C 1: this id is there twice"),
    ],
)
def test_a_wrong_bus_costs_only_its_own_lights(two_buses, boot, capsys, old, new, words):
    names = boot(TWO_BUSES.replace(old, new))
    assert words in capsys.readouterr().out and "rgb" in names and "duo" not in names


@pytest.mark.parametrize("name", ["pico", "pico_local"])
def test_commands_lists_every_member_of_the_boards_lights_on_one_screen(boot, capsys, name):
    board = checked_board(name)
    with Bench(board.lights):
        names = boot(board.text)
        names["commands"]()
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 23 and max(map(len, lines)) <= 80
    lights = [getattr(names[light], bank, names[light]) for light in board.lights for bank in ("backlight", "flash")]
    assert {member for light in lights for member in members(light)} == set(
        re.findall(r"(?:^| )\.([a-z_]+)", "\n".join(lines))
    )


def test_the_demo_names_each_chip_lights_each_led_and_ends_dark(led_bench, boot, capsys):
    lit = set()
    led_bench.circuit.led_watchers.append(lambda model: model.lit and lit.add(model.name))
    boot()["demo"]()
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "On this board: duo (NCP5608), lcd (NCP5008), panel (NCS29001), rgb (NCP5623B)."
    heads = [after.split(":")[0] for line, after in zip(lines, lines[1:-1], strict=False) if not line]
    assert heads == ["duo.backlight, NCP5608", "duo.flash, NCP5608", "lcd, NCP5008", "panel, NCS29001", "rgb, NCP5623B"]
    assert "commands()" in lines[-1] and len(lines) <= 24
    assert lit == ALL and all(led_bench[name].standby for name in ALL)


def test_the_demo_sets_a_dac_once_its_light_is_built_and_says_so_until_then(boot, capsys):
    board = checked_board("pico_local")
    with Bench(board.lights) as bench:
        names, keys, currents = boot(board.text), bench["keys"], []
        names["demo"]()
        assert capsys.readouterr().out.count("only after keys = NCP5008Dac(...)") == 1

        names["set_dac"] = lambda value: setattr(keys, "iref_volts", value / 65535 * 3.3)
        exec("from onsemi_led import NCP5008Dac; keys = NCP5008Dac(6, set_dac)", names)
        bench.circuit.led_watchers.append(lambda _: keys.lit and currents.append((keys.duty, keys.peak_ma)))
        names["demo"]()
        printed = capsys.readouterr().out
        assert "keys, NCP5008Dac" in printed and "only after" not in printed and keys.standby
        assert min(currents) == pytest.approx((1, 2.5 * 0.746), rel=0.02)
        assert max(currents) == pytest.approx((1, 1.24 / 30 * 746), rel=0.02)


def test_boot_releases_a_held_pad_even_if_its_light_cannot_be_built(boot):
    with Bench({"keys": {"chip": "NCP5008Local", "cs": 4}}, mcu="esp32c3") as bench:
        machine.Pin(4, machine.Pin.OUT, value=0, hold=True)
        assert "keys" not in boot('LIGHTS = {"keys": {"chip": "NCP5008Local", "cs": 4, "freq": 0}}')
        assert not bench["keys"].lit


@pytest.mark.parametrize("mcu, chosen, size", [("esp32c3", 0, 12_288), ("esp32c3", 20_000, 20_000), ("rp2040", 0, 0)])
def test_boot_gives_an_esp32s_threads_the_stack_that_effects_need(boot, mcu, chosen, size):
    with Bench(mcu=mcu):
        _thread.stack_size(chosen)
        boot("LIGHTS = {}")
        assert _thread.stack_size() == size


def test_an_error_that_has_only_a_number_is_named(led_bench, boot, capsys, monkeypatch):
    def no_timer_left(*_):
        raise OSError(12)

    names = boot()
    monkeypatch.setattr(machine.Timer, "init", lambda *_, **__: no_timer_left())
    names["demo"]()
    assert "rgb: OSError: 12" in capsys.readouterr().out  # MicroPython's str() makes that [Errno 12] ENOMEM


def test_without_a_main_py_boot_points_to_commands(led_bench, boot, capsys, tmp_path):
    (tmp_path / "main.py").unlink()
    boot()
    assert "type commands()" in capsys.readouterr().out


def test_help_lists_a_lights_members_and_passes_on_the_rest(led_bench, boot, capsys):
    names = boot()
    names["help"](names["rgb"])
    printed = capsys.readouterr().out
    assert ".fade_color(" in printed and ".pulse(" in printed and ".strobe" not in printed and "docs/api.md" in printed
    names["help"](names["duo"].flash)
    assert ".strobe" in capsys.readouterr().out
    names["help"](len)
    assert "number of items" in capsys.readouterr().out
