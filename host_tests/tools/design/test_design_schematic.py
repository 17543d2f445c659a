"""The circuit that `--schematic` draws, traced from its lines. The pins and the nets here are from the datasheets."""

import re
import sys
from functools import cache
from xml.etree import ElementTree

import matplotlib.style
import pytest
from design_runs import FULL_PANEL, LCD, PANEL, read_bom, run
from matplotlib.image import imread
from pytest import approx
from quantiphy import Quantity
from schematic_tracing import NEAR, Traced, is_on
from schemdraw import elements

from onsemi_led_tools.design import app
from onsemi_led_tools.errors import ToolError

# A line is a net. A chip's pin is number:name, and a diode's start is its anode.
I2C = """
3.3_V Pico.36:3V3 r_sda.start r_scl.start
Pico.6:GP4 r_sda.end {sda}:SDA
Pico.7:GP5 r_scl.end {scl}:SCL
"""
NCP5623 = f"""{I2C.format(sda=7, scl=9)}
supply 11:VBAT c_in.start
ground Pico.38:GND 2:GND 6:AGND EXPAD c_in.end c_out.end r_set.end
1:C1P c_fly.start
12:C1N c_fly.end
8:IREF r_set.start
10:VOUT c_out.start led1.start led2.start led3.start
5:LED1 led1.end
4:LED2 led2.end
3:LED3 led3.end
"""
NCP5608 = f"""{I2C.format(sda=4, scl=5)}
supply 19:PVBAT 24:AVbat c_pvbat.start c_avbat.start
ground Pico.38:GND 1:AGND 13:PWRGND pad c_pvbat.end c_avbat.end c_out.end r_backlight.end r_flash.end
2:IREFFL r_flash.start
3:IREFBK r_backlight.start
6:CCMP open
17:C1P c_fly1.start
16:C1N c_fly1.end
21:C2P c_fly2.start
20:C2N c_fly2.end
22:C3P c_fly3.start
23:C3N c_fly3.end
18:VOUT c_out.start led1.start led2.start led3.start led4.start
7:LED1 led1.end
8:LED2 led2.end
9:LED3 led3.end
10:LED4 led4.end
"""
FLASH = """
18:VOUT led5.start led6.start led7.start led8.start
11:LED5 led5.end
12:LED6 led6.end
14:LED7 led7.end
15:LED8 led8.end
"""
NO_FLASH = "18:VOUT 11:LED5 12:LED6 14:LED7 15:LED8\n"
NCP5008 = """
3.3_V Pico.36:3V3 r_pull_up.start
supply 10:Vbat 4:VBIAS c_in.start
ground Pico.38:GND 7:GND c_in.end c_out.end r_ref.end leds.end
Pico.4:GP2 r_pull_up.end
1:Iref r_ref.start
6:/LOCAL open
9:L1 inductor.start
8:L2 inductor.end diode.start
diode.end c_out.start leds.start
"""
DIRECT = "Pico.4:GP2 3:/CS\nPico.5:GP3 5:CLOCK\n"
SHIFTED = """
Pico.4:GP2 shifter.A1
Pico.5:GP3 shifter.A2
3:/CS shifter.B1
5:CLOCK shifter.B2
3.3_V shifter.VA
supply shifter.VB
ground shifter.GND
"""
ZENER = "diode.end zener.end\nground zener.start\n"
NO_PHOTO = "2:PHOTO open\n"
PHOTO = "2:PHOTO q_photo.collector\nground q_photo.emitter\n"
NCS29001 = """
3.3_V Pico.36:3V3 r_stby.start
supply fuse.start
fuse.end c_in.start inductor.start
ground Pico.38:GND 3:GND 12:PGND c_in.end c_vin.end c_vref.end c_out.end c_comp.end c_bw.end
ground r_pwm.end r_t.end r_cs.end r_sense.end r_ovp_bottom.end
1:VIN c_vin.start
2:VREF c_vref.start
4:PWMin Pico.11:GP8 r_pwm.start
5:RT r_t.start
7:STBY Pico.12:GP9 r_stby.end
8:OVP r_ovp_top.end r_ovp_bottom.start
9:COMP r_comp.start c_bw.start
r_comp.end c_comp.start
10:FBN q_dim.source r_sense.start
11:PWMout q_dim.gate
13:CS r_sc.start
14:GATE q_boost.gate
q_boost.source r_sc.end r_cs.start
q_boost.drain inductor.end diode.start
diode.end c_out.start r_ovp_top.start leds.start
leds.end q_dim.drain
"""
ONE_SUPPLY, TWO_SUPPLIES = "supply 1:VIN\n", "chip_supply 1:VIN\n"
FBP_GROUNDED = "ground 6:FBP\n"
FBP_DIVIDED = "2:VREF r_fbp_top.start\n6:FBP r_fbp_top.end r_fbp_bottom.start\nground r_fbp_bottom.end\n"

