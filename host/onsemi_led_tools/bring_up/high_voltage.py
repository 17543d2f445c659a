"""What can kill on an NCS29001's board, and how to make it safe to touch."""

_SAFE_VOLTS = 10

DANGER = (
    "DANGER: an NCS29001's output reaches 240 V, which can kill. Neither off() nor a dark string makes it safe. "
    "Never put a meter in series with its string, and keep your hands away while it has power.",
    "It can have two supplies: VIN (pin 1), and the inductor's, of up to 80 V. The inductor's is on the output "
    "whenever it is switched on, in standby and with VIN off too. With both off, the output capacitor stays charged, "
    "since the LEDs stop conducting a little under their working voltage.",
    "Before you touch its circuit or move a clip there, make it safe:",
)
MAKE_IT_SAFE = (
    "Switch both supplies off, and disconnect them at the supplies' end.",
    "If the meter is clipped on, leave the clips and unplug their leads at the meter. Plug in probes, with the red "
    "one in the volts socket: in a current socket the meter is a short circuit. Meter and probes must be rated for "
    "300 V or more. Choose a DC range that high, and try it on a battery.",
    "Hold the probes by their insulation. Put the black one on ground, and the red one on the output capacitor's "
    "positive end, where the diode meets the string's first anode.",
    f"It is safe to touch under {_SAFE_VOLTS} V. To get there, hold a resistor of 10 kohm, rated for 10 W and 300 V, "
    "across the capacitor on insulated leads for 10 s, which is enough for 300 uF. Never short the capacitor.",
    "Take the resistor away and measure again, since the voltage can creep back. Repeat until it stays under "
    f"{_SAFE_VOLTS} V. If it will not fall, a supply is still on.",
)
UNTIL_ITS_STEPS = (
    "Make it safe now, and leave its supplies disconnected until its own steps, which come last. If another chip "
    "needs one of them, make it safe each time that the sheet has you switch the supply off, and move the meter "
    "only then."
)
