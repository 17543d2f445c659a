"""Bringing up an NCS29001.

The steps check all that they can before the converter first runs: the resistors and the control pins with no supply,
and then the over-voltage divider in standby. Every reading is taken to ground, so that no meter goes into the string.
"""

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
_BLIP = "A lit string gives a short blip of light at each off(). That is no fault."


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
        return Step(Meter(Measures.OHMS, "ohms, across r_sense"), [Reading("", expect, causes)], has_supply=False)

    def stby(self) -> Step:
        readings = [
            self._lowest("low", [f"High: STBY is not on GPIO {self._settings['stby']}."]),
            self._off("high", ["Low: STBY is shorted. The converter could start as soon as it has a supply."]),
        ]
        return Step(to_ground("STBY (pin 7)"), readings, has_supply=False)

    def pwm(self) -> Step:
        mean = f"{voltage(LOGIC_VOLTS * self._duty(ncs29001.MIN_DUTY))} as a mean"
        readings = [
            self._lowest(
                mean, [f"0 V: PWMin is not on GPIO {self._settings['pwm']}.", "High: it is shorted to 3.3 V."]
            ),
            self._off("0 V", []),
        ]
        return Step(to_ground("PWMin (pin 4)"), readings, has_supply=False)

    def over_voltage_pin(self) -> Step:
        """In standby the output is the inductor's supply, so the pin shows the divider's ratio."""
        expect = (
            "1.2 V x the inductor's supply / the trip voltage, or a little less for the diode's drop. For example, "
            "a supply of 24 V and a trip of 118 V give 0.24 V."
        )
        causes = [
            "0 V: r_ovp_top, the fuse, the inductor or the diode is open or reversed, or the output is shorted.",
            "Too low: the output could climb past your ratings before it trips. Do not go on. Check both resistors.",
            "Under 75 mV: the chip would take that for a short circuit, and not start.",
            "Too high: the protection would trip early. Check both resistors.",
        ]
        return Step(to_ground("OVP (pin 8)"), [self._off(expect, causes)])

    def output(self) -> Step:
        """The converter first runs here, where the meter shows at once if the output climbs too far."""
        meter = to_ground("the output capacitor's positive end")
        meter.words += ", on a range that reaches the table's rating"
        expect = (
            "the working voltage that you designed for (--vout), with the string lit. This is the converter's first "
            "run. Wait a few seconds, since the soft start is slow at this duty."
        )
        causes = [
            "Over the trip voltage: switch both supplies off at once, since the protection does not work.",
            "Dark, after a rise: the protection has tripped. The string or its dimming transistor is open or reversed.",
            "Dark, with no rise: the converter has not started. Go on to the next step, which shows why.",
            "Lit, but at another voltage: count the LEDs, and design the circuit again for the voltage that they take.",
        ]
        running = "Higher: the converter runs though STBY is high. Switch both supplies off at once."
        readings = [
            self._off("the inductor's supply, less up to 1 V, with the string dark", [running]),
            self._lit(ncs29001.MIN_DUTY, expect, causes),
        ]
        return Step(meter, readings)

    def vref(self) -> Step:
        expect = f"about {voltage(ncs29001.STANDBY_V_REF)}: from {voltage(_LOWEST_STANDBY_V_REF)} to {_RUNNING_V_REF}"
        causes = ["0 V: VIN is missing.", f"{voltage(ncs29001.V_REF)}: the chip is running. Switch both supplies off."]
        latched = (
            f"Under {_RUNNING_V_REF}: if a supply came on after you typed the line, type it again. Otherwise "
            "the chip has latched a fault, such as an open or shorted string, or VIN under 8.5 V."
        )
        running = f"{voltage(ncs29001.V_REF)}, and not under {_RUNNING_V_REF}"
        dark = "Right, but the string is dark: check the boost switch on GATE (pin 14), and the parts on CS and COMP."
        readings = [self._off(expect, causes), self._lit(ncs29001.MIN_DUTY, running, [latched, dark])]
        return Step(to_ground("VREF (pin 2)"), readings)

    def string(self) -> Step:
        meter = Meter(Measures.VOLTS, "volts, across r_sense, from FBN (pin 10) to ground")
        return Step(meter, [self._sensed(typed) for typed in _duties(self.scale)])

    def _sensed(self, typed: float) -> Reading:
        v_fbp, duty = self._settings["v_fbp"], self._duty(typed)
        expect = f"{voltage(v_fbp * duty)} as a mean"
        if self._pulse_ma:
            expect += f", which is {current(self._pulse_ma * duty)}"
        if typed == ncs29001.MIN_DUTY:
            expect += ", after a few seconds"
            causes = [
                f"Too high or too low: FBP (pin 6) may not be set for {voltage(v_fbp)}. Check its wiring, and that "
                "v_fbp in the board file is the voltage that you designed for."
            ]
        else:
            causes = [
                "Too low: a supply or the boost switch is at its current limit.",
                "Zero: the fuse has blown, or the chip has latched a fault, as it does if VIN sags.",
            ]
        return self._lit(typed, expect, causes)

    def _off(self, expect: str, causes: list[str]) -> Reading:
        return Reading(f"{self._name}.off()", expect, causes)

    def _lowest(self, expect: str, causes: list[str]) -> Reading:
        """With no supply this lights nothing, so it needs no warning."""
        return Reading(self._line(ncs29001.MIN_DUTY), expect, causes)

    def _lit(self, typed: float, expect: str, causes: list[str]) -> Reading:
        return Reading(self._line(typed), expect, causes, self._warning(typed))

    def _line(self, typed: float) -> str:
        # Through standby, since a chip whose supply was off to move the meter starts only when STBY falls.
        return f"{self._name}.off(); {self._name}.duty = {typed:g}"

    def _warning(self, typed: float) -> str:
        if self._pulse_ma:
            warning = led_warning(self._pulse_ma * self._duty(typed), self._light)
            if warning and typed == ncs29001.MIN_DUTY:
                warning += " No line gives less, so you may need a larger r_sense."
            return warning
        safe_ohms = self._settings["v_fbp"] * self._duty(_duties(self.scale)[-1]) * 1000 / SMALL_LED_MA
        return (
            f"The LEDs' current is unknown without r_sense. If that resistor is under {figure(safe_ohms)} ohm, lines "
            f"from here on give them more than the {SMALL_LED_MA} mA that many LEDs are rated for. In that case, "
            "first set r_sense and max_ma in the board file."
        )

    def _duty(self, typed: float) -> float:
        return max(self.scale.lowest, int(typed * ALWAYS_ON)) / ALWAYS_ON  # as the driver rounds it


