"""Each chip's supply, logic levels and capacitors, which open the sheet."""

from dataclasses import dataclass
from math import ceil

from onsemi_led.core import ncp5008

from ..board.logic import HIGHEST_SUPPLY_VOLTS, LOWEST_SUPPLY_VOLTS

_HEADROOM = 1.2  # of a supply's current limit over what the steps draw
_LIMIT_STEP_MA = 50


@dataclass(frozen=True)
class Supply:
    volts: str
    logic: str
    ground: str
    parts: str


def _too_low(inputs: str) -> str:
    return f"Under {LOWEST_SUPPLY_VOLTS:g} V, add a level shifter, since {inputs} may be only 0.3 V above the supply."


def _high_follows_the_supply(inputs: str) -> str:
    return (
        f"A high is 0.7 x the supply, so over {HIGHEST_SUPPLY_VOLTS:g} V a 3.3 V pin is no longer a valid high, and "
        f"needs a level shifter. That rules out a plain 5 V from USB. {_too_low(inputs)}"
    )


NCP5008 = Supply(
    f"{ncp5008.MIN_V_BAT} to {ncp5008.MAX_V_BAT} V on Vbat and VBIAS (pins 10 and 4). Over 7 V can destroy it.",
    _high_follows_the_supply("its inputs"),
    "GND (pin 7)",
    "10 uF from Vbat to ground, and 2.2 uF, rated for 16 V, from the output to ground. "
    "/CS (pin 3) needs 4.7 to 10 kohm up to 3.3 V, at the GPIO.",
)
NCP5608 = Supply(
    "2.7 to 5.5 V on PVBAT and AVbat (pins 19 and 24). Over 7 V can destroy it.",
    _high_follows_the_supply("SDA and SCL"),
    "AGND and PWRGND (pins 1 and 13)",
    "10 uF from PVBAT, 1 uF from AVbat and 4.7 uF from VOUT (pin 18), each to ground. "
    "The charge pump needs 1 uF between pins 16 and 17, between 20 and 21, and between 22 and 23.",
)
NCP5623 = Supply(
    "2.7 to 5.5 V on VBAT (pin 11). Over 7 V can destroy it.",
    f"A high is 1.6 V, so a 3.3 V pin is a valid high on any supply. {_too_low('SDA and SCL')}",
    "GND and AGND (pins 2 and 6), and the exposed pad",
    "Never run it without 1 uF from VOUT (pin 10) to ground. It also needs 1 uF or more from VBAT to ground, and "
    "220 nF between pins 1 and 12.",
)
NCS29001 = Supply(
    "8.5 to 18 V on VIN (pin 1). Over 30 V can destroy it. The inductor takes the one voltage that the circuit was "
    "designed for, and if that is over 18 V, VIN needs a second supply. Never connect these straight to another kind "
    "of chip or to the microcontroller. Limit the inductor's supply to one and a half times the current that "
    "`onsemi-led design` prints for it, and a second supply to 100 mA.",
    "A high is 2 V, so a 3.3 V pin is a valid high on any supply. PWMin and STBY take 5.5 V at most, so never pull "
    "them up to VIN.",
    "GND and PGND (pins 3 and 12)",
    "The inductor's supply needs the fuse that `onsemi-led design` lists, since the chip cannot stop that supply from "
    "feeding a shorted output. VIN and VREF (pin 2) each need 1 uF to ground. STBY (pin 7) needs 4.7 to 10 kohm up to "
    "3.3 V, and PWMin (pin 4) needs 10 to 100 kohm to ground. Never run it without the resistor and the two "
    "capacitors on COMP (pin 9).",
)
JOIN_THE_GROUNDS = (
    "Measure each supply's voltage before you connect it. Join the grounds of the supplies, the chips and the "
    "microcontroller."
)


def the_supply(draw_ma: float, has_high_voltage: bool) -> str:
    """For the low-voltage chips. The steps light one at a time, so `draw_ma` is that of the hungriest."""
    limit_ma = ceil(draw_ma * _HEADROOM / _LIMIT_STEP_MA) * _LIMIT_STEP_MA
    chips = "every chip but an NCS29001" if has_high_voltage else "the LED drivers"
    return (
        f'"The supply" in the steps is the one that feeds {chips}. From {LOWEST_SUPPLY_VOLTS:g} to '
        f"{HIGHEST_SUPPLY_VOLTS:g} V it needs no level shifter. A ready-made module keeps the supply "
        "that its board gives it. Set a bench supply to 3.6 V. If the board file gives a chip "
        "another v_bat, feed that chip with that voltage, but keep every other chip within its own range. "
        f"Limit the current to {limit_ma} mA, which we estimate is enough for these steps."
    )
