"""A board with nobody near it: resets at bad moments, broken updates, and chips that come late."""

import sys
from contextlib import suppress

import machine
import pytest
from boards_under_test import PICO, TWO_BUSES

from onsemi_led import NCP5623B, suspend
from onsemi_led_sim import Bench, Reset
from onsemi_led_tools.board.check import checked_board


def frames_on(bench):
    frames = []
    bench.circuit.frame_watchers.append(lambda _, header, data, *__: frames.append((header >> 1, data)))
    return frames


def break_package(monkeypatch, tmp_path, package, source):
    for name in [name for name in sys.modules if name.split(".")[0] in (package, "onsemi_repl")]:
        monkeypatch.delitem(sys.modules, name)
    (tmp_path / f"{package}.py").write_text(source)


@pytest.mark.parametrize("typed", ["NCP5608", " ncp5608"])
def test_a_flash_is_put_out_before_anything_else_is_sent(two_buses, boot, typed):
    two_buses["duo"].flash, two_buses["duo"].backlight = 100, 20
    frames = frames_on(two_buses)
    boot(TWO_BUSES.replace("NCP5608", typed))
    assert frames[:2] == [(0x39, b"\x02\x00"), (0x39, b"\x01\x00")] and two_buses["duo"].standby
    assert two_buses["rgb"].frames == [b"\x00"]  # the NCP5623C has the same address, on the other bus


def test_each_flash_is_put_out_though_the_drivers_are_broken_and_a_chip_is_dead(boot, monkeypatch, tmp_path):
    lights = {"dead": {"chip": "NCP5608", "address": 0x3A}, "moved": {"chip": "NCP5608", "address": 0x3B}}
    with Bench(lights) as bench:
        bench["dead"].connected, bench["moved"].flash = False, 100
        break_package(monkeypatch, tmp_path, "onsemi_led", "raise MemoryError")
        boot(f"I2C = {{'sda': 4, 'scl': 5}}; LIGHTS = {{'wrong': 7, **{lights}}}")
        assert bench["moved"].standby


@pytest.mark.parametrize("name, bank", [("pico", "backlight"), ("esp32", "backlight"), ("esp32c3", "flash")])
def test_a_light_that_was_kept_through_deep_sleep_stays_lit_until_the_lights_are_built(boot, monkeypatch, name, bank):
    board = checked_board(name)
    with Bench(board.lights, mcu=board.mcu) as bench:
        light = getattr(boot(board.text)["duo"], bank)
        light.on()
        suspend(light)
        with suppress(Reset):
            machine.deepsleep(1000)
        monkeypatch.setattr(sys.modules["onsemi_repl.lights"].Lights, "retry", lambda _: [])
        boot(board.text)
        assert bench["duo"].lit


def test_an_esp32s_watchdog_has_the_backlight_put_out_early_too(boot, monkeypatch):
    board = checked_board("esp32")
    with Bench(board.lights, mcu=board.mcu) as bench:
        boot(board.text)["duo"].backlight.on()
        with pytest.raises(Reset):
            machine.WDT(timeout=1000)
            bench.advance(2000)
        monkeypatch.setattr(sys.modules["onsemi_repl.lights"].Lights, "retry", lambda _: [])
        boot(board.text)
        assert machine.reset_cause() == machine.WDT_RESET and bench["duo"].standby


@pytest.mark.parametrize("name", ["open", "print", "start", "sys"])
def test_a_light_may_have_a_name_that_boot_py_uses(led_bench, boot, tmp_path, capsys, name):
    assert isinstance(boot(PICO.replace('"rgb"', f'"{name}"'))[name], NCP5623B) and not capsys.readouterr().out
    (tmp_path / "main.py").unlink()
    assert isinstance(boot(None)[name], NCP5623B) and "type commands()" in capsys.readouterr().out


class HeldSda:
    """A chip that holds SDA low for some more clocks, and then waits for a STOP."""

    def __init__(self, bench, sda, scl, clocks):
        self.bench, self.clocks, self.seen = bench, clocks, 0
        self.sda, self.scl = bench.circuit.wire(sda).pull_up(), bench.circuit.wire(scl).pull_up()
        self.answer(False)
        self.sda.drive(0)
        self.scl.listeners.append(self.on_clock)
        self.sda.listeners.append(lambda: self.sda.duty and self.scl.duty and self.answer(True))

    def answer(self, connected):
        self.bench["rgb"].connected = self.bench["duo"].connected = connected

    def on_clock(self):
        self.seen += not self.scl.duty
        if self.seen == self.clocks:
            self.sda.outside = None
        elif self.seen < self.clocks:
            self.sda.set(0)


@pytest.mark.parametrize("clocks", [1, 5, 9])
@pytest.mark.parametrize("name", ["pico", "esp32"])
def test_a_held_sda_is_freed_with_as_many_clocks_as_it_takes_and_a_stop(boot, capsys, name, clocks):
    board = checked_board(name)
    with Bench(board.lights, mcu=board.mcu) as bench:
        bench["duo"].flash = 100
        chip = HeldSda(bench, board.i2c["sda"], board.i2c["scl"], clocks)
        assert {"rgb", "duo"} <= set(boot(board.text)) and chip.seen == clocks and bench["duo"].standby


