"""Bringing up an NCP5008 or NCP5009, under remote control or in LOCAL mode."""

from typing import Any

from onsemi_led.core import ncp5008
from onsemi_led.core.lightness import level_for
from onsemi_led.core.scale import ALWAYS_ON

from ..board.logic import LOGIC_VOLTS
from ..board.parts import ohms
from .steps import NO_HEADROOM, Procedure, Reading, Step, current, in_series, reference, standby, to_ground, voltage

_LOCAL_BRIGHTNESSES = (0.01, 0.5, 1)
_STRING = in_series("the LED string")
_CS = to_ground("/CS (pin 3)")
_ESTIMATE_OFF = (
    "Over 30 % off: measure the supply and the string, and check r_ref. "
    "If those are right, our estimate is off: set efficiency to match."
)


class _Boost:
    """The readings that both modes share."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._settings = settings
        self.ref_ua = ncp5008.ref_ua(settings["r_ref"])
        self.transfer = ncp5008.transfer(settings["v_bat"], settings["v_load"], settings["efficiency"])

    def string(self, step: float, duty: float = 1, photo_ua: float = 0) -> str:
        transfer = self.transfer or self._settings["efficiency"]
        ma = ncp5008.led_ma(self.ref_ua - photo_ua, step, transfer) * duty
        return f"roughly {current(ma)}" + ("" if self.transfer else " x v_bat / v_load")

    def peak(self, step: float) -> Reading:
        cause = f"Over 10 % off: r_ref is not {ohms(self._settings['r_ref'])}, or the inductor is too small."
        expect = f"{current(ncp5008.peak_ma(self.ref_ua, step))} at the peaks"
        return Reading("a current probe on the inductor, if you have one", expect, [cause])

    def photo(self, step: float, duty: float = 1) -> Reading:
        photo_ua = round(self.ref_ua / 2)
        prepare = (
            f"On an NCP5009 with a phototransistor, light that until PHOTO (pin 2) gives {photo_ua} uA. "
            "Cover it again after this reading."
        )
        causes = [
            "No change: the chip is an NCP5008, which has no PHOTO input.",
            f"Zero: PHOTO gives all of Iref, {current(self.ref_ua / 1000)}, or more. Use less light.",
        ]
        return Reading(_STRING, self.string(step, duty, photo_ua), causes, prepare)

    def cautions(self, may_have_photo: bool) -> list[str]:
        cautions = [
            "Never open the string while it is lit: the output would pass the chip's 15 V. "
            "The string's current is our own estimate. With no Schottky diode, the LEDs carry the inductor's peaks."
        ]
        if not self.transfer:
            cautions.append(
                "Without both v_bat and v_load the LED current is unknown. Measure the supply and the lit string "
                "to work out each reading, then add both to the board file. Until then these lines stop where "
                f"no string can get over the chip's {ncp5008.MAX_LED_MA} mA, and your LEDs may take less than that."
            )
        if may_have_photo:
            cautions.append("On an NCP5009, cover the phototransistor: light on it lowers every current.")
        return cautions


def remote(name: str, settings: dict[str, Any], has_photo: bool = False) -> Procedure:
    boost = _Boost(settings)
    # With the voltages unknown, allow for the worst: a string that takes all of the inductor's current.
    highest = ncp5008.step_scale(boost.ref_ua, boost.transfer or 1, settings["max_ma"]).highest
    dark = "Zero: /LOCAL (pin 6) is low, /CS and CLOCK are swapped, or the supply is over 4.7 V with no level shifter."
    causes = [dark, *(["Zero, or too low: PHOTO is grounded or sees light."] if has_photo else []), _ESTIMATE_OFF]
    readings = [Reading(_STRING, boost.string(1), causes), _reference(), boost.peak(1)]
    steps = [Step(f"{name}.off(); {name}.step = 1", readings + ([boost.photo(1)] if has_photo else []))]
    if highest > 1:
        causes = [NO_HEADROOM, "The same as before, or uneven: CLOCK loses or gains pulses. Shorten its wire."]
        readings = [Reading(_STRING, boost.string(highest), causes), boost.peak(highest)]
        steps.append(Step(f"{name}.off(); {name}.step = {highest}", readings))
    ending = _standby(name, to_ground("/CS (pin 3) and CLOCK (pin 5)"))
    return Procedure([*steps, ending], boost.cautions(has_photo))


def remote_with_photo(name: str, settings: dict[str, Any]) -> Procedure:
    return remote(name, settings, has_photo=True)


def local(name: str, settings: dict[str, Any]) -> Procedure:
    boost = _Boost(settings)
    scale = ncp5008.local_scale(boost.ref_ua, boost.transfer, settings["max_ma"], settings["freq"])
    brightness_by_duty = {scale.code_for(level_for(each)) / ALWAYS_ON: each for each in _LOCAL_BRIGHTNESSES}
    steps: list[Step] = []
    for duty, brightness in brightness_by_duty.items():
        causes = [_ESTIMATE_OFF]
        if not steps:
            causes = [
                "Zero: /LOCAL (pin 6) is not at ground, so the chip waits for clock pulses.",
                "Somewhat off: a pulse this short is near the chip's 100 us of settling. Go on if it is too low.",
            ]
        cs_cause = f"A steady high: /CS is not on GPIO {settings['cs']}. A level shifter scales this reading."
        cs = Reading(_CS, f"{voltage(LOGIC_VOLTS * (1 - duty))} as a mean", [cs_cause])
        string = Reading(_STRING, boost.string(ncp5008.LOCAL_STEP, duty), causes)
        steps.append(Step(f"{name}.brightness = {brightness}", [string, cs]))
    top = max(brightness_by_duty)
    if top == 1:  # the datasheet does not say what the pin does while /CS is high
        steps[-1].readings.append(_reference())
    steps[-1].readings += [boost.peak(ncp5008.LOCAL_STEP), boost.photo(ncp5008.LOCAL_STEP, top)]
    reset = f"In LOCAL mode a low /CS is fully on, and a reset can stop PWM there. Type {name}.off() before Ctrl-D."
    return Procedure([*steps, _standby(name, _CS)], [*boost.cautions(may_have_photo=True), reset])


def _reference() -> Reading:
    return reference("Iref (pin 1)", ncp5008.V_REF, "r_ref")


def _standby(name: str, inputs: str) -> Step:
    idle = Reading(inputs, "high", ["Low: that pin is on another GPIO than the board file says, or is shorted."])
    return standby(name, "Vbat (pin 10)", "about 3 uA, and 10 uA at most", idle)
