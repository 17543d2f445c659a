"""The chips' pages: their examples that need an ESP32, their rule for a limit with a DAC, and their advice."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from pytest import approx

from onsemi_led import NCP5008Dac
from onsemi_led_sim import Bench
from onsemi_led_tools.board.check import checked_board

DOCS = Path(__file__).parents[1] / "docs"
NCP5008_PAGE = (DOCS / "ncp5008.md").read_text(encoding="utf-8")
SET_DAC, BUILD, MARGIN = re.findall(r"```py\n(.*?)```", NCP5008_PAGE, re.DOTALL)


class Esp32Dac:
    """machine.DAC and machine.mem32 for GPIO25, as ports/esp32/machine_dac.c and ESP-IDF's rtc_io_reg.h have them."""

    ADDRESS = 0x3FF48400 + 0x84
    RUNNING = 2 << 30 | 1 << 18 | 1 << 17 | 1 << 10

    def __init__(self, model):
        self.model, self.register = model, None

    def __call__(self, pin):
        assert pin == 25
        if self.register is not None:
            raise OSError(-259, "ESP_ERR_INVALID_STATE")
        self.write(0)
        return SimpleNamespace(write=self.write)

    def write(self, level):
        self[self.ADDRESS] = self.RUNNING | level << 19

    def __getitem__(self, address):
        assert address == self.ADDRESS
        return self.register

    def __setitem__(self, address, value):
        assert address == self.ADDRESS and value & ~(0xFF << 19) == self.RUNNING
        self.register = value
        self.model.iref_volts = (value >> 19 & 0xFF) / 256 * 3.3


def test_the_dac_example_survives_soft_resets():
    with Bench({"lcd": {"chip": "NCP5008Local", "cs": 18}}, mcu="esp32") as bench:
        dac, runs = Esp32Dac(bench["lcd"]), []
        bench.add_module("machine.DAC", dac)
        bench.add_module("machine.mem32", dac)
        for _ in range(3):
            names = {}
            exec(SET_DAC + BUILD, names)
            runs.append([])
            for brightness in (0.001, 1, 0.5):
                names["lcd"].brightness = brightness
                runs[-1].append(bench["lcd"].peak_ma)
                assert bench["lcd"].peak_ma == approx(names["lcd"].peak_ma, abs=0.33)  # one step of the DAC
            bench.soft_reset()
        assert runs[0] == runs[1] == runs[2]


def worst_ma(bench, parts, max_ma):
    """With a DAC of 8 bits, and a reference of 1.28 V, which to r_ref is the same as a DAC that is 40 mV low."""

    def set_dac(value):
        bench["lcd"].iref_volts = (value >> 8) / 256 * 3.3 - 0.04

    NCP5008Dac(6, set_dac, max_ma=max_ma, **parts).on()
    return bench["lcd"].ma[0]


def max_ma_by_the_rule(parts, limit):
    names = parts | {"limit": limit}
    exec(MARGIN, names)
    return names["max_ma"]


@pytest.mark.parametrize("r_ref", [19_100, 30_000, 100_000])
@pytest.mark.parametrize("v_bat, v_load, efficiency", [(3.6, 7.1, 0.8), (4.2, 4.5, 1), (2.7, 15, 0.6)])
def test_the_pages_margin_makes_any_limit_hold_and_is_all_needed(bench, r_ref, v_bat, v_load, efficiency):
    parts = {"r_ref": r_ref, "v_bat": v_bat, "v_load": v_load, "efficiency": efficiency}
    (full,) = bench.add("lcd", "NCP5008Local", cs=6, **parts).full
    limits = [full * percent / 100 for percent in range(25, 110)]
    spare = [limit - worst_ma(bench, parts, max_ma_by_the_rule(parts, limit)) for limit in limits]
    assert 0 <= min(spare) < 0.002 * full
    assert max(worst_ma(bench, parts, limit) - limit for limit in limits) == approx(0.043 * full, rel=0.03)


@pytest.mark.parametrize("version", [(1, 25), (1, 27), (1, 29)])
@pytest.mark.parametrize("name", ["pico", "esp32"])
def test_the_vref_example_finds_a_fault_with_wifi_on(name, version):
    example = re.findall(r"```python\n(.*?)```", (DOCS / "ncs29001.md").read_text(encoding="utf-8"), re.DOTALL)[-1]
    board = checked_board(name)
    with Bench(board.lights, mcu=board.mcu, version=version) as bench:
        import network

        network.WLAN().active(True)
        names = {}
        exec(example, names)
        bench.set_voltage(names["ADC_PIN"], lambda: bench["panel"].vref() / 3)
        names["panel"].on()
        assert bench["panel"].lit and not names["panel"].fault
        bench["panel"].trip()
        assert names["panel"].fault


@pytest.mark.parametrize("page", ["getting-started", "design", "ncp5623"])
def test_where_a_chip_is_chosen_the_ncp5623s_end_is_given_as_a_report(page):
    assert re.search(r"report[^.]*discontinued", (DOCS / f"{page}.md").read_text(encoding="utf-8"))
