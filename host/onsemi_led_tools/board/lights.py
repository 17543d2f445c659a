"""Checks a light's entry by building its driver, and claims the pins, address and PWM output that it needs."""

import inspect
from dataclasses import dataclass
from typing import Any

import onsemi_led
from onsemi_led import CHIPS

from ..errors import nearest
from .buses import Buses
from .codes import highest_codes
from .logic import logic_warning
from .parts import parts
from .pins import PINS, Pins
from .pwm import PwmOutputs
from .ranges import ranges
from .refusal import Refusal, require_keys
from .slips import require_numbers


@dataclass
class Light:
    entry: dict[str, Any]  # with the chip in its usual spelling
    settings: dict[str, Any]  # all of the constructor's arguments but the bus, with their defaults
    parts: list[str]
    wiring: dict[str, object]  # such as {"cs": 2, "clk": 3}
    ranges: list[str]
    codes: str | None
    warning: str | None
    on_same_supply: tuple[str, ...] = ()  # the other lights that have the same `enable` pin


def check_light(name: str, entry: Any, pins: Pins, buses: Buses, pwm: PwmOutputs) -> Light:
    """Needs a bench, since drivers set their pins up."""
    chip = _chip(entry)
    driven_by = CHIPS[chip]
    parameters = _parameters(chip)
    required = [key for key, parameter in parameters.items() if parameter.default is parameter.empty]
    if "vref" in entry and "vref" in parameters:
        raise Refusal("vref is a function, which a board file cannot hold. Build this light in main.py.")
    if "bus" in entry and driven_by != "i2c":
        raise Refusal(f'the {chip} is not an I2C chip. Remove "bus".')
    require_keys(entry, known=["chip", *parameters, *(["bus"] if driven_by == "i2c" else [])], required=required)
    require_numbers(entry)

    options = {key: value for key, value in entry.items() if key in parameters}
    settings = {key: parameter.default for key, parameter in parameters.items()} | options
    wiring = {key: pin for key, pin in settings.items() if key in PINS and (key in required or pin is not None)}
    for key, pin in wiring.items():
        pins.claim(name, key, pin)
    if driven_by == "i2c":
        bus = buses.find(chip, entry)
        driver = _build(chip, options | {"i2c": _WillingBus()})
        buses.claim(name, bus, settings["address"])
        wiring = {"bus": bus, "address": f"0x{settings['address']:02x}"} | wiring
    else:
        driver = _build(chip, options)
    if driven_by == "pwm":
        pwm.claim(name, options[required[0]], settings["freq"])
    warning = logic_warning(settings["v_bat"]) if "cs" in wiring and settings.get("v_bat") else None
    spans, codes = list(ranges(driver)), highest_codes(chip, driver, settings)
    return Light(entry | {"chip": chip}, settings, parts(settings, entry), wiring, spans, codes, warning)


def _chip(entry: Any) -> str:
    if not isinstance(entry, dict) or "chip" not in entry:
        raise Refusal('an entry must be a dict with a chip, such as {"chip": "NCP5608"}.')
    chip = {known.lower(): known for known in CHIPS}.get(str(entry["chip"]).strip(" \t").lower())
    if str(entry["chip"]).strip().lower() == "ncp5008dac":
        raise Refusal("a board file holds no dac function: list NCP5008Local, and build NCP5008Dac in your program.")
    if not chip:
        raise Refusal(f"unknown chip {entry['chip']!r}. {nearest(entry['chip'], CHIPS)}")
    return chip


def _parameters(chip: str) -> dict[str, inspect.Parameter]:
    """The constructor's own and those that it passes on to its base class, but for the bus."""
    driver = getattr(onsemi_led, chip)
    parameters = dict(inspect.signature(driver).parameters)
    if parameters.pop("kwargs", None):
        parameters = dict(inspect.signature(driver.__base__).parameters) | parameters
    parameters.pop("i2c", None)
    return parameters


def _build(chip: str, arguments: dict[str, Any]) -> Any:
    try:
        return getattr(onsemi_led, chip)(**arguments)
    except (ValueError, TypeError) as error:
        raise Refusal(f"{error}.") from error


class _WillingBus:
    def writeto(self, address: int, frame: bytes) -> int:
        return len(frame)
