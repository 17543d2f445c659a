"""Errors for bad input: each names the argument, what it takes and the likely slip."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FRACTION = "it is a fraction, so 50 % is 0.5"
_KILOHMS = "it is in ohms, so 48 kohm is 48_000"
_MILLIAMPS = "it is in mA, for one LED"
_MILLISECONDS = "it is in milliseconds"

_SLIPS = {
    "a strobe's ms": "max_strobe_ms sets the longest",
    "balance": _FRACTION,
    "brightness": _FRACTION,
    "duty": _FRACTION + "; 0 is off",
    "efficiency": _FRACTION,
    "max_duty": _FRACTION + "; 1.0 adds a static high",
    "r_backlight": _KILOHMS,
    "r_flash": _KILOHMS,
    "r_ref": _KILOHMS,
    "r_set": _KILOHMS,
    "r_sense": "it is in ohms",
    "current_ma": _MILLIAMPS + "; 0 is off, and the resistors, max_ma or torch_ma set the top",
    "flash_ma": _MILLIAMPS,
    "max_ma": _MILLIAMPS,
    "torch_ma": _MILLIAMPS,
    "max_total_ma": "it is in mA, for all three LEDs",
    "freq": "it is in Hz",
    "max_strobe_ms": _MILLISECONDS,
    "ms": _MILLISECONDS,
    "ms_per_step": _MILLISECONDS,
    "off_ms": _MILLISECONDS,
    "on_ms": _MILLISECONDS,
    "period_ms": _MILLISECONDS,
    "n": "None repeats forever",
    "photo_ua": "it is in uA",
    "step": "a higher step than that breaks a current limit or does not exist",
    "v_bat": "it is in volts",
    "v_fbp": "it is in volts",
    "v_load": "it is the voltage across the LED string, which must be above v_bat",
}

_PIN = ((int, str), "a machine.Pin or the id of a pin that can be an output")

# name: (the types that it takes, what it must be)
_FORMS = {
    "address": ((int,), "a 7-bit I2C address; the datasheets' 0x70 and 0x72 mean 0x38 and 0x39"),
    "balance": ((tuple, list), "three fractions for red, green and blue, such as (1, 0.6, 0.8)"),
    "clk": _PIN,
    "cs": _PIN,
    "enable": _PIN,
    "stby": _PIN,
    "color": ((int, str, tuple, list), "(r, g, b) of whole numbers 0-255, 0xRRGGBB, '#rgb', '#rrggbb' or a name"),
    "i2c": ((), "a machine.I2C or SoftI2C"),
    "order": ((str,), "R, G and B once each, as wired to LED1, LED2 and LED3"),
    "pattern": ((tuple, list), "(brightness, ms) pairs, such as [(1, 200), (0, 800)]"),
    "pwm": _PIN,
    "pwm values": ((tuple, list), "three whole numbers from 0 to 31"),
    "vref": ((), "a function that returns the VREF pin's voltage"),
}


def explain(name: str, value: "Any", *bounds: "Any") -> Exception:
    if bounds:
        return _out_of_range(name, value, *bounds)
    types, wanted = _FORMS[name]
    shown = hex(value) if type(value) is int and name in ("address", "color") else repr(value)
    return (ValueError if type(value) in types else TypeError)("%s must be %s, not %s" % (name, wanted, shown))


def _out_of_range(name: str, value: object, low: float, high: float, integer: bool) -> Exception:
    typed_right = type(value) is int or (not integer and isinstance(value, float))
    kind = "a whole number" if integer else "a number"
    text = "%s must be %s from %s to %s, not %r" % (name, kind, _figure(low), _figure(high), value)
    if typed_right and name in _SLIPS:
        text += ": " + _SLIPS[name]
    return (ValueError if typed_right else TypeError)(text)


def _figure(value: float) -> str:
    return "%d" % round(value) if value >= 10_000 else "%.4g" % value