# Small and large values, and each option that changes the circuit.
CIRCUITS = {
    "ncp5623b --current 7.2mA": NCP5623,
    "ncp5623c --current 37mA": NCP5623,
    "ncp5608 --backlight 30mA --flash 100mA": NCP5608 + FLASH,
    "ncp5608 --backlight 0.3mA --flash 1mA": NCP5608 + FLASH,
    "ncp5608 --backlight 20mA": NCP5608 + NO_FLASH,
    f"{LCD} --current 2.047mA": NCP5008 + DIRECT + ZENER + NO_PHOTO,
    "ncp5008 --vbat 2.7 --vload 12.1 --current 20mA": NCP5008 + SHIFTED + NO_PHOTO,
    "ncp5009 --vbat 6 --vload 12 --current 75mA": NCP5008 + SHIFTED + ZENER + PHOTO,
    "ncp5009 --vbat 4.7 --vload 15 --current 20mA": NCP5008 + DIRECT + PHOTO,
    PANEL: NCS29001 + TWO_SUPPLIES + FBP_GROUNDED,
    f"{FULL_PANEL} --vin 18 --vout 60 --vfbp 0.5 --current 5mA": NCS29001 + ONE_SUPPLY + FBP_DIVIDED,
    f"{PANEL} --vin 12.25 --vout 55.55 --gi 4 --current 0.8mA --fsw 100k": NCS29001 + ONE_SUPPLY + FBP_GROUNDED,
    f"{PANEL} --vin 79.99 --vout 240 --current 8A --ovp 790 --r-bottom 1M --vfbp 3 --fsw 500k": (
        NCS29001 + TWO_SUPPLIES + FBP_DIVIDED
    ),
}
PIN_COUNTS = {"NCP5008": 10, "NCP5009": 10, "NCP5608": 24, "NCP5623B": 12, "NCP5623C": 12, "NCS29001": 14}
SYMBOLS = {"ohm": elements.Resistor, "F": elements.Capacitor, "H": elements.Inductor2}
RGB = "ncp5623b --current 25mA"

traced = cache(Traced)
each_circuit = pytest.mark.parametrize("command", CIRCUITS)


def nets(text):
    """Lines that share a name are one net. Each open pin is a net of its own."""
    found = []
    for line in filter(None, text.splitlines()):
        net = {name.replace("3.3_V", "3.3 V") for name in line.split()}
        shared = [other for other in found if other & net - {"open"}]
        found = [other for other in found if other not in shared] + [net.union(*shared)]
    return sorted(map(sorted, found))


def test_every_chip_that_design_knows_is_among_the_circuits():
    known = {command.name or command.callback.__name__ for command in app.registered_commands}
    assert {command.split()[0] for command in CIRCUITS} == known


@each_circuit
def test_the_lines_make_the_datasheets_circuit(command):
    assert traced(command).nets() == nets(CIRCUITS[command])


@each_circuit
def test_every_pin_is_connected_or_marked_as_open(command):
    drawing = traced(command)
    pins = {int(name.split(":")[0]): net for net in drawing.nets() for name in net if re.match(r"\d+:", name)}
    assert sorted(pins) == list(range(1, PIN_COUNTS[drawing.report["chip"]] + 1))
    assert all(len(net) > 1 for net in pins.values())


