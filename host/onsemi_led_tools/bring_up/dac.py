"""What a chip in LOCAL mode needs as well if r_ref goes to a DAC. A board file cannot say whether it does.

A DAC at 0 V is the same as ground, so the other steps hold once it is set to that.
"""

from decimal import ROUND_FLOOR, Context
from math import ceil

from onsemi_led.core import ncp5008
from onsemi_led.core.lightness import level_for
from onsemi_led.core.scale import ALWAYS_ON

from ..board.lights import Light
from .boost import OPEN_STRING, STRING, Boost, Level, transfer_of
from .steps import Reading, Step, current, to_ground

_ONLY = "if r_ref goes to a DAC. Otherwise skip this whole step."
_ERROR_VOLTS = 0.04 + 0.0136  # the reference's tolerance, and a little over one step of 8 bits over 3.3 V
_DIM_BRIGHTNESS = 0.5


def cautions(name: str, light: Light) -> list[str]:
    found = [
        "If r_ref goes to a DAC and not to ground, first define set_dac() at the REPL, as in docs/ncp5008.md under "
        '"Dimming by a DAC". Do that again after any restart. One of the first steps sets the DAC to 0 V, which the '
        "later ones need. If the supply feeds the DAC too, type set_dac(0) each time that you switch it on."
    ]
    if not transfer_of(light):
        return [
            *found,
            "With a DAC, the LEDs can get more than NCP5008Dac's max_ma. Once the board file has v_bat and v_load, "
            "this sheet says by how much.",
        ]
    margin = (
        f"With a DAC, the LEDs can get up to {current(_margin_ma(light))} more than NCP5008Dac's max_ma, since the "
        "chip's 1.24 V reference can be 1.28 V and the DAC has steps. Take that off your LEDs' limit."
    )
    if (max_ma := _holding_max_ma(light)) is not None:
        if _can_keep_to(max_ma, light):
            margin += f" For {current(light.settings['max_ma'])}, give it max_ma={max_ma:g}."
        else:
            margin += f" A DAC cannot dim {name} to what is then left, so keep the DAC at 0 V and use NCP5008Local."
    return [*found, margin]


def zeroing() -> Step:
    """/CS is high meanwhile. A tenth of any DAC's range is under the reference, so Iref sinks no current."""
    wrong = "Another voltage: set_dac() does not reach this DAC, or does not take 0 to 65535."
    offset = "Higher: the DAC has an offset, or cannot sink current. The LEDs will get less than the later steps say."
    readings = [
        Reading("set_dac(6554)", "roughly a tenth of the DAC's range, so 0.33 V of 3.3 V", [wrong]),
        Reading("set_dac(0)", "0.1 V at most", [offset]),
    ]
    return Step(to_ground("the DAC's output"), readings, only=_ONLY)


def dimming(name: str, light: Light, boost: Boost) -> list[Step]:
    """This must come last, since it gives the light's name to an NCP5008Dac."""
    max_ma, settings = _holding_max_ma(light), light.settings
    if max_ma is not None and not _can_keep_to(max_ma, light):
        return []
    given = {key: settings[key] for key in ("r_ref", "v_bat", "v_load", "efficiency")} | {"max_ma": max_ma}
    options = [f"    {key}={value:_}," for key, value in given.items() if value is not None]
    build = "\n".join([f"{name} = NCP5008Dac({settings['cs']}, set_dac,", *options, ")"])
    prepare = "Unless your DAC's range is 3.3 V, add it to these arguments as dac_volts."
    readings = [Reading("from onsemi_led import NCP5008Dac", "", []), Reading(build, "", [], prepare=prepare)]

    scale = ncp5008.local_scale(_ref_ua(light), transfer_of(light), max_ma, _lowest_code(light))
    causes = [
        OPEN_STRING,
        "Over 30 % off: dac_volts is not the DAC's range, or the DAC has an offset. At a few percent of the full "
        "current, the reference's tolerance alone can do this.",
    ]
    for brightness in (_DIM_BRIGHTNESS, 1):
        share = scale.code_for(level_for(brightness)) / ALWAYS_ON
        readings.append(boost.string(Level(f"{name}.brightness = {brightness}", ncp5008.LOCAL_STEP, share), causes))
    afterwards = f"Build {name} in the same way in your program, and before demo()."
    return [Step(STRING, readings, afterwards, only=_ONLY)]


def _ref_ua(light: Light) -> float:
    return ncp5008.ref_ua(light.settings["r_ref"])


def _full_ma(light: Light) -> float:
    return ncp5008.led_ma(_ref_ua(light), ncp5008.LOCAL_STEP, transfer_of(light) or 1)


def _margin_ma(light: Light) -> float:
    """An error in volts adds the same current at any brightness."""
    return _full_ma(light) * _ERROR_VOLTS / ncp5008.V_REF


def _holding_max_ma(light: Light) -> float | None:
    """The max_ma that keeps an NCP5008Dac within the board file's, rounded down."""
    if light.settings["max_ma"] is None:
        return None
    return float(Context(3, ROUND_FLOOR).create_decimal(light.settings["max_ma"] - _margin_ma(light)))


def _lowest_code(light: Light) -> int:
    """The driver's own is up to two codes over 2.5 uA, as it rounds for the DAC."""
    return min(ALWAYS_ON, ceil(ALWAYS_ON * ncp5008.MIN_REF_UA / _ref_ua(light)) + 2)


def _can_keep_to(max_ma: float, light: Light) -> bool:
    return max_ma >= _full_ma(light) * _lowest_code(light) / ALWAYS_ON
