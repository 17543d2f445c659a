"""The microcontroller at the left of every drawing, and its pull-ups."""

from schemdraw.elements import Resistor

from .canvas import Canvas
from .page import Point

LOGIC = "3.3 V"
_HEADER_PINS = {2: 4, 3: 5, 4: 6, 5: 7, 8: 11, 9: 12}  # by GPIO
_SDA, _SCL = 4, 5  # as in the board file for the Pico
_WIDTH = 3.6
_FIRST_PULL_UP, _PULL_UP_PITCH = 5.4, 3.3


def pico(canvas: Canvas, lines: dict[int, Point], pull_ups: dict[str, int], rail: float) -> None:
    """`lines` has the point that each GPIO is wired to, `pull_ups` each resistor's GPIO, and `rail` the y of 3.3 V."""
    levels = [y for _, y in lines.values()]
    pins = canvas.box(
        "Pico",
        (0, min(levels) - 1.2),
        (_WIDTH, max(levels) + 1.2),
        top={"3V3": (36, 1)},
        right={f"GP{gpio}": (_HEADER_PINS[gpio], y) for gpio, (_, y) in lines.items()},
        bottom={"GND": (38, 1)},
    )
    canvas.ground(pins["GND"])
    canvas.supply(LOGIC, (1, rail))
    for gpio, end in lines.items():
        canvas.wire(pins[f"GP{gpio}"], end)

    places = [_FIRST_PULL_UP + index * _PULL_UP_PITCH for index in range(len(pull_ups))]
    canvas.wire(pins["3V3"], (1, rail), (places[-1], rail))
    for x, (name, gpio) in zip(places, pull_ups.items(), strict=True):
        canvas.part(name, Resistor, (x, rail), (x, rail - 2.6))
        canvas.wire((x, rail - 2.6), (x, lines[gpio][1]))


def pico_on_i2c(canvas: Canvas, pins: dict[str, Point], rail: float) -> None:
    pico(canvas, {_SDA: pins["SDA"], _SCL: pins["SCL"]}, {"r_sda": _SDA, "r_scl": _SCL}, rail)
