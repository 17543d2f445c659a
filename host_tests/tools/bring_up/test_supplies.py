"""The top of the sheet and the chips' pages give the datasheets' supplies, and ratings that are safe."""

import math
import re
from pathlib import Path

import pytest
from printed_steps import printed

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.files import shipped_boards

DOCS = Path(__file__).parents[3] / "docs"
NO_LONGER_HIGH = "over 4.7 V a 3.3 V pin is no longer a valid high"  # 3.3 V / 0.7
ALWAYS_HIGH = "a 3.3 V pin is a valid high on any supply"
# From the datasheets: the supply, what a 3.3 V pin is, the ground pins, and the capacitors.
FACTS = {
    "ncp5008": ("2.7 to 6 V", NO_LONGER_HIGH, {"7"}, {"10 u", "2.2 u"}),
    "ncp5608": ("2.7 to 5.5 V", NO_LONGER_HIGH, {"1", "13"}, {"10 u", "1 u", "4.7 u"}),
    "ncp5623": ("2.7 to 5.5 V", ALWAYS_HIGH, {"2", "6"}, {"1 u", "220 n"}),
    "ncs29001": ("8.5 to 18 V", ALWAYS_HIGH, {"3", "12"}, {"1 u"}),
}


def sheet(board):
    return " ".join(printed(board).split())


def page(name):
    """In the sheet's spelling."""
    text = (DOCS / f"{name}.md").read_text(encoding="utf-8")
    return " ".join(text.replace("µ", "u").replace("kΩ", "kohm").split())


@pytest.mark.parametrize("board", shipped_boards())
def test_the_sheet_opens_with_the_supply_of_each_chip(board):
    heading, supplies = re.match(r".*?(\w+) =+ (.*?) Before any power =", sheet(board)).groups()
    lights = checked_board(board).lights
    assert heading == "Supplies"
    for name, entry in lights.items():
        volts, high, grounds, capacitors = FACTS[
            re.sub("[bc]$|local", "", entry["chip"].lower()).replace("5009", "5008")
        ]
        pattern = rf"{name} \({entry['chip']}\).*? Supply (.*?) Logic (.*?) Ground (.*?) Parts (.*?)(?: Supply |$)"
        supply, logic, ground, parts = re.search(pattern, supplies).groups()
        assert supply.startswith(volts) and high in logic
        assert set(re.findall(r"\b\d+", ground)) == grounds
        assert set(re.findall(r"([\d.]+ [nu])F", parts)) == capacitors
    assert ("8.5 to 18 V" in supplies) == ("panel" in lights)
    assert ("Never run it without 1 uF from VOUT" in supplies) == ("rgb" in lights)


@pytest.mark.parametrize("name", FACTS)
def test_a_chips_page_gives_the_same(name):
    volts, high, grounds, capacitors = FACTS[name]
    wiring = re.search("## Wiring (.*?) ## ", page(name))[1]
    assert volts in wiring and high in wiring
    assert set(re.findall(r"(\d+), \w*GND", wiring)) == grounds
    assert set(re.findall(r"([\d.]+ [nu])F", wiring)) == capacitors


@pytest.mark.parametrize("text", [lambda: sheet("pico"), lambda: page("ncp5008")], ids=["sheet", "page"])
def test_the_zener_diode_spares_the_string_and_keeps_pin_8_under_16_v(text):
    string, zener = map(int, re.search(r"(\d+) V(?: or less)?, a Zener diode of (\d+) V", text()).groups())
    assert string < zener * 0.95 and zener * 1.05 + 0.385 < 16  # 5 %, and an MBR0520's drop


@pytest.mark.parametrize("text", [lambda: sheet("pico"), lambda: page("ncs29001")], ids=["sheet", "page"])
def test_each_rating_has_its_margin_and_the_resistor_empties_the_capacitor(text):
    words = text().replace("| ", "")
    rows = [tuple(map(int, row)) for row in re.findall(r"(\d+) V (\d+) V (\d+) W", words)]
    safe_volts, seconds, uf = map(
        int, re.search(r"touch[^.]* under (\d+) V.*? for (\d+) s.*? (\d+) uF", words).groups()
    )
    (kohm,) = {int("".join(found)) for found in re.findall(r"resistor of (\d+) kohm|(\d+) kohm discharge", words)}
    assert [trip for trip, _, _ in rows] == [80, 160, 320, 480, 800]  # the last is the most that `design` allows
    for trip, volts, watts in rows:
        assert volts >= 1.25 * trip and watts >= volts**2 / (kohm * 1e3)
        assert trip * math.exp(-seconds / (kohm * uf / 1e3)) < safe_volts


def test_the_ncs29001s_wiring_names_every_pin():
    wiring = re.search("## Wiring (.*?) ## ", page("ncs29001"))[1]
    assert sorted(map(int, re.findall(r"(\d+), [A-Z]{2}", wiring))) == list(range(1, 15))
    assert "11, PWMout | The gate of `q_dim`" in wiring


def test_the_ncp5608s_page_works_its_heat_out_from_the_datasheet():
    text = page("ncp5608")
    rows = [tuple(map(float, row)) for row in re.findall(r"(\d+) mA \| ([\d.]+) W \| (\d+) °C", text)]
    assert rows[-1][0] == 500 and "an LED on joined pins gets the sum of their limits" in text
    for ma, watts, celsius in rows:
        assert watts == pytest.approx(1.8 * ma / 1000, abs=0.005)
        assert celsius == round(25 + 160 * 1.8 * ma / 1000)
