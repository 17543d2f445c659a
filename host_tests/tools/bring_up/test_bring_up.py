"""The printed lines of a bring-up are typed at a simulated board, and each reading is taken from the chip models."""

import re
import sys

import pytest
from printed_steps import Terminal, printed, steps_in
from probes import Probes, confirm_wires, figures

from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.files import FIRMWARE, shipped_boards

BUSES = [{"id": 1, "sda": 6, "scl": 7}, {"id": 0, "sda": 4, "scl": 5}]
RGB, DUO = {"chip": "NCP5623B"}, {"chip": "NCP5608"}
LCD, KEYS = {"chip": "NCP5009", "cs": 2, "clk": 3}, {"chip": "NCP5008Local", "cs": 10}
PANEL = {"chip": "NCS29001", "pwm": 8, "stby": 9}
VOLTS = {"v_bat": 4.2, "v_load": 6.4}
# For the parts that a board file leaves out. This string takes the most current that any can.
UNSTATED = {"NCP500": {"v_bat": 3.6, "v_load": 3.6}, "NCS290": {"r_sense": 5.6}}

OWN_BOARDS = {
    "other parts": {
        "panel": PANEL | {"r_sense": 2.2, "v_fbp": 1.5, "max_duty": 1.0, "freq": 300},
        "rgb": {"chip": "NCP5623C", "r_set": 62_000, "order": "gbr", "enable": 12, "balance": (1, 0.5, 0.7)},
        "duo": DUO | {"bus": 0, "r_backlight": 12_000, "r_flash": 8_200, "backlight_leds": 3},
        "lcd": LCD | VOLTS | {"r_ref": 56_000, "efficiency": 0.7},
        "keys": KEYS | VOLTS | {"r_ref": 100_000, "freq": 1000},
    },
    "smallest resistors": {
        "rgb": RGB | {"r_set": 30_000, "max_total_ma": 55},
        "duo": DUO | {"torch_ma": 100},
        "lcd": LCD | {"r_ref": 19_100, "efficiency": 1},
        "known": LCD | VOLTS | {"cs": 11, "r_ref": 19_100},
        "keys": KEYS | {"r_ref": 19_100, "v_bat": 3.6, "freq": 5000},
        "panel": PANEL | {"r_sense": 0.1},
    },
    "largest resistors": {
        "rgb": RGB | {"r_set": 200_000},
        "duo": DUO | {"r_backlight": 600_000, "r_flash": 600_000},
        "lcd": LCD | VOLTS | {"r_ref": 496_000},
        "keys": KEYS | VOLTS | {"r_ref": 496_000, "freq": 50},
        "panel": PANEL | {"r_sense": 1000},
    },
    "modest limits": {
        "rgb": RGB | {"max_ma": 7, "max_total_ma": 12},
        "duo": DUO | {"max_ma": 12.5, "torch_ma": 40, "flash_ma": 30},
        "lcd": LCD | VOLTS | {"max_ma": 35},
        "keys": KEYS | VOLTS | {"max_ma": 5},
        "panel": PANEL | {"r_sense": 4, "max_ma": 77},
    },
    "lowest limits": {
        "rgb": RGB | {"max_ma": 0.033},
        "total": RGB | {"bus": 0, "max_total_ma": 0.1},
        "duo": DUO | {"max_ma": 1, "torch_ma": 1, "flash_ma": 2, "max_strobe_ms": 1.5},
        "lcd": LCD | VOLTS | {"max_ma": 16.2},
        "keys": KEYS | VOLTS | {"max_ma": 0.245},
        "panel": PANEL | {"r_sense": 4, "max_ma": 6.04},
        "tv": PANEL | {"pwm": 14, "stby": 15, "max_duty": 0.035, "v_fbp": 0.556},
    },
}


@pytest.fixture
def write_board(tmp_path):
    def write(**lights):
        path = tmp_path / "led_board.py"
        path.write_text(f"MCU = 'rp2040'\nI2C = {BUSES!r}\nLIGHTS = {lights!r}\n")
        return path

    return write


