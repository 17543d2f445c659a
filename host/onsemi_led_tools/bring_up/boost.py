"""The steps that an NCP5008 or NCP5009 has in both of its modes."""

from dataclasses import dataclass

from onsemi_led.core import ncp5008

from ..board.lights import Light
from ..board.logic import HIGHEST_SUPPLY_VOLTS, LOGIC_VOLTS, LOWEST_SUPPLY_VOLTS
from ..board.parts import ohms
from ..design.ratings import ZENER_VOLTS
from .steps import (
    Reading,
    Step,
    current,
    current_probe,
    in_series,
    is_unasked,
    reference,
    standby,
    to_ground,
    unstated_limit,
    voltage,
)

_TOLERANCE_FROM_MA, _TOLERANCE_TO_MA = 20, 70
_STANDBY_UA = 10
_CS_UA_PER_VOLT = 50  # through /CS's own pull-up to Vbat, of 20 kohm at least

STRING = in_series("the LED string")
OPEN_STRING = "Zero, and dark: switch the supply off at once, since the string or the meter may be open."
_METER_IN_THE_STRING = (
    "A meter in series is part of the string. A blown fuse, a lead in the wrong socket, a loose clip or a turn of the "
    "dial opens it, and the chip has no over-voltage protection. So first see that the meter's current range works, "
    "with 1 kohm in series across the supply: it must read 1 mA for each volt. Then move the red lead back to the "
    "volts socket. Leave the meter alone while the string is lit."
)


@dataclass
class Level:
    line: str
    step: float
    duty: float = 1  # or the share of the full current that a DAC leaves


