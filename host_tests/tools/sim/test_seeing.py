"""A run shows short flashes, and says what it cannot show."""

import re


def currents(result, name):
    return [float(ma) for ma in re.findall(rf"^  {name}: ([\d.]+)", result.stdout, re.MULTILINE)]


def test_a_strobe_and_a_beacons_blinks_show(cli):
    code = "import time\nfor _ in range(3):\n duo.flash.strobe(60); time.sleep(1)\nrgb.channels[0].blink(5, 995)"
    result = cli("sim", "-c", code, "--for", "7s")
    assert currents(result, "duo flash") == [100, 0] * 3 and currents(result, "rgb red") == [30, 0] * 4


def test_a_blink_shows_beside_a_fade_on_the_same_chip(cli):
    code = "_, green, blue = rgb.channels\ngreen.brightness = 0.5\ngreen.pulse(2000)\nblue.blink(300)"
    assert currents(cli("sim", "-c", code, "--for", "2.3s"), "rgb blue") == [30, 0] * 4


def test_neither_a_quick_blink_nor_the_frames_of_one_change_flood(cli):
    code = "import time\nrgb.on()\nfor _ in range(9):\n rgb.refresh(); time.sleep(0.2)\nduo.flash.blink(10)"
    result = cli("sim", "-c", code, "--for", "10s")
    assert currents(result, "rgb red") == [24.19] and 1 <= len(currents(result, "duo flash")) <= 5


def test_a_driver_without_a_model_is_named_once(cli):
    code = """
import machine
from onsemi_led import *
for _ in range(2):
    NCP5008(10, 11).on(), BareNCS29001(12, 13), NCP5008(2, 3), NCP5623B(i2c)
    BareNCP5608(machine.I2C(1, sda=machine.Pin(6), scl=machine.Pin(7)))
"""
    places = re.findall("The driver (.*) has no model", cli("sim", "-c", code).stderr)
    assert places == ["on pin 10", "on pin 12", "at 0x39 on SDA 6 and SCL 7"]


def test_a_program_that_moves_our_bus_is_told(cli):
    code = "from machine import I2C, Pin\nfor sda in (4, 0, 0):\n I2C(0, sda=Pin(sda), scl=Pin(sda + 1))"
    (note,) = cli("sim", "-c", code).stderr.splitlines()[1:]
    assert "from SDA 4 and SCL 5 to SDA 0 and SCL 1, which cuts off duo, rgb" in note
