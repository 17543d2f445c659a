"""Bringing up an NCP5608. Each bank's lowest step settles which reading of the datasheet is true."""

from dataclasses import dataclass

from onsemi_led.core import ncp5608

from ..board.codes import ncp5608_codes
from ..board.lights import Light
from ..board.parts import ohms
from ..design.pumps import PUMP_DRAW
from ..design.ratings import NCP5608_HOTTEST_CELSIUS, ncp5608_celsius
from . import supplies
from .steps import (
    NO_HEADROOM,
    Procedure,
    Reading,
    Step,
    current,
    current_probe,
    in_series,
    led_warning,
    other_resistor,
    reference,
    standby,
)

_DOUBT = 4  # the datasheet's programming sequence can be read as giving this many times our currents
_STROBE_MS = 100


@dataclass
class _Bank:
    member: str
    first_led: str
    leds: str
    reference_pin: str
    resistor_key: str
    resistor: float
    limit_key: str
    highest: int

    def ma(self, code: int) -> float:
        return code * ncp5608.ma_per_code(self.resistor)


def procedure(name: str, light: Light) -> Procedure:
    settings = light.settings
    r_backlight, r_flash, leds = settings["r_backlight"], settings["r_flash"], settings["backlight_leds"]
    steady, torch, strobe = ncp5608_codes(settings)
    torch = min(torch, strobe)  # LEDs that cannot take a current for a strobe cannot take it for longer
    backlight = _Bank(
        "backlight",
        "LED1 (pin 7)",
        f"LED1 to LED{leds}",
        "IREFBK (pin 3)",
        "r_backlight",
        r_backlight,
        "max_ma",
        steady,
    )
    flash = _Bank("flash", "LED5 (pin 11)", "LED5 to LED8", "IREFFL (pin 2)", "r_flash", r_flash, "torch_ma", torch)

    steps = [*_bank_steps(name, light, backlight), *_bank_steps(name, light, flash)]
    if strobe > torch:
        steps.append(_strobe(name, light, flash, strobe))
    steps.append(standby(name, "PVBAT and AVbat (pins 19 and 24)", "5 uA at most, on a supply of up to 4.2 V"))
    bank_ma = ncp5608.BANK_LEDS * max(backlight.ma(steady), flash.ma(strobe))
    return Procedure(steps, _cautions(backlight, flash), supply=supplies.NCP5608, draw_ma=PUMP_DRAW * bank_ma)


def _cautions(*banks: _Bank) -> list[str]:
    cautions = [
        "The datasheet can also be read as giving four times our currents. Each bank's first reading settles that.",
        "Do not look into the flash LEDs. If a bank has no LEDs, skip its steps.",
        "Each current and limit here is for one pin. An LED on joined pins gets their sum, so one on LED5 to LED8 "
        "gets four times as much. Divide its rating by the number of its pins before you put it in the board file.",
    ]
    for bank in banks:
        if bank.highest < _DOUBT:
            cautions.append(
                f"If it does, even the {bank.member}'s lowest step gives {current(bank.ma(_DOUBT))}, "
                "which is over your limit. Take that reading with LEDs that can stand it."
            )
    return cautions


def _line(name: str, bank: _Bank, code: int) -> str:
    return f"{name}.off(); {name}.{bank.member}.step = {code}"


def _bank_steps(name: str, light: Light, bank: _Bank) -> list[Step]:
    readings = [_lowest(name, bank)]
    if bank.highest > 1:
        ma = bank.ma(bank.highest)
        warning = f"{led_warning(ma, light, bank.limit_key)} {_heat_warning(ma)}".strip()
        readings.append(Reading(_line(name, bank, bank.highest), current(ma), [NO_HEADROOM], warning))
    return [
        Step(in_series(bank.first_led), readings),
        reference(_line(name, bank, 1), bank.reference_pin, ncp5608.V_REF, bank.resistor_key),
    ]


def _heat_warning(led_ma: float) -> str:
    celsius = ncp5608_celsius(ncp5608.BANK_LEDS * led_ma / 1000)
    if celsius <= NCP5608_HOTTEST_CELSIUS:
        return ""
    return (
        f"Left on, the next line can heat the chip to {celsius:.0f} degrees C, and it may run at only "
        f"{NCP5608_HOTTEST_CELSIUS}. Switch the light off as soon as you have the reading."
    )


def _lowest(name: str, bank: _Bank) -> Reading:
    causes = [
        f"{current(bank.ma(_DOUBT))}: make sure that the meter carries one pin's current, and not the whole bank's. "
        f"If so, the factor of four is real. {_mend_for_four(bank)}",
        "Zero: the LED is open or reversed, or an NCP5623C has this address.",
        other_resistor(bank.resistor_key, bank.resistor, bank.ma(1)),
    ]
    if bank.member == "backlight":
        causes.append("LED4 is fitted but dark: backlight_leds must be 4. With three LEDs, LED4's pin goes to VOUT.")
    return Reading(_line(name, bank, 1), f"{current(bank.ma(1))}, and only {bank.leds} are lit", causes)


def _mend_for_four(bank: _Bank) -> str:
    if bank.resistor * _DOUBT <= ncp5608.MAX_OHMS:
        return f"Fit {ohms(bank.resistor * _DOUBT)}, and leave {bank.resistor_key} at {bank.resistor:_g}."
    return f"Keep the resistor, and set {bank.resistor_key} to {bank.resistor / _DOUBT:_g}."


def _strobe(name: str, light: Light, flash: _Bank, code: int) -> Step:
    ms, ma = min(_STROBE_MS, int(light.settings["max_strobe_ms"])), flash.ma(code)
    causes = [
        f"Too low: the supply cannot give the bank {current(ma * ncp5608.BANK_LEDS)}. "
        "Raise its current limit, or lower flash_ma.",
        "It stays lit: cut the power. The chip has no time-out, and the frame that ends a strobe was lost.",
    ]
    line, warning = f"{name}.off(); {name}.flash.strobe({ms})", led_warning(ma, light, "flash_ma")
    return Step(current_probe(flash.first_led), [Reading(line, f"{current(ma)} for {ms} ms", causes, warning)])