@pytest.fixture
def text_of(write_board):
    return lambda **lights: " ".join(printed(write_board(**lights)).split())


@pytest.fixture
def boot(monkeypatch):
    """Builds the lights as boot.py does, and returns the REPL's globals."""
    monkeypatch.syspath_prepend(FIRMWARE)

    def run(board):
        from onsemi_repl.building import build_buses, build_lights
        from onsemi_repl.commands import Commands

        values, problems = {"I2C": board.i2c, "LIGHTS": board.lights}, {}
        buses = build_buses(values, problems)
        lights = build_lights(values, buses, problems)
        assert not problems
        return lights | {"scan": Commands({}, buses, lights, problems).scan}

    yield run
    for name in [name for name in sys.modules if name.startswith("onsemi_repl")]:
        del sys.modules[name]


def confirm_buses(bench, board, readings, listing):
    for reading in readings:
        meter, expect = reading["Meter"], reading["Expect"]
        if bus := re.search(r"list for bus (\d)", meter):
            listed = listing.split(f"Bus {bus[1]}:")[-1].partition("Bus")[0]
            (wired,) = [each for each in bench.circuit.buses if each.id == int(bus[1])]
            assert re.findall("0x..", listed) == re.findall("0x..", expect)
            assert set(expect.split(", ")) == {f"{chip.address:#x} for {chip.name}" for chip in wired.targets}
        elif "SDA" in meter:
            assert tuple(map(int, re.findall(r"GPIO (\d+)", meter))) in [(b["sda"], b["scl"]) for b in board.buses]
        else:
            confirm_wires(bench, meter, expect)


@pytest.mark.parametrize("cuts_power", [False, True], ids=["in one go", "with the chip's power cut between lines"])
@pytest.mark.parametrize("name", [*shipped_boards(), *OWN_BOARDS])
def test_each_line_gives_its_readings_within_the_limits(name, cuts_power, write_board, boot, capsys):
    path = write_board(**OWN_BOARDS[name]) if name in OWN_BOARDS else name
    board, steps = checked_board(str(path)), steps_in(printed(path))
    fitted = {light: UNSTATED.get(entry["chip"][:6], {}) | entry for light, entry in board.lights.items()}
    totals = {light: [] for light in fitted}
    with Bench(fitted, mcu=board.mcu, i2c=board.buses) as bench:  # whose models raise at any broken limit
        repl = boot(board)
        probes = {light: Probes(bench, light, entry) for light, entry in fitted.items()}
        bench.circuit.led_watchers.append(lambda model: probes[model.name].note())
        for light, line, readings in steps:
            if light and cuts_power:
                bench[light].power_cycle()
                bench.advance(5)
            exec(line, repl)
            bench.advance(20)
            assert readings
            if not light:
                confirm_buses(bench, board, readings, capsys.readouterr().out)
                continue
            for reading in readings:
                probes[light].confirm(reading)
            assert not any(model.lit for model in bench.models.values() if model.name != light)
            if bench[light].lit:
                ma = bench[light].ma
                totals[light].append(max(ma) if "5608" in fitted[light]["chip"] else sum(ma))
        assert not any(model.lit for model in bench.models.values())
    for currents in totals.values():
        assert currents and currents == sorted(currents)


@pytest.mark.parametrize(
    "entry, last_lit_line",
    [
        (RGB | {"max_ma": 10}, "led.off(); led.pwm = (31, 31, 31); led.step = 28"),  # 30 mA / 3
        (DUO | {"flash_ma": 60, "max_strobe_ms": 40}, "led.off(); led.flash.strobe(40)"),
        (DUO | {"max_ma": 5, "torch_ma": 40, "flash_ma": 30}, "led.off(); led.flash.step = 30"),
        (LCD, "led.off(); led.step = 3"),  # the inductor's mean is 61.7 mA, and at step 4 it is 77
        (LCD | {"v_bat": 3.6, "v_load": 10.5}, "led.off(); led.step = 7"),
        (KEYS, "led.brightness = 1"),
        (PANEL | {"max_duty": 0.29}, "led.off(); led.duty = 0.29"),
        (PANEL | {"max_duty": 1.0}, "led.off(); led.duty = 1"),
    ],
)
def test_it_goes_up_to_the_limit(entry, last_lit_line, write_board):
    assert steps_in(printed(write_board(led=entry)))[-2].line == last_lit_line


