"""Whether the microcontroller's 3.3 V logic suits an NCP5008's supply."""

from onsemi_led.core import ncp5008

LOGIC_VOLTS = 3.3
_OVERSHOOT_VOLTS = 0.3  # that an NCP5008 input may go above v_bat


def logic_warning(v_bat: float) -> str | None:
    """Why a 3.3 V pin cannot drive an NCP5008 on this supply, if it cannot."""
    high = v_bat * ncp5008.LOGIC_HIGH
    if high > LOGIC_VOLTS:
        return f"3.3 V logic cannot drive /CS and CLK: a high is {high:.3g} V here. Add a level shifter."
    if v_bat + _OVERSHOOT_VOLTS < LOGIC_VOLTS:
        return "3.3 V logic on /CS and CLK is more than 0.3 V above the supply. Add a level shifter."
    return None
