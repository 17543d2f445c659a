"""Bringing up an NCP5623B or C: each LED at the lowest step, then one and all three at their limits."""

from typing import Any

from onsemi_led.core.ncp5623 import MAX_PWM, Circuit, drive
from onsemi_led.core.ncp5623_raw import breach, steps

from ..board.codes import ncp5623_circuit
from .steps import (
    NO_HEADROOM,
    Procedure,
    Reading,
    Step,
    current,
    in_series,
    other_resistor,
    reference,
    standby,
    to_ground,
)

_LEDS = ("LED1 (pin 5)", "LED2 (pin 4)", "LED3 (pin 3)")
_COLORS = {"R": "red", "G": "green", "B": "blue"}
_V_REF = 0.6
_SUPPLY = "VBAT (pin 11)"


def procedure(name: str, settings: dict[str, Any]) -> Procedure:
    circuit = ncp5623_circuit(settings)
    lowest = [_one_led_dimly(name, settings, circuit, led) for led in range(3)]
    lowest[0].readings.append(reference("IREF (pin 8)", _V_REF, "r_set"))
    ending = [standby(name, _SUPPLY, "1 uA at most")]
    if settings["enable"] is not None:
        ending.append(_supply_off(name, settings["enable"]))
    return Procedure([*lowest, *_at_the_limits(name, circuit), *ending])


def _brightest(circuit: Circuit, leds: int, among: range) -> tuple[int, int]:
    """The step and PWM of the highest current that the limits allow in that many LEDs at once."""
    settings = [(step, pwm) for step in among for pwm in range(1, MAX_PWM + 1)]
    allowed = [(step, pwm) for step, pwm in settings if not breach(circuit, step, [pwm] * leds)]
    return max(allowed, key=lambda setting: (drive(*setting), setting[1]))


def _line(name: str, step: int, pwms: tuple[int, ...]) -> str:
    return f"{name}.off(); {name}.pwm = {pwms}; {name}.step = {step}"


def _one_led_dimly(name: str, settings: dict[str, Any], circuit: Circuit, led: int) -> Step:
    step, pwm = _brightest(circuit, 1, range(1, 2))
    ma = drive(step, pwm) * circuit.unit_ma
    if led:
        causes = ["Unlike LED1's: this LED is open or reversed, or its pin is bridged to another."]
    else:
        causes = [
            "Zero: the LED is open or reversed, or another kind of chip has this address.",
            other_resistor("r_set", settings["r_set"], ma),
            'Another colour: note those of LED1, LED2 and LED3, and give their initials as order, such as "BGR".',
        ]
    expect = f"{current(ma)}, and only {_COLORS[settings['order'][led].upper()]} is lit"
    pwms = tuple(pwm if each == led else 0 for each in range(3))
    return Step(_line(name, step, pwms), [Reading(in_series(_LEDS[led]), expect, causes)])


def _at_the_limits(name: str, circuit: Circuit) -> list[Step]:
    """Low limits may leave nothing above the readings before."""
    found = []
    total_before = drive(*_brightest(circuit, 1, range(1, 2)))
    for leds in (1, 3):
        step, pwm = _brightest(circuit, leds, steps(circuit))
        if drive(step, pwm) * leds <= total_before:
            continue
        total_before = drive(step, pwm) * leds
        expect, causes = current(drive(step, pwm) * circuit.unit_ma), [NO_HEADROOM]
        if leds == 3:
            expect += ", and all three are lit"
            causes = ["Too low only now: the supply cannot feed all three. Lower max_total_ma, to 55 at 3.0 V."]
        pwms = (pwm,) * leds + (0,) * (3 - leds)
        found.append(Step(_line(name, step, pwms), [Reading(in_series(_LEDS[0]), expect, causes)]))
    return found


def _supply_off(name: str, enable: int) -> Step:
    cause = f"Low, but {_SUPPLY} stays up: the switch does not open, or the bus's pull-ups feed the chip."
    reading = Reading(to_ground(f"enable (GPIO {enable})"), "low", [cause])
    return Step(f"{name}.deinit()", [reading], afterwards="Press Ctrl-D, which brings the light and its supply back.")
