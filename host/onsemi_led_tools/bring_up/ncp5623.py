"""Bringing up an NCP5623B or C: each LED at the lowest step, then one and all three at their limits."""

from typing import Any

from onsemi_led.core.ncp5623 import MAX_PWM, Circuit, drive
from onsemi_led.core.ncp5623_raw import breach, steps

from ..board.codes import ncp5623_circuit
from ..board.lights import Light
from ..design.pumps import PUMP_DRAW
from . import supplies
from .steps import (
    NO_HEADROOM,
    Procedure,
    Reading,
    Step,
    current,
    in_series,
    is_unasked,
    led_warning,
    other_resistor,
    reference,
    standby,
    to_ground,
)

_LEDS = ("LED1 (pin 5)", "LED2 (pin 4)", "LED3 (pin 3)")
_COLORS = {"R": "red", "G": "green", "B": "blue"}
_V_REF = 0.6
_SUPPLY = "VBAT (pin 11)"


def procedure(name: str, light: Light) -> Procedure:
    settings = light.settings
    circuit = ncp5623_circuit(settings)
    lowest = [_one_led_dimly(name, settings, circuit, led) for led in range(3)]
    found = [Step(in_series(led), [reading]) for led, reading in zip(_LEDS, lowest, strict=True)]
    if highest := _at_the_limits(name, light, circuit):
        found.append(Step(in_series(_LEDS[0]), highest))
    found.append(reference(lowest[0].line, "IREF (pin 8)", _V_REF, "r_set"))
    found.append(standby(name, _SUPPLY, "1 uA at most, on a supply of 3 to 4.2 V"))
    if settings["enable"] is not None:
        found.append(_supply_off([name, *light.on_same_supply], settings["enable"]))
    return Procedure(found, supply=supplies.NCP5623, draw_ma=PUMP_DRAW * _pulses_ma(circuit))


def _pulses_ma(circuit: Circuit) -> float:
    """All three LEDs can be on at once, at the highest step that the sheet uses."""
    step, _ = _brightest(circuit, 1, steps(circuit))
    return 3 * drive(step, MAX_PWM) * circuit.unit_ma


def _brightest(circuit: Circuit, leds: int, among: range) -> tuple[int, int]:
    """The step and PWM of the highest current that the limits allow in that many LEDs at once."""
    settings = [(step, pwm) for step in among for pwm in range(1, MAX_PWM + 1)]
    allowed = [(step, pwm) for step, pwm in settings if not breach(circuit, step, [pwm] * leds)]
    return max(allowed, key=lambda setting: (drive(*setting), setting[1]))


def _line(name: str, step: int, pwms: tuple[int, ...]) -> str:
    return f"{name}.off(); {name}.pwm = {pwms}; {name}.step = {step}"


def _one_led_dimly(name: str, settings: dict[str, Any], circuit: Circuit, led: int) -> Reading:
    step, pwm = _brightest(circuit, 1, range(1, 2))
    ma = drive(step, pwm) * circuit.unit_ma
    if led:
        causes = ["Unlike LED1's: this LED is open or reversed, or its pin is bridged to another."]
    else:
        causes = [
            "Zero: the LED is open or reversed, or another kind of chip has this address.",
            other_resistor("r_set", settings["r_set"], ma),
            'Another colour: note those of LED1, LED2 and LED3, and give their initials as order, such as "BGR". '
            "Three separate LEDs may have any colours.",
        ]
    expect = f"{current(ma)}, and only {_COLORS[settings['order'][led].upper()]} is lit"
    pwms = tuple(pwm if each == led else 0 for each in range(3))
    return Reading(_line(name, step, pwms), expect, causes)


def _at_the_limits(name: str, light: Light, circuit: Circuit) -> list[Reading]:
    """Low limits may leave nothing above the readings before."""
    found = []
    total_before = drive(*_brightest(circuit, 1, range(1, 2)))
    for leds in (1, 3):
        step, pwm = _brightest(circuit, leds, steps(circuit))
        if drive(step, pwm) * leds <= total_before:
            continue
        total_before = drive(step, pwm) * leds
        ma = drive(step, pwm) * circuit.unit_ma
        expect, causes, warning = current(ma), [NO_HEADROOM], led_warning(ma, light)
        if leds == 3:
            expect += ", and all three are lit"
            causes = [
                "Too low only now: the supply cannot feed all three. "
                "Raise its current limit, or lower max_total_ma, to 55 at 3.0 V."
            ]
            if is_unasked(ma * leds, light, "max_total_ma"):
                warning += (
                    f" If the three outputs are joined, the next line gives their one LED "
                    f"{current(ma * leds)}: set max_total_ma for it."
                )
        pwms = (pwm,) * leds + (0,) * (3 - leds)
        found.append(Reading(_line(name, step, pwms), expect, causes, warning.lstrip()))
    return found


def _supply_off(names: list[str], enable: int) -> Step:
    """The supply stays on until every light that shares the pin is closed."""
    line = "; ".join(f"{name}.deinit()" for name in names)
    cause = "High: something else drives this pin, so the chip's supply cannot be switched off."
    afterwards = (
        f"Measure {_SUPPLY} too. If it has not fallen, the switch does not open, or the bus's pull-ups feed the chip. "
        "Press Ctrl-D, which brings the light and its supply back."
    )
    return Step(to_ground(f"enable (GPIO {enable})"), [Reading(line, "low", [cause])], afterwards)
