"""Bringing up an NCS29001. Every reading is a low voltage to ground, so that no meter goes into the string."""

from onsemi_led.core import ncs29001
from onsemi_led.core.scale import ALWAYS_ON, Scale

from ..board.lights import Light
from ..board.logic import LOGIC_VOLTS
from ..board.parts import ohms
from . import supplies
from .steps import (
    SMALL_LED_MA,
    Measures,
    Meter,
    Procedure,
    Reading,
    Step,
    current,
    figure,
    led_warning,
    to_ground,
    voltage,
)

_LOWEST_STANDBY_V_REF = 3.5
_RUNNING_V_REF = voltage((ncs29001.V_REF + ncs29001.STANDBY_V_REF) / 2)  # as the driver's `fault` has it
_NO_CURRENT = "Zero: check VREF as above for a latched fault, and the dimming transistor on PWMout (pin 11)."
_AT_A_FAULT = "At a reading that differs, make it safe before you look for the cause."


class _Panel:
    def __init__(self, name: str, light: Light) -> None:
        self._name, self._light, self._settings = name, light, light.settings
        self.scale = ncs29001.duty_scale(*(light.settings[key] for key in ("r_sense", "v_fbp", "max_duty", "max_ma")))
        r_sense = light.settings["r_sense"]
        self._pulse_ma = r_sense and ncs29001.string_ma(light.settings["v_fbp"], r_sense)

    def about_the_pulses(self) -> str:
        if self._pulse_ma:
            pulses = f"At any duty the string's pulses are {current(self._pulse_ma)}."
        else:
            v_fbp = voltage(self._settings["v_fbp"])
            pulses = f"Without r_sense the current is unknown. At any duty its pulses are {v_fbp} divided by r_sense."
        return f"{pulses} max_ma limits only their mean, so if the LEDs cannot take them, fit a larger r_sense."

    def sense_resistor(self) -> Step:
        """No voltage would show a wrong one."""
        r_sense = self._settings["r_sense"]
        expect = ohms(r_sense) if r_sense else "0.1 to 1000 ohm. Put it in the board file as r_sense."
        causes = ["Higher: take off what the meter shows with its two probes together."]
        if r_sense:
            causes.append("Still off: put the true value in the board file.")
        return Step(Meter(Measures.OHMS, "ohms, across r_sense, with both supplies off"), [Reading("", expect, causes)])

    def stby(self) -> Step:
        off = f"{self._name}.off()"
        readings = [
            Reading(off, "high", ["Low: STBY is on another GPIO, or shorted. The converter may be running."]),
            self._lit(ncs29001.MIN_DUTY, "low", [f"High: STBY is not on GPIO {self._settings['stby']}."]),
            Reading(off, "high, after a blip of light. The output capacitor stays charged.", []),
        ]
        return Step(to_ground("STBY (pin 7)"), readings)

    def vref(self) -> Step:
        expect = f"about {voltage(ncs29001.STANDBY_V_REF)}: from {voltage(_LOWEST_STANDBY_V_REF)} to {_RUNNING_V_REF}"
        causes = ["0 V: VIN is missing.", f"{voltage(ncs29001.V_REF)}: the chip is running. Switch both supplies off."]
        latched = (
            f"Under {_RUNNING_V_REF}: if a supply came on after you typed the line, type it again. Otherwise "
            "the chip has latched a fault, such as an open or shorted string, or VIN under 8.5 V."
        )
        readings = [
            Reading(f"{self._name}.off()", expect, causes),
            self._lit(ncs29001.MIN_DUTY, f"{voltage(ncs29001.V_REF)}, and not under {_RUNNING_V_REF}", [latched]),
        ]
        return Step(to_ground("VREF (pin 2)"), readings)

    def pwm(self) -> Step:
        expect = f"{voltage(LOGIC_VOLTS * self._duty(ncs29001.MIN_DUTY))} as a mean"
        cause = f"0 V: PWMin is not on GPIO {self._settings['pwm']}."
        return Step(to_ground("PWMin (pin 4)"), [self._lit(ncs29001.MIN_DUTY, expect, [cause])])

    def string(self) -> Step:
        meter = Meter(Measures.VOLTS, "volts, across r_sense, from FBN (pin 10) to ground")
        return Step(meter, [self._sensed(typed) for typed in _duties(self.scale)])

    def _sensed(self, typed: float) -> Reading:
        v_fbp, duty = self._settings["v_fbp"], self._duty(typed)
        expect = f"{voltage(v_fbp * duty)} as a mean"
        if self._pulse_ma:
            expect += f", which is {current(self._pulse_ma * duty)}"
        if typed == ncs29001.MIN_DUTY:
            expect += ". Wait a few seconds, since the soft start is slow at this duty."
            causes = [f"Too high or too low: FBP (pin 6) is not set for {voltage(v_fbp)}. Put its true value in v_fbp."]
        else:
            causes = ["Too low: a supply or the switch is at its current limit."]
        return self._lit(typed, expect, [*causes, _NO_CURRENT])

    def _lit(self, typed: float, expect: str, causes: list[str]) -> Reading:
        # Through standby, since a chip whose supply was off to move the meter starts only when STBY falls.
        return Reading(f"{self._name}.off(); {self._name}.duty = {typed:g}", expect, causes, self._warning(typed))

    def _warning(self, typed: float) -> str:
        if self._pulse_ma:
            warning = led_warning(self._pulse_ma * self._duty(typed), self._light)
            if warning and typed == ncs29001.MIN_DUTY:
                warning += " No line gives less, so you may need a larger r_sense."
            return warning
        safe_ohms = self._settings["v_fbp"] * self._duty(typed) * 1000 / SMALL_LED_MA
        return (
            f"The LEDs' current is unknown without r_sense. If that resistor is under {figure(safe_ohms)} ohm, the "
            f"next line gives them more than the {SMALL_LED_MA} mA that many LEDs are rated for. In that case, "
            "first set r_sense and max_ma in the board file."
        )

    def _duty(self, typed: float) -> float:
        return max(self.scale.lowest, int(typed * ALWAYS_ON)) / ALWAYS_ON  # as the driver rounds it


def procedure(name: str, light: Light) -> Procedure:
    panel = _Panel(name, light)
    steps = [panel.sense_resistor(), panel.stby(), panel.vref(), panel.pwm(), panel.string()]
    return Procedure(steps, [panel.about_the_pulses(), _AT_A_FAULT], is_high_voltage=True, supply=supplies.NCS29001)


def _duties(scale: Scale) -> list[float]:
    """The lowest, a half and the highest, as far as the limits allow."""
    short_figures = [thousandths / 1000 for thousandths in range(1001)]
    allowed = [duty for duty in short_figures if duty * ALWAYS_ON <= scale.limit]
    highest = max(duty for duty in allowed if duty <= ncs29001.MAX_DUTY or duty == 1)
    return sorted({ncs29001.MIN_DUTY, min(0.5, highest), highest})
