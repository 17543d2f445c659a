"""The circuit of an NCP5623B or NCP5623C."""

from schemdraw.elements import Capacitor, Resistor

from ..sheet import Sheet
from .canvas import Canvas
from .pico import pico_on_i2c

_RAIL = 12.6
_ANODES = 26.2
_C_OUT = 28


def lay_out(canvas: Canvas, sheet: Sheet) -> str:
    pins = canvas.box(
        sheet.chip,
        (12, 0),
        (18.5, 9),
        "LLGA12",
        "I2C address 0x39" if sheet.chip == "NCP5623C" else "I2C address 0x38",
        top={"VBAT": (11, 14)},
        left={"SDA": (7, 7.6), "SCL": (9, 6.2), "C1P": (1, 3.2), "C1N": (12, 1.2)},
        right={"VOUT": (10, 7.6), "LED1": (5, 6), "LED2": (4, 4.5), "LED3": (3, 3), "IREF": (8, 1.2)},
        bottom={"GND": (2, 13.4), "AGND": (6, 15.2), "EXPAD": (None, 17)},
    )
    pico_on_i2c(canvas, pins, _RAIL)

    canvas.supply("supply", (14, _RAIL))
    canvas.wire(pins["VBAT"], (14, _RAIL), (16.5, _RAIL))
    canvas.to_ground("c_in", Capacitor, (16.5, _RAIL))
    canvas.wire(pins["GND"], pins["EXPAD"])
    canvas.ground(pins["AGND"])

    canvas.part("c_fly", Capacitor, (10, 3.2), (10, 1.2), "left")
    canvas.wire(pins["C1P"], (10, 3.2))
    canvas.wire(pins["C1N"], (10, 1.2))
    canvas.wire(pins["IREF"], (20.5, 1.2))
    canvas.to_ground("r_set", Resistor, (20.5, 1.2))

    canvas.wire(pins["VOUT"], (_C_OUT, 7.6))
    canvas.to_ground("c_out", Capacitor, (_C_OUT, 7.6))
    canvas.wire((_ANODES, 7.6), (_ANODES, 3))
    for number in (1, 2, 3):
        cathode = pins[f"LED{number}"]
        canvas.led(f"led{number}", (_ANODES, cathode[1]), cathode)
    return f"{sheet.chip} with an RGB LED"
