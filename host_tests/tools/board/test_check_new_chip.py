"""`check` reads a chip's arguments from its class, so it needs no line about a new one."""

import pytest
from board_texts import board_text, check_text, errors

import onsemi_led
from onsemi_led_tools.board.parts import limits

BUS = {"sda": 4, "scl": 5}


class NewChip:
    """A colour light with none of the NCP5623's own members or arguments."""

    color = (255, 255, 255)

    def __init__(self, i2c, *, r_ext=2200, max_ma=20, address=0x45):
        self.max_ma, self.current_ma = max_ma, 0

    def nudge(self, delta):
        self.current_ma = max(0.1, self.max_ma * delta)

    def on(self):
        self.nudge(1)

    def off(self):
        self.current_ma = 0


@pytest.fixture(autouse=True)
def new_chip(monkeypatch):
    monkeypatch.setitem(onsemi_led.CHIPS, "NEW1", "i2c")
    monkeypatch.setitem(vars(onsemi_led), "NEW1", NewChip)


def test_its_parts_limits_and_range_are_shown():
    light = check_text(board_text("rp2040", BUS, led={"chip": "NEW1", "max_ma": 10}))[1].lights["led"]
    assert (light.parts, limits(light.settings)) == (["r_ext 2.2 kohm (assumed)"], ["max_ma 10 mA"])
    assert (light.ranges, light.codes, light.wiring["address"]) == (["white 0.1 to 10 mA"], None, "0x45")


def test_its_slips_are_named():
    (error,) = errors(board_text("rp2040", BUS, led={"chip": "NEW1", "r_ext": "2k2"}))
    assert error.endswith("Write a plain number in ohms: 2_200.")
