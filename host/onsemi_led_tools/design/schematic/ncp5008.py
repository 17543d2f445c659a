"""The circuit of an NCP5008 or NCP5009 under remote control."""

from schemdraw.elements import Capacitor, Inductor2, NpnPhoto, Resistor, Schottky, Zener

from ..sheet import Sheet
from .canvas import Canvas
from .page import Point
from .pico import LOGIC, pico

_RAIL = 11.6
_CS, _CLOCK = 6.6, 5.2
_OUTPUT = 3.2


def lay_out(canvas: Canvas, sheet: Sheet) -> str:
    has_shifter, has_photo = "shifter" in sheet.parts, "q_photo" in sheet.parts
    x = 15 if has_shifter else 8.5  # the chip's left side
    pins = canvas.box(
        sheet.chip,
        (x, 0),
        (x + 6.5, 8),
        "Micro10",
        top={"VBIAS": (4, x + 1.4), "Vbat": (10, x + 3.2)},
        left={"/CS": (3, _CS), "CLOCK": (5, _CLOCK), "/LOCAL": (6, 2)},
        right={"L1": (9, 6.6), "L2": (8, _OUTPUT)},
        bottom={"Iref": (1, x + 0.9), "PHOTO": (2, x + 3.2), "GND": (7, x + 5.6)},
    )
    canvas.leave_open(pins["/LOCAL"])
    canvas.ground(pins["GND"])
    canvas.to_ground("r_ref", Resistor, pins["Iref"], "left", length=2.8)
    if has_photo:
        collector = (pins["PHOTO"][0], -2.4)
        canvas.wire(pins["PHOTO"], collector)
        canvas.ground(canvas.transistor("q_photo", NpnPhoto, "collector", collector)["emitter"])
    else:
        canvas.leave_open(pins["PHOTO"], "below")

    canvas.supply("supply", (x + 3.2, _RAIL))
    canvas.wire(pins["VBIAS"], (x + 1.4, _RAIL), (x + 5.4, _RAIL))
    canvas.wire(pins["Vbat"], (x + 3.2, _RAIL))
    canvas.to_ground("c_in", Capacitor, (x + 5.4, _RAIL))

    cs, clock = _shifter(canvas, pins) if has_shifter else (pins["/CS"], pins["CLOCK"])
    gpio = {name: int(sheet.entry[name]) for name in ("cs", "clk")}
    pico(canvas, {gpio["cs"]: cs, gpio["clk"]: clock}, {"r_pull_up": gpio["cs"]}, _RAIL)
    _output(canvas, sheet, pins)
    return f"{sheet.chip} under remote control"


def _shifter(canvas: Canvas, chip: dict[str, Point]) -> tuple[Point, Point]:
    """Returns its two inputs."""
    pins = canvas.box(
        "shifter",
        (8, _CLOCK - 1.2),
        (12.6, _CS + 1.2),
        top={"VA": (None, 9.2), "VB": (None, 11.6)},
        left={"A1": (None, _CS), "A2": (None, _CLOCK)},
        right={"B1": (None, _CS), "B2": (None, _CLOCK)},
        bottom={"GND": (None, 10.3)},
    )
    canvas.wire(pins["VA"], (pins["VA"][0], _RAIL))
    canvas.supply(LOGIC, (pins["VA"][0], _RAIL))
    canvas.wire(pins["VB"], (pins["VB"][0], _RAIL), (chip["VBIAS"][0], _RAIL))
    canvas.ground(pins["GND"])
    canvas.wire(pins["B1"], chip["/CS"])
    canvas.wire(pins["B2"], chip["CLOCK"])
    return pins["A1"], pins["A2"]


def _output(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    x = pins["L2"][0] + 0.6
    canvas.wire(pins["L1"], (x, 6.6))
    canvas.wire(pins["L2"], (x, _OUTPUT))
    canvas.part("inductor", Inductor2, (x, 6.6), (x, _OUTPUT))
    canvas.part("diode", Schottky, (x, _OUTPUT), (x + 3.6, _OUTPUT), "below", "Schottky")
    cathode = (x := x + 3.6, _OUTPUT)
    canvas.to_ground("c_out", Capacitor, cathode, length=4.2)
    if "zener" in sheet.parts:
        x += 3.6
        canvas.part("zener", Zener, (x, -1), (x, _OUTPUT))
        canvas.ground((x, -1))
    x += 3.4
    canvas.wire(cathode, (x, _OUTPUT))
    canvas.string("leds", (x, _OUTPUT), (x, -1))
    canvas.ground((x, -1))