def procedure(name: str, light: Light) -> Procedure:
    panel = _Panel(name, light)
    with_no_supply = [panel.sense_resistor(), _lower_divider_resistor(), panel.stby(), panel.pwm()]
    with_supplies = [panel.over_voltage_pin(), panel.output(), panel.vref(), panel.string()]
    cautions = [panel.about_the_pulses(), _BLIP]
    return Procedure([*with_no_supply, *with_supplies], cautions, is_high_voltage=True, supply=supplies.NCS29001)


def _lower_divider_resistor() -> Step:
    """If the divider's two resistors are swapped, the first power-up puts the supply on a pin that takes 5.5 V."""
    cause = "Much higher: that resistor is open, or swapped with r_ovp_top. Power would destroy the chip."
    reading = Reading("", "the value of r_ovp_bottom, which is the smaller of the divider's two resistors", [cause])
    return Step(Meter(Measures.OHMS, "ohms, from OVP (pin 8) to ground"), [reading], has_supply=False)


def _duties(scale: Scale) -> list[float]:
    """The lowest, a half and the highest, as far as the limits allow."""
    short_figures = [thousandths / 1000 for thousandths in range(1001)]
    allowed = [duty for duty in short_figures if duty * ALWAYS_ON <= scale.limit]
    highest = max(duty for duty in allowed if duty <= ncs29001.MAX_DUTY or duty == 1)
    return sorted({ncs29001.MIN_DUTY, min(0.5, highest), highest})
