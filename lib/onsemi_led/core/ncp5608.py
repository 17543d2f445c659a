"""NCP5608: the two banks' currents, and the 500 mA that they share."""

from math import ceil

from . import const, number
from .lightness import SLACK, resistor
from .scale import Scale

V_REF = 0.6
GAIN = const(10)  # each code gives one LED this many times the reference current
MIN_OHMS = const(6_000)
MAX_OHMS = const(600_000)
MAX_BACKLIGHT_CODE = const(31)
MAX_FLASH_CODE = const(127)
MAX_BACKLIGHT_MA = const(30)
MAX_FLASH_MA = const(100)
MAX_TOTAL_MA = const(500)
MAX_STROBE_MS = const(10_000)
BANK_LEDS = const(4)

# The chip's state has a byte for each bank's code. These give the position of each bank's byte.
BACKLIGHT = const(0)
FLASH = const(8)


def bits_of(bank: int) -> int:
    return 255 << bank


def code_of(state: int, bank: int) -> int:
    return state >> bank & 255


def state_of(backlight: int, flash: int) -> int:
    return backlight << BACKLIGHT | flash << FLASH


def ma_per_code(ohms: float) -> float:
    return V_REF * GAIN * 1000 / ohms


def backlight_scale(ohms: float, max_ma: float | None) -> Scale:
    scale = Scale(1, MAX_BACKLIGHT_CODE, ma_per_code(resistor("r_backlight", ohms, MIN_OHMS, MAX_OHMS)))
    scale.cap("max_ma", max_ma, MAX_BACKLIGHT_MA)
    return scale


def flash_scale(ohms: float, name: str, max_ma: float) -> Scale:
    scale = Scale(1, MAX_FLASH_CODE, ma_per_code(resistor("r_flash", ohms, MIN_OHMS, MAX_OHMS)))
    scale.cap(name, number(name, max_ma, 0, MAX_FLASH_MA), MAX_FLASH_MA)
    return scale


def flash_limits(ohms: float, torch_ma: float, flash_ma: float, max_strobe_ms: float) -> Scale:
    """The torch's scale. Its `shot` has a flash's scale, and the longest flash in ms."""
    number("max_strobe_ms", max_strobe_ms, 1, MAX_STROBE_MS)
    torch = flash_scale(ohms, "torch_ma", torch_ma)
    torch.shot = flash_scale(ohms, "flash_ma", flash_ma), max_strobe_ms  # type: ignore[attr-defined]
    return torch


def bank_ua_per_code(ohms: float, leds: int) -> int:
    """Rounded up to a whole uA, so that the 500 mA can be checked without floats, which allocate."""
    return ceil(ma_per_code(ohms) * leds * 1000 / SLACK)


def codes_left(ua_per_code: int, other_bank_ua: int) -> int:
    return (MAX_TOTAL_MA * 1000 - other_bank_ua) // ua_per_code