def test_a_shorted_sda_gets_nine_clocks_and_a_free_one_none(led_bench, boot):
    clocks = []
    led_bench.circuit.wire(5).pull_up().listeners.append(lambda: clocks.append(1))
    boot()
    assert not clocks
    chip = HeldSda(led_bench, 4, 5, clocks=1000)
    assert "lcd" in boot() and chip.seen == 9


@pytest.mark.parametrize("package", ["onsemi_led", "onsemi_repl"])
@pytest.mark.parametrize(
    "source, cause",
    [("", "Error"), ("def half(", "SyntaxError"), ("import gone", "gone"), ("raise SystemExit", "SystemExit")],
)
def test_a_broken_package_is_reported_and_boot_ends_well(
    led_bench, boot, monkeypatch, tmp_path, capsys, package, source, cause
):
    break_package(monkeypatch, tmp_path, package, source)
    assert "rgb" not in boot()
    printed = capsys.readouterr().out
    assert "could not set up the lights" in printed and cause in printed


def test_ctrl_c_still_ends_a_boot(led_bench, boot, monkeypatch, tmp_path):
    break_package(monkeypatch, tmp_path, "onsemi_led", "raise KeyboardInterrupt")
    with pytest.raises(KeyboardInterrupt):
        boot()


def test_retry_builds_what_is_missing_and_leaves_the_rest(led_bench, boot, capsys):
    rgb, duo = led_bench["rgb"], led_bench["duo"]
    rgb.connected = duo.connected = False
    names = boot(PICO.replace('"r_ref"', '"rref"'))
    assert ["retry()" in line for line in capsys.readouterr().out.splitlines() if ": " in line][:3] == [
        True,
        False,
        True,
    ]
    panel = names["panel"]
    panel.pulse()
    assert names["retry"]() == names["retry"]() == ["duo", "lcd", "rgb"]
    rgb.connected = True
    assert names["retry"]() == ["duo", "lcd"]
    names["rgb"].blink()
    duo.connected = True
    assert names["retry"]() == ["lcd"] and not capsys.readouterr().out
    assert names["panel"] is panel and panel.busy and names["rgb"].busy
    names["duo"].flash.on()
    names["status"]()
    assert duo.lit and "did not answer" not in capsys.readouterr().out


def test_retry_leaves_a_light_that_the_program_built_or_closed(led_bench, boot):
    led_bench["rgb"].connected = False
    names = boot()
    led_bench["rgb"].connected = True
    own = names["rgb"] = NCP5623B(names["i2c"], max_ma=5)
    own.on()
    names["lcd"].deinit()
    del names["panel"]
    assert names["retry"]() == [] and names["rgb"] is own and led_bench["rgb"].lit
    assert "closed" in repr(names["lcd"]) and "panel" not in names


def test_the_users_own_retry_keeps_its_name(led_bench, boot, capsys):
    assert isinstance(boot(PICO.replace('"rgb"', '"retry"'))["retry"], NCP5623B)
    led_bench["rgb"].connected = False
    assert "retry" not in boot(PICO.replace('"rgb"', '"retry"'))
    assert boot(retry=print)["retry"] is print and "retry()" not in capsys.readouterr().out


@pytest.mark.parametrize("wrong", ["", ', "r_flash": 6'], ids=["", "with a wrong entry"])
def test_off_reaches_the_chips_that_missed_the_boot(led_bench, boot, capsys, wrong):
    rgb, duo = led_bench["rgb"], led_bench["duo"]
    names = boot()
    names["rgb"].on()
    led_bench.soft_reset()
    duo.flash, duo.backlight = 100, 20
    rgb.connected = duo.connected = False
    names = boot(PICO.replace('"NCP5608"', '"NCP5608"' + wrong))
    capsys.readouterr()
    names["off"]()
    assert rgb.lit and duo.lit and capsys.readouterr().out == "duo: the NCP5608 did not answer. Its flash may be lit\n"
    rgb.connected = duo.connected = True
    led_bench.fail_i2c("short", after=1)
    names["off"]()
    assert "may be lit" in capsys.readouterr().out
    names["off"]()
    assert rgb.standby and duo.standby and not capsys.readouterr().out


def test_off_finds_a_missing_chips_own_bus_and_address(boot):
    lights = {"rgb": {"chip": "NCP5623C"}, "duo": {"chip": "NCP5608", "bus": 1, "address": 0x3A}}
    buses = [{"id": 0, "sda": 4, "scl": 5}, {"id": 1, "sda": 6, "scl": 7}]
    with Bench(lights, i2c=buses) as bench:
        bench["duo"].flash, bench["duo"].connected, bench["rgb"].connected = 100, False, False
        names = boot(f"I2C = {buses}; LIGHTS = {{'wrong': 7, 'lost': {{'chip': 'NCP5608', 'bus': 2}}, **{lights}}}")
        bench["duo"].connected = bench["rgb"].connected = True
        names["off"]()
        assert bench["duo"].standby and bench["rgb"].frames == [b"\x00"]


def test_boot_says_that_the_flash_of_a_silent_ncp5608_may_be_lit(led_bench, boot, capsys):
    led_bench["rgb"].connected = led_bench["duo"].connected = False
    boot()
    duo, rgb = capsys.readouterr().out.splitlines()
    assert duo == "duo: NCP5608 at 0x39 did not answer. Its flash may be lit. Once it answers, call retry()"
    assert "flash" not in rgb