@each_circuit
def test_the_parts_and_their_values_are_the_reports(command):
    drawing = traced(command)
    report = drawing.report
    drawn = {part for part, _ in drawing.canvas.terminals} - {report["chip"], "Pico"}
    assert drawn == {*report["parts"], *report["other_parts"]}

    values = {name: (part["in_series"] or [part["chosen"]], part["unit"]) for name, part in report["parts"].items()}
    values |= {name: ([part["value"]], part["unit"]) for name, part in report["other_parts"].items() if part["value"]}
    for name, (amounts, unit) in values.items():
        written = re.findall(rf"[\d.]+ [pnµmkM]?{unit.replace('ohm', 'Ω')}", drawing.label(name))
        assert [float(Quantity(text)) for text in written] == approx(amounts), name
    for unit, symbol in SYMBOLS.items():
        waiting = [name for name in report["needs"] if name in drawn and name[0] == {"ohm": "r", "F": "c"}.get(unit)]
        count = sum(len(amounts) for amounts, each in values.values() if each == unit)
        assert len(drawing.of_kind(symbol)) == count + len(waiting)
    for name in drawn & set(report["needs"]):
        assert drawing.label(name).endswith(" ".join(["needs", *report["needs"][name]]))
    for name, supply in report["supplies"].items():
        volts = re.search(r", ([\d.]+)(?: to ([\d.]+))? V", drawing.label(name))
        assert (float(volts[1]), float(volts[2] or volts[1])) == (supply["low"], supply["high"])


@each_circuit
def test_the_drawing_the_printed_list_and_the_file_agree_on_each_reference(command, tmp_path):
    drawing = traced(command)
    report = drawing.report
    names = {part for part, _ in drawing.canvas.terminals} - {"Pico"}
    drawn = {name: re.match(rf"(.*?) {name}", drawing.label(name))[1] for name in names}
    in_json = {name: part["reference"] for name, part in (report["parts"] | report["other_parts"]).items()}
    assert drawn == in_json | {report["chip"]: "U1"}

    text = run(command, "--bom", tmp_path / "parts.csv").stdout.split("\n\n")[0]
    assert {name: listed for listed, name in re.findall(r"^([A-Z]\d.*?)  +(\w+)", text, re.MULTILINE)} == drawn

    pairs = sorted((reference, name) for name, listed in drawn.items() for reference in listed.split(", "))
    rows = [row for row in read_bom(tmp_path / "parts.csv") if row["Reference"]]
    assert sorted(pair for row in rows for pair in re.findall(r"(\w+) \((\w+)\):", row["Place"])) == pairs
    assert sorted(each for row in rows for each in row["Reference"].split(", ")) == sorted(dict(pairs))
    assert all(int(row["Qty"]) == len(row["Reference"].split(", ")) for row in rows)
    for letter in {reference[0] for reference, _ in pairs}:
        numbers = sorted(int(re.search(r"\d+", listed)[0]) for listed in drawn.values() if listed[0] == letter)
        assert numbers == list(range(1, len(numbers) + 1))


@pytest.mark.parametrize(
    ("command", "ours"),
    [
        (RGB, "r_sda r_scl"),
        ("ncp5623c --current 37mA", "r_sda r_scl NCP5623C"),
        ("ncp5608 --backlight 20mA", "c_fly1 c_fly2 c_fly3 r_sda r_scl pad r_flash"),
        ("ncp5009 --vbat 6 --vload 12 --current 75mA", "leds r_pull_up zener shifter"),
        (PANEL, "fuse c_in q_dim r_sc r_comp c_comp c_bw r_stby r_pwm"),
    ],
)
def test_what_the_datasheet_does_not_say_has_a_star_and_a_footnote(command, ours):
    firsts = [lines[0] for _, lines in traced(command).labels()]
    assert {first[:-1].split()[-1] for first in firsts if first.endswith("*")} == set(ours.split())
    explained = [first[2:].split(":")[0].split(", ") for first in firsts if first.startswith("* ")]
    assert sorted(sum(explained, [])) == sorted(ours.split())


