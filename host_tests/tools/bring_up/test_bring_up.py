"""The printed lines of a bring-up are typed at a simulated board, and each reading is taken from the chip models."""

import re
import sys

import pytest
from new_user import NewUser
from printed_steps import Terminal, after, fields_in, labelled, printed
from probes import figures

from onsemi_led_sim import Bench, Violation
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
    "one switched supply": {
        "rgb": RGB | {"enable": 12},
        "other": {"chip": "NCP5623C", "enable": 12},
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
    "limits left to us": {
        "rgb": RGB | {"max_total_ma": 90, "max_ma": None},
        "duo": DUO | {"flash_ma": 80},
        "lcd": LCD | {"chip": "NCP5008", "v_bat": 3.6, "v_load": 5.1},
        "five": LCD | {"cs": 11, "v_bat": 5, "v_load": 14.2},
        "keys": KEYS | {"r_ref": 19_100, "v_bat": 3, "v_load": 3.2},
        "panel": PANEL | {"r_sense": 4},
    },
    "high limits of the user's own": {
        "rgb": RGB | {"max_ma": 30},
        "duo": DUO | {"max_ma": 30, "torch_ma": 25, "flash_ma": 100},
        "lcd": LCD | VOLTS | {"max_ma": 70},
        "keys": KEYS | VOLTS | {"r_ref": 19_100, "v_load": 4.5, "max_ma": 25},
        "panel": PANEL | {"r_sense": 4, "max_ma": 200},
    },
    "a panel alone": {"panel": PANEL},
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
        from onsemi_repl.buses import build_buses
        from onsemi_repl.lights import Lights

        names, lights = {}, Lights()
        lights.begin(build_buses({"I2C": board.i2c}, {}), dict(board.lights), {})
        lights.hand_out(names)
        assert not lights.retry()
        return names

    yield run
    for name in [name for name in sys.modules if name.startswith("onsemi_repl")]:
        del sys.modules[name]


@pytest.fixture
def follow(boot, capsys):
    def run(path, fields, has_dac=False):
        board = checked_board(str(path))
        fitted = {light: UNSTATED.get(entry["chip"][:6], {}) | entry for light, entry in board.lights.items()}
        with Bench(fitted, mcu=board.mcu, i2c=board.buses) as bench:  # whose models raise at any broken limit
            user = NewUser(bench, board, fitted, boot, capsys)
            if has_dac:
                user.fit_dacs()
            for field in fields:
                user.follow(field)
        return user

    return run


@pytest.mark.parametrize("name", [*shipped_boards(), *OWN_BOARDS])
def test_a_good_board_gives_each_reading_and_nothing_comes_to_harm(name, write_board, follow):
    path = write_board(**OWN_BOARDS[name]) if name in OWN_BOARDS else name
    user = follow(path, fields_in(printed(path)))
    assert not user.is_powered and not user.is_in_series and user.socket == "volts"
    assert not (user.is_charged and any(entry["chip"] == "NCS29001" for entry in user.fitted.values()))
    assert {light for light, _ in user.currents} == set(user.fitted)
    assert all(currents[0] == min(currents) for currents in user.currents.values())


@pytest.mark.parametrize("name", ["pico_local", *(name for name in OWN_BOARDS if "keys" in OWN_BOARDS[name])])
def test_a_board_with_a_dac_gives_each_reading_too(name, write_board, follow):
    path = write_board(**OWN_BOARDS[name]) if name in OWN_BOARDS else name
    user = follow(path, fields_in(printed(path), has_dac=True), has_dac=True)
    assert not user.is_powered and not user.is_in_series and user.socket == "volts"
    is_too_dim_for_a_dac = name == "lowest limits"  # 2.5 uA in r_ref gives 0.73 mA there
    assert ("cannot dim keys" in " ".join(printed(path).split())) == is_too_dim_for_a_dac
    assert type(user.repl["keys"]).__name__ == ("NCP5008Local" if is_too_dim_for_a_dac else "NCP5008Dac")


def test_a_board_with_a_dac_fails_without_the_steps_for_it(follow):
    with pytest.raises(Violation, match="2.5 uA"):
        follow("pico_local", fields_in(printed("pico_local")), has_dac=True)


@pytest.mark.parametrize("r_ref, limit", [(19_100, 2), (30_000, 5), (30_000, 12.2), (200_000, 1)])
def test_the_sheets_max_ma_holds_with_the_worst_reference_and_dac(r_ref, limit, write_board):
    entry = KEYS | VOLTS | {"r_ref": r_ref, "max_ma": limit}
    text = printed(write_board(keys=entry))

    def set_dac(value):
        bench["keys"].iref_volts = (value >> 8) / 256 * 3.3 - 0.04  # to r_ref, the same as a reference of 1.28 V

    repl = {"set_dac": set_dac}
    with Bench({"keys": entry}) as bench:
        for field in fields_in(text, has_dac=True):
            if field.label == "Type" and "NCP5008Dac" in field.words:
                exec(field.words, repl)
        repl["keys"].on()
        assert 0.9 * limit < bench["keys"].ma[0] <= limit
    assert f"give it max_ma={re.search(r'max_ma=([0-9.]+),', text)[1]}." in " ".join(text.split())


def test_the_dacs_margin_is_stated_even_if_it_cannot_be_worked_out(text_of):
    assert "up to 0.525 mA more than NCP5008Dac's max_ma" in text_of(keys=KEYS | VOLTS)  # 4.3 % of 12.1 mA
    assert "can get more than NCP5008Dac's max_ma" in text_of(keys=KEYS)
    assert "DAC" not in text_of(lcd=LCD)


@pytest.mark.parametrize("name", [*shipped_boards(), *OWN_BOARDS])
def test_the_supplys_current_limit_covers_the_steps(name, write_board, follow):
    path = write_board(**OWN_BOARDS[name]) if name in OWN_BOARDS else name
    text = printed(path)
    draws = [
        sum(ma) * (entry["v_load"] / entry["v_bat"] / entry.get("efficiency", 0.8) if "v_bat" in entry else 2)
        for probes in follow(path, fields_in(text)).probes.values()
        if (entry := probes.fitted)["chip"] != "NCS29001"
        for _, ma in probes.history
    ]
    limits = re.findall(r"Limit the current to (\d+) mA", " ".join(text.split()))
    assert max(draws) < int(limits[0]) if draws else not limits


@pytest.mark.parametrize(
    "label, left_out",
    [
        ("First", "Type keys.off()."),
        ("First", "Switch the supply off."),
        ("First", "Take the meter out, and close the circuit where it was."),
        ("Last", "Move the red lead back to the volts socket."),
        ("First", "and make it safe"),
        ("Warning", "max_ma"),
        ("Type", "lcd.step = 1"),
    ],
)
def test_the_new_user_does_come_to_harm_without(label, left_out, write_board, follow):
    path = write_board(lcd=LCD | VOLTS, keys=KEYS, panel=PANEL)
    fields = [
        field._replace(words=field.words.replace(left_out, "")) if field.label == label else field
        for field in fields_in(printed(path))
    ]
    with pytest.raises(AssertionError):
        follow(path, fields)


def test_a_line_gives_its_reading_after_a_cut_that_the_sheet_did_not_ask_for(write_board, boot):
    """The introduction has the user type it again."""
    path = write_board(**OWN_BOARDS["modest limits"])
    board, text = checked_board(str(path)), printed(path)
    with Bench(board.lights, i2c=BUSES) as bench:
        repl = boot(board)
        for light, label, line in fields_in(text):
            if light and label == "Type":
                exec(line, repl)
                bench.advance(20)
                before = bench[light].ma
                bench[light].power_cycle()
                bench.advance(5)
                exec(line, repl)
                bench.advance(20)
                assert bench[light].ma == before
    assert "type the line again" in " ".join(text.split()).partition("I2C ===")[0]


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
    fields = fields_in(printed(write_board(led=entry)))
    meter, lines = "", []
    for field in fields:
        meter = field.words if field.label == "Meter" else meter
        if field.label == "Type" and re.search("LED|across r_sense", meter):
            lines.append(field.words)
    assert lines[-1] == last_lit_line


def test_a_panel_whose_limit_is_its_lowest_duty_is_lit_at_that_alone(write_board):
    text = printed(write_board(led=PANEL | {"max_duty": 0.03}))
    assert set(labelled("Type", text)) == {"led.off()", "led.off(); led.duty = 0.03"}


@pytest.mark.parametrize("key, ohms, led", [("r_backlight", 6_000, 0), ("r_flash", 200_000, 4)])
def test_the_factor_of_four_and_its_mend(key, ohms, led, write_board, boot):
    """A chip that gives four times our currents is the model with a quarter of the resistor."""

    def first_reading(stated, fitted):
        path = write_board(duo=DUO | {key: stated})
        line = f"duo.off(); duo.{key[2:]}.step = 1"
        board, reading = checked_board(str(path)), after(line, printed(path))
        with Bench({"duo": DUO | {key: fitted / 4}}, i2c=BUSES) as bench:
            exec(line, boot(board))
            return reading, bench["duo"].ma[led]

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


def test_the_high_voltage_is_named_first_and_measured_last(text_of):
    text = text_of(panel=PANEL, rgb=RGB)
    assert re.match(r"Bring-up of \S+ \S+ DANGER: an NCS29001's output can kill", text)
    assert text.rindex("rgb.") < text.rindex("output can kill") < text.index("panel.")
    assert text.count("DANGER") == text.count("Never short the capacitor") == 1
    assert "DANGER" not in text_of(rgb=RGB, lcd=LCD)


@pytest.mark.parametrize(
    "entry, hazard",
    [
        (PANEL, "two supplies"),
        (PANEL, "needs the fuse"),
        (PANEL, "through a USB isolator"),
        (PANEL, "the one voltage that the circuit was designed for"),
        (LCD, "even with the chip off"),
        (PANEL, "in standby and with VIN off too"),
        (PANEL, "the output capacitor stays charged"),
        (PANEL, "the red one in the volts socket"),
        (PANEL, "the black one on ground, and the red one on the output capacitor's positive end"),
        (PANEL, "safe to touch under 10 V"),
        (LCD, "no over-voltage protection"),
        (KEYS, "no over-voltage protection"),
        (KEYS, "lights whenever it has a supply and /CS is low"),
        (KEYS | VOLTS | {"max_ma": 1}, "roughly 12.1 mA, whatever max_ma says"),  # 41.3 uA x 746 x 3/4 x 0.525
        (LCD, "1 mA each"),
        (RGB, "1 mA each"),
        (DUO, "1 mA each"),
    ],
)
def test_a_hazard_is_named_before_any_power(entry, hazard, text_of):
    assert hazard in text_of(led=entry).partition("How to use this sheet")[0]


def test_a_hazard_of_two_lights_is_named_once(text_of):
    assert text_of(lcd=LCD, keys=KEYS).count("An NCP5008 or NCP5009 has no over-voltage protection") == 1


@pytest.mark.parametrize("duty", [0.03, 0.5, 0.95])
def test_without_r_sense_one_warning_names_the_resistor_that_would_pass_20_ma(duty, write_board):
    (warning,) = labelled("Warning", printed(write_board(panel=PANEL | {"max_duty": duty})))
    ohms = float(re.search(r"is under ([\d.]+) ohm, lines from here on give them more than the 20 mA", warning)[1])
    assert 0.8 / ohms * duty == pytest.approx(0.020, rel=0.01)


def test_an_ncs29001_is_checked_before_it_has_a_supply_and_again_before_it_runs(write_board):
    fields = fields_in(printed(write_board(panel=PANEL)))
    words = " ".join(field.words for field in fields if field.label in ("Meter", "Then"))
    order = ("ohms, from OVP", "STBY", "PWMin", "volts, from OVP", "supplies on", "output capacitor")
    assert sorted(order, key=words.index) == list(order)


def test_a_torch_that_would_overheat_the_chip_is_warned_of(text_of):
    assert "heat the chip to 140 degrees C" in text_of(duo=DUO | {"torch_ma": 100})  # 25 + 0.4 A x 1.8 V x 160
    assert "heat the chip" not in text_of(duo=DUO | {"torch_ma": 86})


def test_joined_pins_of_an_ncp5608_are_warned_of_before_its_steps(text_of):
    assert "An LED on joined pins gets their sum" in text_of(duo=DUO).partition("duo.off()")[0]


def test_joined_outputs_are_warned_of(text_of):
    assert "their one LED 21.6 mA: set max_total_ma" in text_of(rgb=RGB | {"r_set": 200_000})  # 3 x 1440 V / R
    assert "joined" not in text_of(rgb=RGB | {"r_set": 200_000, "max_total_ma": 75})


def test_a_mean_is_read_only_where_a_meter_can_tell_it_from_a_steady_high(write_board):
    """At 2 % duty /CS's mean is 3.23 V, and a steady high is 3.3 V."""
    fields = fields_in(printed(write_board(keys=KEYS)))
    means = [float(field.words.split()[0]) for field in fields if field.words.endswith("V as a mean")]
    assert means and max(means) < 3.3 * 0.9


def test_the_inductors_peak_is_judged_only_where_the_datasheet_gives_a_tolerance(text_of):
    assert "46.3 mA at the peaks If not - Over 10 % off" in text_of(lcd=LCD)
    assert "2.8 mA at the peaks If not - Somewhat off" in text_of(lcd=LCD | {"r_ref": 496_000})


def test_piped_text_is_plain_and_fits_80_columns(write_board):
    for lights in OWN_BOARDS.values():
        lines = printed(write_board(**lights)).splitlines()
        assert all(len(line) < 80 and line.isascii() and line.isprintable() and line == line.rstrip() for line in lines)


def test_a_narrow_terminal_wraps_all_but_the_lines_to_type(write_board, monkeypatch):
    path = write_board(the_lamp_over_the_kitchen_table=RGB)
    piped = fields_in(printed(path))
    monkeypatch.setenv("COLUMNS", "60")
    text = printed(path, Terminal)
    assert fields_in(text) == piped
    assert all(len(line) < 60 for line in text.splitlines() if " Type    " not in line)
