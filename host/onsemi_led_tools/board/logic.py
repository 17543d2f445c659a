"""Whether the microcontroller's 3.3 V logic suits a chip's supply."""

from math import floor

from onsemi_led.core import ncp5008

LOGIC_VOLTS = 3.3
_OVERSHOOT_VOLTS = 0.3  # that an input may go above the supply, on the NCP5008 and on both I2C chips
LOWEST_SUPPLY_VOLTS = round(LOGIC_VOLTS - _OVERSHOOT_VOLTS, 1)
HIGHEST_SUPPLY_VOLTS = floor(10 * LOGIC_VOLTS / ncp5008.LOGIC_HIGH) / 10  # the NCP5608's high is the same share


def logic_warning(v_bat: float) -> str | None:
    """Why a 3.3 V pin cannot drive an NCP5008 on this supply, if it cannot."""
    high = v_bat * ncp5008.LOGIC_HIGH
    if high > LOGIC_VOLTS:
        return f"3.3 V logic cannot drive /CS and CLK: a high is {high:.3g} V here. Add a level shifter."
    if v_bat < LOWEST_SUPPLY_VOLTS:
        return "3.3 V logic on /CS and CLK is more than 0.3 V above the supply. Add a level shifter."
    return None
