"""What can kill on an NCS29001's board, and how to make it safe to touch."""

from ..board.parts import ohms
from ..design.ratings import DISCHARGE_OHMS, MARGIN, RATINGS

_SAFE_VOLTS = 10

DANGER = (
    "DANGER: an NCS29001's output can kill. It runs at up to 240 V, and with the string open it climbs higher, until "
    "the over-voltage protection trips. Rate your meter, the output capacitor and the discharge resistor for that "
    f'trip voltage, with {(MARGIN - 1) * 100:g} % to spare, by the table under "Before any power".'
)
FIND_THE_TRIP = (
    "Find the NCS29001's trip voltage first, since the board file does not hold it. `onsemi-led design ncs29001` "
    "prints it as ovp. It is 1.2 V x (1 + top/bottom), where top is the resistor from the output to OVP (pin 8), "
    "and bottom is the one from there to ground. Then take the first row that covers it. Its voltage rating is for "
    f"the meter, its probes and clips, the output capacitor, and a discharge resistor of {ohms(DISCHARGE_OHMS)}. "
    "If no row covers the trip, or you cannot find it out, do not power the circuit."
)
RATINGS_TABLE = (
    "Trip up to  Rating  Resistor",
    *(f"{rating.highest_trip:8g} V{rating.volts:6} V{rating.watts:8} W" for rating in RATINGS),
)
STAYS_CHARGED = (
    "Neither off() nor a dark string makes an NCS29001 safe. Never put a meter in series with its string, and keep "
    "your hands away while it has power.",
    "It can have two supplies: VIN (pin 1), and the inductor's, of up to 80 V. The inductor's is on the output "
    "whenever it is switched on, in standby and with VIN off too. With both off, the output capacitor stays charged, "
    "since the LEDs stop conducting a little under their working voltage.",
    "Before you touch its circuit or move a clip there, make it safe:",
)
MAKE_IT_SAFE = (
    "Switch both supplies off, and disconnect them at the supplies' end.",
    "If the meter is clipped on, leave the clips and unplug their leads at the meter. Plug in probes, with the red "
    "one in the volts socket: in a current socket the meter is a short circuit. Choose a DC range that reaches the "
    "table's rating, and try it on a battery.",
    "Hold the probes by their insulation. Put the black one on ground, and the red one on the output capacitor's "
    "positive end, where the diode meets the string's first anode.",
    f"It is safe to touch under {_SAFE_VOLTS} V. To get there, hold the discharge resistor of {ohms(DISCHARGE_OHMS)} "
    "across the capacitor on insulated leads for 15 s, which is enough for 300 uF. Never short the capacitor.",
    "Take the resistor away and measure again, since the voltage can creep back. Repeat until it stays under "
    f"{_SAFE_VOLTS} V. If it will not fall, a supply is still on.",
)
UNTIL_ITS_STEPS = (
    "Make it safe now, and leave its supplies disconnected until its own steps, which come last. If one of them also "
    "feeds another chip through a regulator, make it safe each time that the sheet has you switch the supply off, "
    "and move the meter only then."
)
