"""The circuit of an NCP5608, with or without its flash."""

from schemdraw.elements import Capacitor, Resistor

from ..sheet import Sheet
from .canvas import Canvas
from .pico import pico_on_i2c

_RAIL = 17.2
_VOUT = 12.2
_ANODES = 30
_C_OUT = 31.6
_LED_PINS = (7, 8, 9, 10, 11, 12, 14, 15)


def lay_out(canvas: Canvas, sheet: Sheet) -> str:
    leds = {f"LED{n}": (pin, _VOUT - 1.4 * n) for n, pin in enumerate(_LED_PINS, 1)}
    pump = {"C1P": (17, 8.2), "C1N": (16, 6.6), "C2P": (21, 5.4), "C2N": (20, 3.8), "C3P": (22, 2.6), "C3N": (23, 1)}
    pins = canvas.box(
        sheet.chip,
        (12, -0.2),
        (21.6, 13.4),
        "TQFN24",
        "I2C address 0x39",
        top={"AVbat": (24, 13.4), "PVBAT": (19, 19.6)},
        left={"SDA": (4, 12.2), "SCL": (5, 10.8), "CCMP": (6, 9.5), **pump},
        right={"VOUT": (18, _VOUT), **leds},
        bottom={
            "IREFBK": (3, 13),
            "IREFFL": (2, 15),
            "AGND": (1, 16.8),
            "PWRGND": (13, 18.8),
            "pad": (None, 20.7),
        },
    )
    pico_on_i2c(canvas, pins, _RAIL)
    canvas.leave_open(pins["CCMP"])

    canvas.supply("supply", (13.4, _RAIL))
    canvas.wire(pins["AVbat"], (13.4, _RAIL), (21.6, _RAIL))
    canvas.wire(pins["PVBAT"], (19.6, _RAIL))
    canvas.to_ground("c_avbat", Capacitor, (15.4, _RAIL))
    canvas.to_ground("c_pvbat", Capacitor, (21.6, _RAIL))
    canvas.wire(pins["AGND"], pins["pad"])
    canvas.ground(pins["pad"])

    for number in (1, 2, 3):
        plus, minus = pins[f"C{number}P"], pins[f"C{number}N"]
        canvas.part(f"c_fly{number}", Capacitor, (10, plus[1]), (10, minus[1]), "left")
        canvas.wire(plus, (10, plus[1]))
        canvas.wire(minus, (10, minus[1]))
    canvas.to_ground("r_backlight", Resistor, pins["IREFBK"], "left", length=2.8)
    canvas.to_ground("r_flash", Resistor, pins["IREFFL"], length=2.8)

    canvas.wire(pins["VOUT"], (_C_OUT, _VOUT))
    canvas.to_ground("c_out", Capacitor, (_C_OUT, _VOUT))
    canvas.wire((_ANODES, _VOUT), (_ANODES, pins["LED8"][1]))
    for pin in leds:
        anode = (_ANODES, pins[pin][1])
        if pin.lower() in sheet.parts:
            canvas.led(pin.lower(), anode, pins[pin])
        else:
            canvas.wire(anode, pins[pin])
    return "NCP5608 with a backlight and " + ("a flash" if "led5" in sheet.parts else "no flash")
