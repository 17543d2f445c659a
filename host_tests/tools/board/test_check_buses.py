"""Board files with several I2C buses."""

import pytest
from board_texts import board_text, check_text, errors

from onsemi_led_tools.board.check import check

BUS_0, BUS_1 = {"id": 0, "sda": 4, "scl": 5}, {"id": 1, "sda": 6, "scl": 7}
RGB, DUO = {"chip": "NCP5623C"}, {"chip": "NCP5608"}  # both at 0x39
TWO_BUSES = board_text("rp2040", [BUS_0, BUS_1], rgb=RGB, duo=DUO | {"bus": 1})


def pico(i2c, **lights):
    return board_text("rp2040", i2c, **lights or {"rgb": RGB})


def test_buses_is_always_a_list_with_its_defaults():
    bare, whole = {"sda": 4, "scl": 5}, BUS_0 | {"freq": 400_000}
    assert check("pico_local")[0].buses == []
    assert check_text(pico(bare))[0].buses == [whole]
    assert check_text(pico([BUS_1 | {"freq": 1000}, bare]))[0].buses == [BUS_1 | {"freq": 1000}, whole]


def test_two_chips_at_one_address_take_a_bus_each(cli, tmp_path):
    (tmp_path / "board.py").write_text(TWO_BUSES)
    result = cli("check", tmp_path / "board.py")
    assert (result.returncode, result.stderr) == (0, "")
    assert "I2C  bus 0, sda 4, scl 5, 400000 Hz\nI2C  bus 1, sda 6, scl 7, 400000 Hz\n" in result.stdout
    assert "NCP5623C  bus 0, address 0x39" in result.stdout
    assert "NCP5608   bus 1, address 0x39" in result.stdout


def test_the_default_bus_is_the_first_listed_whatever_its_id():
    _, found = check_text(pico([BUS_1, BUS_0], rgb=RGB, duo=DUO | {"bus": 0}))
    assert [light.wiring["bus"] for light in found.lights.values()] == [1, 0]


def test_a_light_may_name_the_only_bus():
    assert check_text(pico(BUS_1, rgb=RGB | {"bus": 1}))[0].lights == {"rgb": RGB | {"bus": 1}}


def test_the_rewritten_file_holds_the_same_board():
    board, _ = check_text(TWO_BUSES)
    again, _ = check_text(board.rewritten())
    assert (again.i2c, again.lights) == ([BUS_0 | {"freq": 400_000}, BUS_1 | {"freq": 400_000}], board.lights)
    assert again.lights["duo"]["bus"] == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (pico([BUS_0, BUS_1], rgb=RGB, duo=DUO), "duo: address 0x39 is also that of rgb"),
        (pico([BUS_1, BUS_0], rgb=RGB, duo=DUO | {"bus": 1}), 'Give one of them another "bus"'),
        (pico(BUS_0, rgb=RGB, duo=DUO), "List a second bus in I2C"),
        (board_text("esp32c3", BUS_0, rgb=RGB, duo=DUO), "The esp32c3 has one bus"),
        (pico([BUS_0, BUS_1], rgb=RGB | {"bus": 2}), "rgb: bus: no bus in I2C has the id 2. Use 0 or 1"),
        (pico(BUS_0, rgb=RGB | {"bus": 1}), "has the id 1. Use 0,"),
        *((pico([BUS_0, BUS_1], rgb=RGB | {"bus": bus}), f"has the id {bus!r}") for bus in (True, 1.0, None, [1])),
        (pico([BUS_0, BUS_1], rgb=RGB | {"bus": "1"}), 'rgb: bus: "1" is in quotes, which makes it text. Write 1.'),
        (pico(None, rgb=RGB | {"bus": 0}), "rgb: the NCP5623C needs a bus"),
        (pico(BUS_0, rgb=RGB | {"Bus": 0}), "Did you mean 'bus'?"),
        (pico(BUS_0, lcd={"chip": "NCP5008", "cs": 2, "clk": 3, "bus": 0}), "lcd: the NCP5008 is not an I2C chip"),
        (pico(BUS_0, tv={"chip": "NCS29001", "pwm": 2, "bus": 0}), "tv: the NCS29001 is not an I2C chip"),
        (pico([BUS_0, {"id": 0, "sda": 8, "scl": 9}]), "I2C entry 2: id 0 is there twice"),
        (pico([BUS_0, {"sda": 6, "scl": 7}]), "one without it has id 0"),
        (pico([BUS_0, BUS_1 | {"id": 2}], rgb=RGB | {"bus": 2}), "I2C entry 2: the rp2040 has no bus 2"),
        (pico([BUS_0 | {"id": [0]}]), "I2C entry 1: the rp2040 has no bus [0]"),
        (pico([BUS_0, BUS_1, BUS_1]), "I2C entry 3: the rp2040 has only bus 0 and 1"),
        (board_text("esp32c3", [BUS_0, BUS_1], rgb=RGB), "I2C entry 2: the esp32c3 has only bus 0."),
        (pico([BUS_0, BUS_1 | {"scl": 5}]), "I2C entry 2: scl: pin 5 is used twice, also as scl of I2C entry 1"),
        (pico([BUS_0, {"id": 1, "sda": 6}]), "I2C entry 2: the pin 'scl' is missing"),
        (pico([BUS_0, 1]), "I2C entry 2: a bus is a dict"),
        (pico([]), "I2C: a bus is a dict"),
        (pico((BUS_0, BUS_1), rgb=RGB | {"bus": 1}), "in square brackets"),
        (TWO_BUSES.replace("'sda': 6", "'sda': 6, 'sda': 10"), "line 2: 'sda' is there twice"),
        (TWO_BUSES.replace("'sda': 6", "'sda': SDA"), "line 2: a board file is data only"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_a_fault_is_named_once(text, message):
    (error,) = errors(text)
    assert message in error


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_list_as_any_editor_saves_it(encoding, line_end):
    text = TWO_BUSES.replace("[", "[  # 30°\n\t").replace("]", ",\n]").replace("\n", line_end)
    assert [bus["sda"] for bus in check_text(text.encode(encoding))[0].buses] == [4, 6]