class Boost:
    def __init__(self, name: str, light: Light, lowest: Level) -> None:
        self._name, self._light, self._lowest = name, light, lowest
        self._settings = settings = light.settings
        self._ref_ua = ncp5008.ref_ua(settings["r_ref"])
        self._transfer = transfer_of(light)

    def reading(self, level: Level, expect: str, causes: list[str], prepare: str = "") -> Reading:
        return Reading(level.line, expect, causes, self._warning(level), prepare)

    def string(self, level: Level, causes: list[str]) -> Reading:
        return self.reading(level, self._estimate(level), causes)

    def supply_voltage(self) -> Step:
        v_bat = self._settings["v_bat"]
        expect = f"{voltage(LOWEST_SUPPLY_VOLTS)} to {voltage(HIGHEST_SUPPLY_VOLTS)}. Note it as v_bat."
        other = "Another voltage from 2.7 to 6 V: put that in v_bat."
        shifter = (
            f"Under {voltage(LOWEST_SUPPLY_VOLTS)} or over {voltage(HIGHEST_SUPPLY_VOLTS)}, go on only with a level "
            "shifter."
        )
        causes = [f"{other} {shifter}", "Over 6 V: switch the supply off at once."]
        reading = Reading(f"{self._name}.off()", voltage(v_bat) if v_bat else expect, causes)
        return Step(to_ground("Vbat (pin 10)"), [reading])

    def string_voltage(self, if_dark: str) -> Step:
        """This has a step of its own, or the user would take the meter out of a lit string to find it."""
        v_load = self._settings["v_load"]
        expect = "above the supply and 15 V at most, with the string lit. Note it as v_load."
        if v_load:
            expect = f"roughly {voltage(v_load)} and 15 V at most, with the string lit"
        causes = [
            "Over 15 V: switch the supply off at once. The string is open, reversed or too long.",
            f"Dark, and near {ZENER_VOLTS} V: do the same. Only the Zener diode is holding the output down.",
            f"Dark, and no higher than the supply: {if_dark}",
            "Lit, but lower: go on. LEDs drop less at a low current, and with no Schottky diode this is a mean.",
        ]
        return Step(to_ground("the string's first anode"), [self.reading(self._lowest, expect, causes)])

    def photo(self, level: Level) -> Reading:
        photo_ua = round(self._ref_ua / 2)
        prepare = "On an NCP5009 with a phototransistor, uncover that for this reading alone. Otherwise skip it."
        expect = (
            f"less with more light on it: {self._estimate(level, photo_ua)} when PHOTO (pin 2) gives {photo_ua} uA, "
            "and zero in a strong light"
        )
        cause = "No change: the light is too weak, or the chip is an NCP5008, which has no PHOTO input."
        return self.reading(level, expect, [cause], prepare)

    def reference(self, level: Level) -> Step:
        return reference(level.line, "Iref (pin 1)", ncp5008.V_REF, "r_ref", self._warning(level))

    def peaks(self, *levels: Level) -> Step:
        return Step(current_probe("the inductor"), [self._peak(level) for level in levels])

    def standby(self, inputs: str) -> list[Step]:
        cause = "Low: that pin is on another GPIO than the board file says, or is shorted."
        idle = Step(to_ground(inputs), [Reading(f"{self._name}.off()", "high", [cause])])
        glow = "The string glows: its voltage is so near the supply's that it conducts through the inductor."
        return [idle, standby(self._name, "Vbat and VBIAS (pins 10 and 4)", self._standby_current(), glow)]

    def cautions(self, highest: Level, may_have_photo: bool) -> list[str]:
        peak = current(self.peak_ma(highest))
        cautions = [
            _METER_IN_THE_STRING,
            "The string's current is our own estimate. With no Schottky diode, the LEDs also carry the inductor's "
            f"peaks, which reach {peak} here. max_ma does not limit those, and a larger r_ref lowers them.",
        ]
        if not self._transfer:
            cautions.append(
                "Without both v_bat and v_load the LED current is unknown. The first steps measure them: work "
                "out each reading from those, then add both to the board file, with max_ma for your LEDs. Until then "
                f"these lines stop where no string can get over the chip's {ncp5008.MAX_LED_MA} mA. If a warning "
                "asks for v_load before you have measured it, add up the forward voltages in your LEDs' datasheet."
            )
        if may_have_photo:
            cautions.append("On an NCP5009, cover the phototransistor: light on it lowers every current.")
        return cautions

    def peak_ma(self, level: Level) -> float:
        return ncp5008.peak_ma(self._ref_ua, level.step)

    def at_most(self, level: Level) -> str:
        return f"{'roughly' if self._transfer else 'up to'} {current(self._worst_ma(level))}"

    def _worst_ma(self, level: Level) -> float:
        return ncp5008.led_ma(self._ref_ua, level.step, self._transfer or 1) * level.duty

    def _warning(self, level: Level) -> str:
        if not is_unasked(self._worst_ma(level), self._light, "max_ma"):
            return ""
        warning = unstated_limit(self.at_most(level), "max_ma" if self._transfer else "v_bat, v_load and max_ma")
        return warning + (" No line gives less, so you may need a larger r_ref." if level == self._lowest else "")

    def _estimate(self, level: Level, photo_ua: float = 0) -> str:
        transfer = self._transfer or self._settings["efficiency"]
        ma = ncp5008.led_ma(self._ref_ua - photo_ua, level.step, transfer) * level.duty
        return f"roughly {current(ma)}" + ("" if self._transfer else " x v_bat / v_load")

    def _peak(self, level: Level) -> Reading:
        ma = self.peak_ma(level)
        cause = f"Over 10 % off: r_ref is not {ohms(self._settings['r_ref'])}, or the inductor is too small."
        if not _TOLERANCE_FROM_MA <= ma <= _TOLERANCE_TO_MA:
            cause = (
                f"Somewhat off: the datasheet gives a tolerance only from {_TOLERANCE_FROM_MA} to "
                f"{_TOLERANCE_TO_MA} mA. Go on, since the string's current was right."
            )
        return self.reading(level, f"{current(ma)} at the peaks", [cause])

    def _standby_current(self) -> str:
        v_bat = self._settings["v_bat"]
        if v_bat is None:
            return (
                f"{_STANDBY_UA} uA at most, plus up to {_CS_UA_PER_VOLT} uA in /CS's own pull-up for each volt that "
                f"the supply is above {voltage(LOGIC_VOLTS)}"
            )
        pull_up_ua = max(0, v_bat - LOGIC_VOLTS) * _CS_UA_PER_VOLT
        expect = f"{current((_STANDBY_UA + pull_up_ua) / 1000)} at most, on a supply of {voltage(v_bat)}"
        return f"{expect}. /CS's own pull-up takes up to {_CS_UA_PER_VOLT} uA for each volt above 3.3 V."


def transfer_of(light: Light) -> float | None:
    return ncp5008.transfer(*(light.settings[key] for key in ("v_bat", "v_load", "efficiency")))
