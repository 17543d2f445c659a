"""The circuit of an NCS29001: the control pins at the left, and the power stage at the right."""

from schemdraw.elements import Capacitor, Diode, Fuse, Inductor2, NMos, Resistor

from ..sheet import Sheet
from ..values import show
from .canvas import Canvas
from .page import WARNING_INK, Point
from .pico import pico

_RAIL = 18
_FUSED = 21.2  # the x where the fuse meets c_in and the inductor
_SWITCH, _C_OUT, _DIVIDER, _STRING = 26.2, 29.8, 33, 37.8  # the x of each branch of the power stage


def lay_out(canvas: Canvas, sheet: Sheet) -> str:
    pins = canvas.box(
        sheet.chip,
        (10.5, 0),
        (17.8, 14),
        "SOIC-14",
        top={"VIN": (1, 12)},
        left={"STBY": (7, 12.8), "PWMin": (4, 11.4), "VREF": (2, 6.8), "FBP": (6, 4.2)},
        right={"GATE": (14, 12.8), "CS": (13, 10.6), "OVP": (8, 6.6), "PWMout": (11, 2.8), "FBN": (10, 1.2)},
        bottom={"COMP": (9, 11.5), "RT": (5, 13.3), "GND": (3, 15.1), "PGND": (12, 16.8)},
    )
    stby, pwm = (int(sheet.entry[name]) for name in ("stby", "pwm"))
    pico(canvas, {stby: pins["STBY"], pwm: pins["PWMin"]}, {"r_stby": stby}, _RAIL)
    canvas.to_ground("r_pwm", Resistor, (5.4, pins["PWMin"][1]))
    canvas.wire(pins["GND"], pins["PGND"])
    canvas.ground(pins["PGND"])
    for section in (_supplies, _reference, _timing_and_compensation, _boost, _load):
        section(canvas, sheet, pins)
    return f"NCS29001 boost converter at {show(sheet['fsw'], 'Hz', 3)}"


def _supplies(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    vin, supply, fused = (12, _RAIL), (16.4, _RAIL), (_FUSED, _RAIL)
    canvas.wire(pins["VIN"], vin, (10.6, _RAIL))
    canvas.to_ground("c_vin", Capacitor, (10.6, _RAIL), "left")
    canvas.supply("supply", supply)
    if "chip_supply" in sheet.supplies:
        canvas.supply("chip_supply", vin)
    else:
        canvas.wire(vin, supply)
    canvas.wire(supply, (18, _RAIL))
    canvas.part("fuse", Fuse, (18, _RAIL), fused, "above", "time-lag")
    canvas.to_ground("c_in", Capacitor, fused)


def _reference(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    vref, fbp = pins["VREF"][1], pins["FBP"][1]
    canvas.wire(pins["VREF"], (3.2, vref))
    canvas.to_ground("c_vref", Capacitor, (3.2, vref), "left")
    canvas.wire(pins["FBP"], (5.4, fbp))
    if "r_fbp_top" in sheet.parts:
        canvas.part("r_fbp_top", Resistor, (5.4, vref), (5.4, fbp))
        canvas.to_ground("r_fbp_bottom", Resistor, (5.4, fbp))
    else:
        canvas.ground((5.4, fbp))


def _timing_and_compensation(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    x, y = pins["COMP"]
    canvas.wire((x, y), (7, y))
    canvas.to_ground("c_bw", Capacitor, (7, y), "left", length=4)
    canvas.part("r_comp", Resistor, (x, y), (x, y - 2.4), "left")
    canvas.to_ground("c_comp", Capacitor, (x, y - 2.4), "left", length=1.6)
    canvas.to_ground("r_t", Resistor, pins["RT"], length=4)


def _boost(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    drain, source = (_SWITCH, _RAIL), (_SWITCH, pins["CS"][1])
    canvas.part("inductor", Inductor2, (_FUSED, _RAIL), drain, "above")
    switch = _mosfet(canvas, "q_boost", pins["GATE"], _SWITCH)
    canvas.wire(drain, switch["drain"])
    canvas.wire(switch["source"], source)
    canvas.part("r_sc", Resistor, pins["CS"], source, "below")
    canvas.to_ground("r_cs", Resistor, source, "right", "to PGND", length=2.6)
    canvas.part("diode", Diode, drain, (_C_OUT, _RAIL), "above", "fast")
    canvas.to_ground("c_out", Capacitor, (_C_OUT, _RAIL))


def _load(canvas: Canvas, sheet: Sheet, pins: dict[str, Point]) -> None:
    canvas.wire((_C_OUT, _RAIL), (_STRING, _RAIL), (_STRING, 15))
    danger = f"Danger: up to {show(sheet['ovp'], 'V')}"
    canvas.text(((_C_OUT + _STRING) / 2 + 0.5, _RAIL + 0.5), danger, align="center", color=WARNING_INK)

    ovp = (_DIVIDER, pins["OVP"][1])
    canvas.wire((_DIVIDER, _RAIL), (_DIVIDER, 9.6))
    canvas.part("r_ovp_top", Resistor, (_DIVIDER, 9.6), ovp)
    canvas.wire(pins["OVP"], ovp)
    canvas.to_ground("r_ovp_bottom", Resistor, ovp)

    feedback = (_STRING, pins["FBN"][1])
    dimmer = _mosfet(canvas, "q_dim", pins["PWMout"], _STRING)
    canvas.string("leds", (_STRING, 15), (_STRING, 10))
    canvas.wire((_STRING, 10), dimmer["drain"])
    canvas.wire(dimmer["source"], feedback, pins["FBN"])
    canvas.to_ground("r_sense", Resistor, feedback)


def _mosfet(canvas: Canvas, name: str, driver: Point, x: float) -> dict[str, Point]:
    """With its drain and source at `x`, and its gate wired to `driver`."""
    anchors = NMos().anchors
    ends = canvas.transistor(name, NMos, "gate", (x + anchors["gate"][0] - anchors["drain"][0], driver[1]))
    canvas.wire(driver, ends["gate"])
    return ends