def test_no_line_lights_a_panel_whose_lowest_duty_is_over_its_limit(write_board):
    text = printed(write_board(led=PANEL | {"max_duty": 0.03}))
    assert [step.line for step in steps_in(text)] == ["scan()", "led.off()"]
    assert "No line lights it" in text


@pytest.mark.parametrize("key, ohms, led", [("r_backlight", 6_000, 0), ("r_flash", 200_000, 4)])
def test_the_factor_of_four_and_its_mend(key, ohms, led, write_board, boot):
    """A chip that gives four times our currents is the model with a quarter of the resistor."""

    def first_reading(stated, fitted):
        path = write_board(duo=DUO | {key: stated})
        step = next(step for step in steps_in(printed(path)) if f".{key[2:]}.step" in step.line)
        board = checked_board(str(path))
        with Bench({"duo": DUO | {key: fitted / 4}}, i2c=BUSES) as bench:
            exec(step.line, boot(board))
            return step.readings[0], bench["duo"].ma[led]

    reading, ma = first_reading(ohms, ohms)
    assert figures(reading["If not"])[0] == ma
    refit = re.search(r"Fit (\d+) kohm", reading["If not"])
    stated = re.search(rf"{key} (?:at|to) ([\d_]+)", reading["If not"])
    reading, ma = first_reading(int(stated[1]), int(refit[1]) * 1000 if refit else ohms)
    assert figures(reading["Expect"]) == [ma]


def test_a_limit_that_the_factor_of_four_would_break_is_warned_of(text_of):
    assert "even the backlight's lowest step gives 4 mA" in text_of(duo=DUO | {"max_ma": 3})
    assert "lowest step gives" not in text_of(duo=DUO | {"max_ma": 4})


def test_photo_is_for_the_chips_that_may_have_it(text_of):
    assert "PHOTO (pin 2) gives 21 uA" in text_of(lcd=LCD)
    assert "PHOTO (pin 2) gives 21 uA" in text_of(keys=KEYS)
    assert "PHOTO" not in text_of(lcd=LCD | {"chip": "NCP5008"})


def test_an_unknown_current_is_said_to_be_so(text_of):
    assert "Without both v_bat and v_load" in text_of(lcd=LCD | {"v_bat": 3.6})
    assert "Without r_sense" in text_of(panel=PANEL)
    assert "Without" not in text_of(lcd=LCD | VOLTS, panel=PANEL | {"r_sense": 4})


def test_the_high_voltage_comes_last_behind_its_warning_with_no_meter_in_the_string(write_board):
    text = printed(write_board(panel=PANEL, rgb=RGB))
    assert text.rindex("rgb.") < text.index("240 V, which can kill") < text.index("panel.")
    meters = [reading["Meter"] for step in steps_in(text) if step.light == "panel" for reading in step.readings]
    assert meters and all(meter.startswith("volts") for meter in meters)


def test_piped_text_is_plain_and_fits_80_columns(write_board):
    for lights in OWN_BOARDS.values():
        lines = printed(write_board(**lights)).splitlines()
        assert all(len(line) < 80 and line.isascii() and line.isprintable() and line == line.rstrip() for line in lines)


def test_a_narrow_terminal_wraps_all_but_the_lines_to_type(write_board, monkeypatch):
    path = write_board(the_lamp_over_the_kitchen_table=RGB)
    piped = steps_in(printed(path))
    monkeypatch.setenv("COLUMNS", "60")
    text = printed(path, Terminal)
    assert steps_in(text) == piped
    assert all(len(line) < 60 for line in text.splitlines() if " Type    " not in line)
