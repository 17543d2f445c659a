"""The highest codes that a light's limits allow, in words. A bare driver does not know those limits."""

from typing import Any

from onsemi_led.core import ncp5608, ncp5623, ncs29001
from onsemi_led.core.ncp5623_raw import breach, steps


def highest_codes(chip: str, light: Any, settings: dict[str, Any]) -> str | None:
    """`settings` has all of the constructor's arguments. LOCAL mode has no bare driver."""
    if chip == "NCP5608":
        return _ncp5608(settings)
    if chip in ("NCP5623B", "NCP5623C"):
        return _ncp5623(settings)
    light.on()
    words = f"step {light.step}" if hasattr(light, "step") else None
    if chip == "NCS29001":
        words = f"duty_u16 {int(min(light.duty, ncs29001.MAX_DUTY) * 65536)}"
    light.off()
    return words


def ncp5608_codes(settings: dict[str, Any]) -> tuple[int, int, int]:
    """The highest for the backlight, the torch and a strobe, each on its own."""
    r_flash = settings["r_flash"]
    torch, strobe = (ncp5608.flash_scale(r_flash, key, settings[key]).highest for key in ("torch_ma", "flash_ma"))
    return ncp5608.backlight_scale(settings["r_backlight"], settings["max_ma"]).highest, torch, strobe


def ncp5623_circuit(settings: dict[str, Any]) -> ncp5623.Circuit:
    return ncp5623.Circuit(*(settings[key] for key in ("r_set", "order", "max_ma", "max_total_ma", "balance")))


def _ncp5608(settings: dict[str, Any]) -> str:
    r_backlight, r_flash = settings["r_backlight"], settings["r_flash"]
    backlight, torch, strobe = ncp5608_codes(settings)
    backlight_ua = backlight * ncp5608.bank_ua_per_code(r_backlight, settings["backlight_leds"])
    left = ncp5608.codes_left(ncp5608.bank_ua_per_code(r_flash, ncp5608.BANK_LEDS), backlight_ua)
    words = f"backlight {backlight}; flash {torch}, or {strobe} for {settings['max_strobe_ms']:g} ms"
    return words + (f", but only {left} beside backlight {backlight}" if left < max(torch, strobe) else "")


def _ncp5623(settings: dict[str, Any]) -> str:
    circuit = ncp5623_circuit(settings)
    full = (ncp5623.MAX_PWM,) * 3
    free = max((step for step in steps(circuit) if not breach(circuit, step, full)), default=0)
    if free == circuit.max_step:
        return f"step {free} with any PWMs"
    each, total = (limit * (30 - free) // ncp5623.UNIT for limit in (circuit.max_drive, circuit.max_total))
    limited = (
        f"step {free + 1} with PWMs up to {min(each, ncp5623.MAX_PWM)} that add up to {min(total, 3 * each)} at most"
    )
    return f"step {free} with any PWMs, or {limited}" if free else limited
