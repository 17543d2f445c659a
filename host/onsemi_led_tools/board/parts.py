"""The values that describe a light's circuit and its limits, in words."""

from collections.abc import Callable, Collection
from typing import Any

ASSUMED = "(assumed)"


def ohms(value: float) -> str:
    return f"{value / 1000:g} kohm" if value >= 1000 else f"{value:g} ohm"


def _percent(fraction: float) -> str:
    return f"{fraction * 100:g} %"


_PARTS: dict[str, Callable[[Any], str]] = {
    **dict.fromkeys(("r_set", "r_backlight", "r_flash", "r_ref", "r_sense"), ohms),
    **dict.fromkeys(("v_bat", "v_load", "v_fbp"), "{:g} V".format),
    "order": str.upper,
    "backlight_leds": str,
    "efficiency": _percent,
}
_LIMITS: dict[str, Callable[[Any], str]] = {
    **dict.fromkeys(("max_ma", "max_total_ma", "torch_ma", "flash_ma"), "{:g} mA".format),
    "max_strobe_ms": "{:g} ms".format,
    "max_duty": _percent,
}


def parts(settings: dict[str, Any], given: Collection[str]) -> list[str]:
    """`settings` has all of the constructor's arguments, and `given` names those that the board file has."""
    words = []
    for key, spell in _PARTS.items():
        if settings.get(key) is not None:
            words.append(f"{key} {spell(settings[key])}" + ("" if key in given else f" {ASSUMED}"))
        elif key in settings:
            words.append(f"{key} not given")
    return words


def limits(settings: dict[str, Any]) -> list[str]:
    return [f"{key} {spell(settings[key])}" for key, spell in _LIMITS.items() if settings.get(key) is not None]
