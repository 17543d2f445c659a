"""What the parts must stand. The bring-up sheet gives the same figures, so it takes them from here."""

from typing import NamedTuple

# An NCP5008's guard. With its tolerance and the Schottky diode's drop, one of 15 V would let pin 8 pass its 16 V.
ZENER_VOLTS = 13
GUARDED_STRING_VOLTS = 12  # the most that stays under that Zener diode's tolerance

NCP5608_HOTTEST_CELSIUS = 125
_ROOM_CELSIUS = 25
_NCP5608_CELSIUS_PER_WATT = 160
_NCP5608_DROP_VOLTS = 1.8  # in the chip, as from a supply of 5 V to LEDs of 3.2 V

DISCHARGE_OHMS = 10_000  # for an NCS29001's output capacitor
MARGIN = 1.25  # of a voltage rating. It is ours: the datasheet leaves these parts to the designer.


def ncp5608_celsius(amps: float) -> float:
    """Where the chip settles in a room, with that current in all its LEDs together."""
    return _ROOM_CELSIUS + _NCP5608_CELSIUS_PER_WATT * _NCP5608_DROP_VOLTS * amps


class Rating(NamedTuple):
    """For all that touches an NCS29001's output. With the string open, that climbs to the over-voltage trip."""

    volts: int
    watts: int  # of the discharge resistor, enough for those volts

    @property
    def highest_trip(self) -> float:
        return self.volts / MARGIN


# Common values, up to the most that a hand-held meter takes.
RATINGS = (Rating(100, 2), Rating(200, 5), Rating(400, 20), Rating(600, 50), Rating(1000, 100))


def rating_for(trip: float) -> Rating | None:
    return next((rating for rating in RATINGS if trip <= rating.highest_trip), None)
