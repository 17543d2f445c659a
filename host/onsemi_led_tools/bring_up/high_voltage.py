"""What can kill on an NCS29001's board, and how to make it safe to touch."""

from ..board.parts import ohms
from ..design.ratings import DISCHARGE_OHMS, RATINGS

_SAFE_VOLTS = 10

DANGER = (
    "DANGER: an NCS29001's output can kill. It runs at up to 240 V, and with the string open it climbs higher, until "
    'the over-voltage protection trips. Read all of "Before any power" before you connect anything.'
)
FIND_THE_TRIP = (
    "Find the NCS29001's trip voltage first, since the board file does not hold it. `onsemi-led design ncs29001` "
    "prints it as ovp. It is 1.2 V x (1 + r_ovp_top / r_ovp_bottom), where r_ovp_top is the resistor from the output "
    "to OVP (pin 8), and r_ovp_bottom is the one from there to ground. Then take the first row below that covers it. "
    "Its voltage rating is for the meter, its probes and clips, the output capacitor, the diode, both MOSFETs, "
    f"r_ovp_top, and a discharge resistor of {ohms(DISCHARGE_OHMS)}. If no row covers the trip, or you cannot find it "
    "out, do not power the circuit."
)
RATINGS_TABLE = (
    "Trip up to  Rating  Discharge resistor",
    *(f"{rating.highest_trip:8g} V{rating.volts:6} V{rating.watts:18} W" for rating in RATINGS),
)
HAZARDS = (
    "The microcontroller shares the circuit's ground, so a failed part can put the output on its pins and its USB "
    "cable. Connect your computer through a USB isolator that stands the table's rating continuously. Leave that "
    "cable in while the supplies are on, since a microcontroller with no power cannot hold the chip in standby.",
    "Neither off() nor a dark string makes an NCS29001 safe. Never put a meter in series with its string. While it "
    "has power, keep your hands away from the circuit, the microcontroller and the meter's leads.",
    "It can have two supplies: VIN (pin 1), and the inductor's, of up to 80 V. If one feeds both, take \"both "
    "supplies\" to mean that one. The inductor's is on the output whenever it is switched on, in standby and with VIN "
    "off too. With both off, the output capacitor stays charged, since the LEDs stop conducting a little under their "
    "working voltage.",
    'Before you touch its circuit or move a clip there, make it safe. Wherever this sheet says "make it safe", do '
    "all of this:",
)
MAKE_IT_SAFE = (
    "Switch both supplies off, and disconnect them at the supplies' end.",
    "If the meter is clipped to the output capacitor and shows its voltage, leave it there and go to d. If it is "
    "clipped on elsewhere, leave the clips and unplug their leads at the meter. Plug in probes, with the red one in "
    "the volts socket: in a current socket the meter is a short circuit. Choose a DC range that reaches the table's "
    "rating, and try it on a battery.",
    "Hold the probes by their insulation. Put the black one on ground, and the red one on the output capacitor's "
    "positive end, where the diode meets the string's first anode.",
    f"It is safe to touch under {_SAFE_VOLTS} V. If the meter shows more, hold the discharge resistor across the "
    "capacitor on insulated leads for 15 s, which is enough for 300 uF. Never short the capacitor.",
    "Take the resistor away and measure again, since the voltage can creep back. Repeat until it stays under "
    f"{_SAFE_VOLTS} V. If it will not fall, a supply is still on.",
)
UNTIL_ITS_STEPS = (
    "Make it safe now, and leave its supplies disconnected until its own steps, which come last. If one of them also "
    "feeds another chip through a regulator, give that chip a supply of its own until you have finished."
)
AT_ITS_STEPS = (
    'The output can kill. To "make it safe", do a to e under "Before any power", so keep that page in front of you. '
    "At a reading that differs, make it safe before you look for the cause."
)
