"""Reads an MCU's name, as a board file or a firmware spells it."""

import re

from onsemi_led_sim.portable.mcus import GENERIC_ESP32, MCUS

from .refusal import Refusal

_SERIES = r"[chps][1-9]\d*"  # such as the S3. The classic ESP32 has none.


def usual_spelling(given: object) -> str:
    """One of MCUS, or the name of another ESP32. The hyphens stay in that, since a C6-1 is no C61."""
    words = re.findall(r"[^\W_]+", given.lower()) if isinstance(given, str) else []
    joined = "".join(words)
    if joined in MCUS:
        return joined
    if not joined.startswith("esp32"):
        # No nearest name is offered: an esp8266 is spelt much like an esp32c6, but is another chip.
        raise Refusal(f"{given!r} is not supported. Use one of {', '.join(MCUS)}, or the name of another ESP32.")
    return re.sub(rf"^esp-?32(?:-(?={_SERIES}))?", "esp32", "-".join(words))


def family(name: str) -> str:
    """The MCU without its package or module: "ESP32-S3-FN8" is an esp32s3, and "RP2350-RISCV" an rp2350."""
    esp32 = re.match(rf"esp32-?({_SERIES})?", name.lower())
    return "esp32" + (esp32[1] or "") if esp32 else name.lower().partition("-")[0]


def simulated(name: str) -> str:
    """The MCU that the simulator and the checks take this one for."""
    return name if name in MCUS else GENERIC_ESP32


def in_messages(name: str) -> str:
    """Of an unlisted ESP32 we know only what none of them exceeds."""
    return name if name in MCUS else "largest ESP32"


def unlisted_warnings(name: str) -> list[str]:
    if name in MCUS:
        return []
    if family(name) in MCUS:
        remedy = f'If it is an {family(name)}, write MCU = "{family(name)}" to have them checked.'
    else:
        remedy = "Keep clear of those that your board gives to its flash, PSRAM, USB or REPL."
    return [f"MCU: the tools do not know the {name}, so its pins were not checked. {remedy}"]
