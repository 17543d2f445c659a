"""Bringing up an NCP5008 or NCP5009, under remote control or in LOCAL mode."""

from onsemi_led.core import ncp5008
from onsemi_led.core.lightness import level_for
from onsemi_led.core.scale import ALWAYS_ON

from ..board.lights import Light
from ..board.logic import LOGIC_VOLTS
from ..design.ratings import GUARDED_STRING_VOLTS, ZENER_VOLTS
from . import dac, supplies
from .boost import OPEN_STRING, STRING, Boost, Level, transfer_of
from .steps import NO_HEADROOM, Procedure, Step, to_ground, voltage

_LOCAL_BRIGHTNESSES = (0.01, 0.5, 1)
_SETTLED_US = 10 * ncp5008.SETTLE_US  # in a pulse this long, the settling is a tenth at most
_PLAIN_DUTY = 0.15  # from here, a meter tells /CS's mean from a steady high
_CS = to_ground("/CS (pin 3)")
_BEFORE_POWER = (
    "An NCP5008 or NCP5009 has no over-voltage protection. Lit with its string open, it drives its output past its "
    "16 V maximum, which can destroy it. Before any power, see that the string is fitted, whole and the right way "
    f"round. If the string takes {GUARDED_STRING_VOLTS} V or less, a Zener diode of {ZENER_VOLTS} V and 2 W guards "
    "against a slip. Put its cathode on the output, and its anode on ground. A higher one may not protect the chip.",
    "That chip's supply reaches the string through the inductor and the diode, even with the chip off. The string "
    "must take well over the supply's voltage, or the chip can neither darken it nor limit its current.",
    "While that chip's supply is off and the microcontroller's is on, the GPIOs feed its inputs, which may then take "
    "1 mA each. If the two have separate supplies, put 3.3 kohm in each line, next to the chip.",
)
_ESTIMATE_OFF = (
    "Over 30 % off: check r_ref, and the two voltages of the steps before. "
    "If those are right, our estimate is off and the board is not: set efficiency to match."
)


def remote(name: str, light: Light, has_photo: bool = False) -> Procedure:
    # With the voltages unknown, allow for the worst: a string that takes all of the inductor's current.
    scale = ncp5008.step_scale(
        ncp5008.ref_ua(light.settings["r_ref"]), transfer_of(light) or 1, light.settings["max_ma"]
    )
    levels = [Level(f"{name}.off(); {name}.step = {step}", step) for step in sorted({1, scale.highest})]
    lowest, boost = levels[0], Boost(name, light, levels[0])
    too_low = ["Too low: PHOTO sees light."] if has_photo else []
    string = [boost.string(lowest, [OPEN_STRING, *too_low, _ESTIMATE_OFF])]
    if has_photo:
        string.append(boost.photo(lowest))
    clock = "The same as the lowest, or uneven: CLOCK loses or gains pulses. Shorten its wire."
    string += [boost.string(level, [NO_HEADROOM, clock, _ESTIMATE_OFF]) for level in levels[1:]]
    if_dark = "/LOCAL (pin 6) is low, /CS and CLOCK are swapped, or the supply is over 4.7 V with no level shifter."
    steps = [
        boost.supply_voltage(),
        boost.string_voltage(if_dark + (" Or PHOTO is grounded or sees light." if has_photo else "")),
        Step(STRING, string),
        boost.reference(lowest),
        boost.peaks(*levels),
        *boost.standby("/CS (pin 3) and then CLOCK (pin 5)"),
    ]
    cautions = boost.cautions(levels[-1], has_photo)
    return Procedure(steps, cautions, list(_BEFORE_POWER), supply=supplies.NCP5008, draw_ma=boost.peak_ma(levels[-1]))


def remote_with_photo(name: str, light: Light) -> Procedure:
    return remote(name, light, has_photo=True)


def local(name: str, light: Light) -> Procedure:
    settings = light.settings
    levels = _local_levels(name, light)
    top, boost = levels[-1], Boost(name, light, levels[0])
    string = []
    for level in levels:
        causes = [OPEN_STRING, _ESTIMATE_OFF]
        if level.duty < 1 and level.duty / settings["freq"] * 1e6 < _SETTLED_US:
            causes.insert(1, "Too low: a pulse this short is near the chip's 100 us of settling. Go on.")
        string.append(boost.string(level, causes))
    if_dark = (
        f"/CS is not on GPIO {settings['cs']}, or /LOCAL (pin 6) is not at ground, so the chip waits for clock pulses."
    )
    steps = [
        boost.supply_voltage(),
        dac.zeroing(),
        boost.string_voltage(if_dark),
        Step(STRING, [*string, boost.photo(top)]),
    ]
    if plain := next((level for level in levels if level.duty >= _PLAIN_DUTY), None):
        cause = "A level shifter, or a resistor in the line, changes this reading. That is no fault."
        steps.append(Step(_CS, [boost.reading(plain, f"{voltage(LOGIC_VOLTS * (1 - plain.duty))} as a mean", [cause])]))
    if top.duty == 1:  # the datasheet does not say what the pin does while /CS is high
        steps.append(boost.reference(top))
    steps += [boost.peaks(top), *boost.standby("/CS (pin 3)"), *dac.dimming(name, light, boost)]
    relights = (
        f"{name} is in LOCAL mode, so it lights whenever it has a supply and /CS is low, with its string open too. "
        f"A steady low gives its LEDs {boost.at_most(Level('', ncp5008.LOCAL_STEP))}, whatever max_ma says: if they "
        "cannot take that, fit a larger r_ref. A microcontroller with no power holds /CS low, and so can a reset. "
        f"Type {name}.off() before Ctrl-D, and before you switch the supply off."
    )
    cautions = [*boost.cautions(top, may_have_photo=True), *dac.cautions(name, light)]
    return Procedure(steps, cautions, [*_BEFORE_POWER, relights], supply=supplies.NCP5008, draw_ma=boost.peak_ma(top))


def _local_levels(name: str, light: Light) -> list[Level]:
    settings = light.settings
    ref_ua = ncp5008.ref_ua(settings["r_ref"])
    scale = ncp5008.local_scale(
        ref_ua, transfer_of(light), settings["max_ma"], ncp5008.shortest_pulse(settings["freq"])
    )
    brightness_by_duty = {scale.code_for(level_for(each)) / ALWAYS_ON: each for each in _LOCAL_BRIGHTNESSES}
    return [
        Level(f"{name}.brightness = {brightness}", ncp5008.LOCAL_STEP, duty)
        for duty, brightness in brightness_by_duty.items()
    ]
