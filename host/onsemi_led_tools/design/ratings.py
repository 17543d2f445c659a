"""What an NCS29001's meter, output capacitor and discharge resistor must stand.

With the string open, the output climbs to the over-voltage trip. So the ratings follow the trip, not the string.
"""

from typing import NamedTuple

DISCHARGE_OHMS = 10_000
MARGIN = 1.25  # of a rating over the trip. It is ours: the datasheet leaves these parts to the designer.


class Rating(NamedTuple):
    volts: int
    watts: int  # of the discharge resistor, enough for those volts

    @property
    def highest_trip(self) -> float:
        return self.volts / MARGIN


# Common values, up to the most that a hand-held meter takes.
RATINGS = (Rating(100, 2), Rating(200, 5), Rating(400, 20), Rating(600, 50), Rating(1000, 100))


def rating_for(trip: float) -> Rating | None:
    return next((rating for rating in RATINGS if trip <= rating.highest_trip), None)
