"""Errors for bad input: each names the argument, what it takes and the likely mistake. It is imported on first use."""

import sys

from .spelling import nearest, probably_meant

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_MOST_SHOWN = 60  # characters of a bad value

_FRACTION = "it is a fraction, so 50 % is 0.5"

# The likely mistake behind a value that is out of range. An argument that is not listed gets that of its unit, below.
_SLIPS = {
    "a strobe's ms": "max_strobe_ms sets the longest",
    "balance": _FRACTION,
    "brightness": _FRACTION,
    "dimmer": _FRACTION,
    "duty": _FRACTION + "; 0 is off",
    "a pin's duty": "duty_u16() takes up to 65535, and the light's brightness a fraction",
    "a pin's duty_u16": "the light's brightness takes a fraction",
    "dac_volts": "it is what the DAC gives for 65535, in volts",
    "duty_u16": "that is 3 to 95 % of 65535, and 0 is dark",
    "efficiency": _FRACTION,
    "max_duty": _FRACTION + "; 1.0 lets the pin stay high",
    "r_sense": "it is in ohms",
    "current_ma": "it is in mA, for one LED; 0 is off, and the resistors, max_ma or torch_ma set the top",
    "max_total_ma": "it is in mA, for all three LEDs",
    "freq": "it is in Hz",
    "n": "None repeats forever",
    "step": "a higher step than that breaks a current limit or does not exist",
    "saturation": _FRACTION,
    "value": _FRACTION,
    "temperature": "it is in kelvin, which is 1_000_000 / mireds",
    "v_load": "it is the voltage across the LED string, which must be above v_bat",
}
# A word in an argument's name that gives its unit, as in r_set, max_ma or ms_per_step.
_UNITS = {
    "r": "it is in ohms, so 48 kohm is 48_000",
    "v": "it is in volts",
    "ma": "it is in mA, for one LED",
    "ua": "it is in uA",
    "ms": "it is in milliseconds",
}

_PIN = ((int, str), "a machine.Pin or the id of a pin that can be an output")

# name: (the types that it takes, what it must be). Any other argument is a pin.
_FORMS = {
    "a step": ((tuple, list, int, float), "(brightness, ms) or (brightness, ms, color), as in [(1, 200), (0, 800)]"),
    "address": ((int,), "a 7-bit I2C address; the datasheets' 0x70 and 0x72 mean 0x38 and 0x39"),
    "balance": ((tuple, list), "three fractions for red, green and blue, such as (1, 0.6, 0.8)"),
    "dac": ((), "a function that takes 0 to 65535, such as lambda n: dac.write(n >> 8)"),
    "color": (
        (int, str, bytes, bytearray, memoryview, tuple, list),
        "(r, g, b) of whole numbers 0-255, 0xRRGGBB, '#rgb', '#rrggbb', 'r, g, b' or a name",
    ),
    "i2c": ((), "a machine.I2C or SoftI2C, or an object with their writeto()"),
    "keep": ((), "lights"),
    "on": ((), "True or False"),
    "order": ((str,), "R, G and B once each, as wired to LED1, LED2 and LED3"),
    "pattern": ((tuple, list), "(brightness, ms) or (brightness, ms, color) steps, such as [(1, 200), (0, 800)]"),
    "pwm values": ((tuple, list), "three whole numbers from 0 to 31"),
    "vref": ((), "a function that returns the VREF pin's voltage"),
}


class Refusals:
    @staticmethod
    def wrong_form(name: str, value: object, cause: str = "") -> Exception:
        types, wanted = _FORMS.get(name, _PIN)
        shown = hex(value) if type(value) is int and name in ("address", "color") else _shown(value)
        text = "%s must be %s, not %s%s" % (name, wanted, shown, cause and ": " + cause)
        return (ValueError if type(value) in types else TypeError)(text)

    @staticmethod
    def wrong_color(given: object, values: "Sequence[float]") -> Exception:
        fractions = len(values) == 3 and all(type(value) in (int, float) and 0 <= value <= 1 for value in values)
        cause = "these look like fractions, so multiply each by 255" if fractions else ""
        return Refusals.wrong_form("color", given, cause)

    @staticmethod
    def unknown_color(given: object, name: str, names: "list[str]") -> Exception:
        return Refusals.wrong_form("color", given, "the nearest names are " + ", ".join(nearest(name, names, 3)))

    @staticmethod
    def unknown_export(name: str, exports: "list[str]") -> Exception:
        meant = probably_meant(name, exports)
        text = "onsemi_led has no %r%s" % (name, ": did you mean %s?" % " or ".join(meant) if meant else "")
        # In `from onsemi_led import x`, CPython replaces an AttributeError's message with one of its own.
        is_cpythons_import = meant and sys.implementation.name == "cpython" and _is_called_by_import()
        return (ImportError if is_cpythons_import else AttributeError)(text)

    @staticmethod
    def unknown_current(name: str, needs: str) -> Exception:
        return ValueError("%s needs %s: give that to the constructor, or the LED current is unknown" % (name, needs))

    @staticmethod
    def no_colors() -> Exception:
        return TypeError("color is for a colour light, and this one has only a brightness")

    @staticmethod
    def closed(light: str) -> Exception:
        return RuntimeError(light + " is closed, by deinit() or by a newer driver of that chip")

    @staticmethod
    def in_mid_change() -> Exception:
        return RuntimeError("a callback cannot build a driver for a chip that the main program is changing")

    @staticmethod
    def bad_step(index: int, step: object, error: Exception) -> Exception:
        return type(error)("pattern[%d] is %s: %s" % (index, _shown(step), error))

    @staticmethod
    def out_of_range(name: str, value: object, low: float, high: float, integer: bool) -> Exception:
        typed_right = type(value) is int or (not integer and isinstance(value, float))
        kind = "a whole number" if integer else "a number"
        bounds = " from %s to %s" % (_figure(low), _figure(high)) if high < 1e20 else ""
        text = "%s must be %s%s, not %s" % (name, kind, bounds, _shown(value))
        slips = [_SLIPS[name]] if name in _SLIPS else [_UNITS[word] for word in name.split("_") if word in _UNITS]
        if typed_right and slips:
            text += ": " + slips[0]
        return (ValueError if typed_right else TypeError)(text)


def _is_called_by_import() -> bool:
    """Whether CPython's import statement has called the package's __getattr__(), which is two calls up."""
    return sys._getframe(3).f_code.co_name == "_handle_fromlist"  # type: ignore[attr-defined,unused-ignore]


def _shown(value: object) -> str:
    """The start of its repr(). All of a long list would bury the message, and might not fit the heap."""
    text = repr(
        value[:_MOST_SHOWN] if isinstance(value, (str, bytes, tuple, list)) and len(value) > _MOST_SHOWN else value
    )
    return text if len(text) <= _MOST_SHOWN else text[:_MOST_SHOWN] + "..."


def _figure(value: float) -> str:
    return "%d" % round(value) if value >= 10_000 else "%.4g" % value
