"""Bringing up an NCS29001. Every reading is a low voltage to ground, so that no meter goes into the string."""

from typing import Any

from onsemi_led.core import ncs29001
from onsemi_led.core.scale import ALWAYS_ON, Scale

from ..board.logic import LOGIC_VOLTS
from ..board.parts import ohms
from .steps import Procedure, Reading, Step, current, to_ground, voltage

_STBY, _VREF = to_ground("STBY (pin 7)"), to_ground("VREF (pin 2)")
_DANGER = (
    "DANGER: the output reaches 240 V, which can kill, and off() is no safety measure. Never put a meter in "
    "series with the string. Before you clip one on or move it, switch the supply off and check that the output "
    "capacitor is empty. Keep your hands away while the supply is on."
)


def procedure(name: str, settings: dict[str, Any]) -> Procedure:
    scale = ncs29001.duty_scale(*(settings[key] for key in ("r_sense", "v_fbp", "max_duty", "max_ma")))
    cautions = [_DANGER, _about_the_sense_resistor(settings)]
    if scale.lowest > settings["max_duty"] * ALWAYS_ON:
        cautions.append("No line lights it: the lowest duty is a hair over your max_duty. Raise that to 0.031.")
        return Procedure([_standby(name)], cautions, is_high_voltage=True)
    lit = [_lit(name, settings, scale, duty) for duty in _duties(scale)]
    lit[0].readings[:0] = _running(name, settings)
    blip = Reading(_STBY, "high, after a blip of light as the output capacitor empties", [])
    ending = Step(f"{name}.off()", [blip], afterwards="Switch the supply off, and check that the capacitor is empty.")
    return Procedure([_standby(name), *lit, ending], cautions, is_high_voltage=True)


def _about_the_sense_resistor(settings: dict[str, Any]) -> str:
    v_fbp, r_sense = settings["v_fbp"], settings["r_sense"]
    if r_sense is None:
        return (
            f"Without r_sense the current is unknown. At any duty its pulses are {voltage(v_fbp)} over that "
            "resistor. Measure it with the supply off, make sure that the string can take that, and add it to the "
            "board file."
        )
    return (
        f"At any duty the string's pulses are {current(ncs29001.string_ma(v_fbp, r_sense))}. No voltage below "
        f"shows a wrong r_sense, so first measure that with the supply off: it must be {ohms(r_sense)}."
    )


def _duties(scale: Scale) -> list[float]:
    """The lowest, a half and the highest, as far as the limits allow."""
    short_figures = [thousandths / 1000 for thousandths in range(1001)]
    allowed = [duty for duty in short_figures if duty * ALWAYS_ON <= scale.limit]
    highest = max(duty for duty in allowed if duty <= ncs29001.MAX_DUTY or duty == 1)
    return sorted({ncs29001.MIN_DUTY, min(0.5, highest), highest})


def _standby(name: str) -> Step:
    stby = Reading(_STBY, "high", ["Low: STBY is on another GPIO, or shorted. The converter may be running."])
    causes = ["0 V: VIN is missing.", f"{voltage(ncs29001.V_REF)}: the chip is running. Switch the supply off."]
    return Step(f"{name}.off()", [stby, Reading(_VREF, f"about {voltage(ncs29001.STANDBY_V_REF)}", causes)])


def _running(name: str, settings: dict[str, Any]) -> list[Reading]:
    latched = (
        f"About {voltage(ncs29001.STANDBY_V_REF)}: the chip has latched a fault, such as an open or shorted string, "
        f"or VIN under 8.5 V. Find it with the supply off. {name}.restart() then tries again."
    )
    stby = Reading(_STBY, "low", [f"High: STBY is not on GPIO {settings['stby']}."])
    return [stby, Reading(_VREF, voltage(ncs29001.V_REF), [latched])]


def _lit(name: str, settings: dict[str, Any], scale: Scale, typed: float) -> Step:
    duty = max(scale.lowest, int(typed * ALWAYS_ON)) / ALWAYS_ON  # as the driver rounds it
    pwm_cause = f"0 V: PWMin is not on GPIO {settings['pwm']}."
    pwm = Reading(to_ground("PWMin (pin 4)"), f"{voltage(LOGIC_VOLTS * duty)} as a mean", [pwm_cause])
    expect = f"{voltage(settings['v_fbp'] * duty)} as a mean"
    if settings["r_sense"] is not None:
        expect += f", which is {current(ncs29001.string_ma(settings['v_fbp'], settings['r_sense']) * duty)}"
    if typed == ncs29001.MIN_DUTY:
        causes = [
            f"Too high: FBP (pin 6) is not set for {voltage(settings['v_fbp'])}. Put its true value in v_fbp.",
            "Too low: the soft start is slow at this duty, so wait a few seconds. Then check FBP and VREF.",
        ]
    else:
        causes = [
            "Too low: the supply or the switch is at its current limit.",
            "Zero: the chip has latched a fault. Check VREF as above.",
        ]
    sense = Reading("volts, across r_sense, from FBN (pin 10) to ground", expect, causes)
    # Through standby, since a chip whose supply was off to move the meter starts only when STBY falls.
    return Step(f"{name}.off(); {name}.duty = {typed:g}", [pwm, sense])