@each_circuit
def test_no_label_touches_a_line_or_another_label(command):
    drawing = traced(command)
    assert drawing.collisions() == []
    assert not [line for _, lines in drawing.labels() for line in lines if re.search(r"ohm|\d u[A-Z]", line)]


@each_circuit
def test_supplies_are_at_the_top_and_nothing_hangs_below_a_ground(command):
    drawing = traced(command)
    top = max(y for line in drawing.lines for _, y in line)
    assert {symbol.start.y for symbol in drawing.of_kind(elements.Vdd)} == {top}
    grounds = [tuple(symbol.start) for symbol in drawing.of_kind(elements.Ground)]
    assert min(y for _, y in grounds) <= min(y for _, y in drawing.canvas.terminals.values()) + NEAR
    for ground in grounds:
        assert all(y > ground[1] - NEAR for line in drawing.lines if is_on(ground, line) for _, y in line)


@each_circuit
def test_a_line_that_ends_on_another_has_a_dot(command):
    drawing = traced(command)
    for point in {*drawing.canvas.terminals.values(), *(end for line in drawing.lines for end in line)}:
        if any(is_on(point, line) and all(point != approx(end, abs=NEAR) for end in line) for line in drawing.lines):
            assert any(point == approx(dot, abs=NEAR) for dot in drawing.dots)


def test_an_svg_keeps_its_labels_as_text_and_is_the_same_each_time(tmp_path):
    for name in ("one.svg", "other.SVG"):
        assert run(RGB, "--schematic", tmp_path / name).stdout == run(RGB).stdout
    texts = {text.text for text in ElementTree.parse(tmp_path / "one.svg").iterfind(".//{*}text")}
    assert {"R1 r_set", "57.6 kΩ", "220 nF", "1 µF", "VBAT", "11"} <= texts
    assert (tmp_path / "one.svg").read_bytes() == (tmp_path / "other.SVG").read_bytes()


def test_a_pdf_is_one(tmp_path):
    run(RGB, "--schematic", tmp_path / "rgb.pdf")
    assert (tmp_path / "rgb.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_is_opaque_and_white_whatever_the_users_settings(tmp_path):
    with matplotlib.style.context(["dark_background", {"savefig.transparent": True}]):
        run(RGB, "--schematic", tmp_path / "rgb.png")
    pixels = imread(tmp_path / "rgb.png")
    assert pixels[0, 0].min() == pixels[..., 3].min() == 1


@pytest.mark.parametrize("command", [RGB, f"{LCD} --current 20mA", "ncp5608 --backlight 20mA", PANEL])
def test_a_file_that_cannot_be_written_is_refused(command, tmp_path):
    mine = tmp_path / "mine.svg"
    mine.write_text("mine")
    for path, words in (
        (mine, "exists already: remove it or choose another name"),
        (tmp_path / "circuit.jpg", "end its name in one of"),
        (tmp_path / "missing" / "circuit.svg", "there is no folder"),
    ):
        with pytest.raises(ToolError, match=words):
            run(command, "--schematic", path)
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "mine"


def test_plot_and_schematic_are_both_written_or_neither(tmp_path):
    bode, circuit = tmp_path / "bode.svg", tmp_path / "circuit.svg"
    for command, schematic, words in (
        (FULL_PANEL, bode, "give each its own file"),
        (FULL_PANEL, tmp_path / "circuit.jpg", "end its name"),
        (PANEL, circuit, "--plot needs --esr"),
    ):
        with pytest.raises(ToolError, match=words):
            run(command, "--plot", bode, "--schematic", schematic)
        assert not list(tmp_path.iterdir())
    run(FULL_PANEL, "--plot", bode, "--schematic", circuit)
    assert sorted(tmp_path.iterdir()) == [bode, circuit]


def test_without_the_extra_the_message_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "schemdraw", None)
    with pytest.raises(ToolError, match=r"--schematic needs schemdraw: run pip install schemdraw, or .*\[plot\]"):
        run(RGB, "--schematic", tmp_path / "rgb.svg")
    assert "r_set" in run(RGB).stdout
