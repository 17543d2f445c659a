"""Drivers for onsemi LED chips. Each name loads on first use, so the others cost no RAM."""

# Each driver class: its module, and how the chip is driven. A "pwm" chip's first argument is its PWM pin.
CHIPS = {
    "NCP5008": ("lights.ncp5008", "pulses"),
    "NCP5009": ("lights.ncp5008", "pulses"),
    "NCP5008Local": ("lights.ncp5008_local", "pwm"),
    "NCP5608": ("lights.ncp5608", "i2c"),
    "NCP5623B": ("lights.ncp5623", "i2c"),
    "NCP5623C": ("lights.ncp5623", "i2c"),
    "NCS29001": ("lights.ncs29001", "pwm"),
}
_FUNCTIONS = {
    "BareNCP5008": "drivers.ncp5008",
    "BareNCP5608": "drivers.ncp5608",
    "BareNCP5623": "drivers.ncp5623",
    "BareNCS29001": "drivers.ncs29001",
    "hsv": "core.color_spaces",
    "kelvin": "core.color_spaces",
    "resume": "power",
    "suspend": "power",
}

__all__ = ["effects"] + list(CHIPS) + list(_FUNCTIONS)


def __getattr__(name: str) -> object:
    if name == "effects":  # MicroPython 1.25 asks here before it looks for a file
        return _module(name)
    if name in CHIPS:
        return getattr(_module(CHIPS[name][0]), name)
    if name in _FUNCTIONS:
        return getattr(_module(_FUNCTIONS[name]), name)
    raise AttributeError("onsemi_led has no %r" % name)


def _module(name: str) -> object:
    return __import__("onsemi_led." + name, None, None, "_")  # with a from-list, this returns the submodule
