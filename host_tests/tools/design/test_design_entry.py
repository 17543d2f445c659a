"""The printed board entry makes the driver give the printed currents, on the chip models."""

import ast

import machine
import pytest
from design_runs import LCD, PANEL, design, run
from pytest import approx

import onsemi_led
from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import check


class WatchedBus:
    """Notes the model's currents after each frame."""

    def __init__(self, model):
        self.model, self.seen = model, []
        self.i2c = machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5))

    def writeto(self, address, frame):
        count = self.i2c.writeto(address, frame)
        self.seen.append(self.model.ma)
        return count


def build(bench, entry):
    model = bench.add("light", **entry)
    bus = WatchedBus(model)
    options = {key: value for key, value in entry.items() if key != "chip"}
    if "cs" not in entry and "pwm" not in entry:
        options["i2c"] = bus
    return getattr(onsemi_led, entry["chip"])(**options), model, bus.seen


@pytest.mark.parametrize(
    ("command", "chip", "result"),
    [
        (f"{LCD} --current 20mA", "NCP5008", "current"),
        (f"{LCD} --current 2.047mA", "NCP5008", "current"),
        ("ncp5009 --vbat 4.2 --vload 7 --current 75mA --efficiency 85%", "NCP5009", "current"),
        ("ncp5608 --backlight 20mA --flash 50mA", "NCP5608", "backlight_current"),
        ("ncp5608 --backlight 20mA", "NCP5608", "backlight_current"),
        ("NCP5608 --backlight 0.3mA --flash 1mA", "NCP5608", "backlight_current"),
        ("ncp5623b --current 7.2mA", "NCP5623B", "white_current"),
        ("ncp5623c --current 37mA", "NCP5623C", "white_current"),
        (PANEL, "NCS29001", "mean_current"),
        (f"{PANEL} --vfbp 3", "NCS29001", "mean_current"),
        (f"{PANEL} --current 0.8mA", "NCS29001", "mean_current"),
        (f"{PANEL} --current 8A", "NCS29001", "mean_current"),
    ],
)
def test_the_entry_passes_check_and_the_driver_gives_the_printed_current(command, chip, result, tmp_path):
    line = run(command).stdout.splitlines()[-1]
    board = tmp_path / "board.py"
    board.write_text(f'MCU = "rp2040"\nI2C = {{"id": 0, "sda": 4, "scl": 5}}\nLIGHTS = {{\n{line}\n}}\n')
    sheet = design(command)
    assert list(check(str(board))[0].lights.values()) == [sheet["entry"]]
    assert sheet["chip"] == chip
    with Bench() as bench:
        driver, model, _ = build(bench, *ast.literal_eval(f"{{{line}}}").values())
        getattr(driver, "backlight", driver).on()
        assert model.ma[0] / 1000 == approx(sheet["results"][result], rel=2e-5)


def test_one_ncp5623_led_gives_the_printed_current():
    sheet = design("ncp5623b --current 37mA")
    with Bench() as bench:
        driver, model, _ = build(bench, sheet["entry"])
        driver.color = "red"
        assert model.ma == approx((sheet["results"]["current"] * 1000, 0, 0))


@pytest.mark.parametrize("currents", ["--backlight 30mA --flash 100mA", "--backlight 10mA --flash 12mA"])
def test_torch_and_strobe_keep_to_the_printed_currents(currents):
    sheet = design(f"ncp5608 {currents}")
    with Bench() as bench:
        driver, _, seen = build(bench, sheet["entry"])
        driver.flash.on()
        driver.flash.strobe(10)
        assert max(ma[4] for ma in seen) / 1000 == approx(sheet["results"]["flash_current"])
        driver.backlight.on()
        seen.clear()
        driver.flash.off()
        driver.flash.strobe(10)
        assert max(ma[4] for ma in seen) / 1000 == approx(sheet["results"]["flash_with_backlight"])


def test_a_flash_sent_to_a_board_without_one_draws_little():
    with Bench() as bench:
        driver, _, seen = build(bench, design("ncp5608 --backlight 20mA")["entry"])
        driver.flash.strobe(10)
        assert 0 < max(ma[4] for ma in seen) < 1.3  # 127 codes of 10 uA, at the least reference current of 1 uA
