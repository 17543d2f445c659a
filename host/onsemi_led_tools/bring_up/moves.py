"""What to do by hand round each step, so that no circuit is opened or touched while that can do harm."""

from collections.abc import Iterator
from dataclasses import dataclass

from .steps import Measures, Meter, Procedure, Step

_WITH_POWER_ON = (Measures.NOTHING, Measures.VOLTS)  # a probe can go from one of these to the next
_OUT_OF_SERIES = "Take the meter out, and close the circuit where it was."
_BACK_TO_VOLTS = "Move the red lead back to the volts socket."
_TO_AMPS = "Move the red lead to the current socket."
_HANDS_AWAY = "Clip the meter on and choose its range. With your hands away, connect and switch both supplies on."


@dataclass
class Move:
    before: str  # the meter is placed
    after: str


class Moves:
    """For one procedure, which starts and ends with the supply off and the meter on volts."""

    def __init__(self, procedure: Procedure, off_line: str = "") -> None:
        self._procedure = procedure
        self._off_line = off_line

    def __iter__(self) -> Iterator[tuple[Move, Step]]:
        previous = None
        for step in self._procedure.steps:
            yield self._between(previous, step.meter), step
            previous = step.meter

    def last(self) -> str:
        return self._leave(self._procedure.steps[-1].meter, Measures.VOLTS)

    def _between(self, old: Meter | None, new: Meter) -> Move:
        is_high_voltage = self._procedure.is_high_voltage
        if old and not is_high_voltage and old.measures in _WITH_POWER_ON and new.measures in _WITH_POWER_ON:
            return Move("", "")
        before = self._leave(old, new.measures) if old else self._start(new.measures)
        if new.measures is Measures.AMPS and not (old and old.measures is Measures.AMPS):
            before += f" {_TO_AMPS}"
        if new.measures is Measures.OHMS:
            return Move(before, "")
        if is_high_voltage:
            return Move(before, _HANDS_AWAY)
        return Move(before, "Switch the supply on.")

    def _start(self, coming: Measures) -> str:
        if self._procedure.is_high_voltage:
            return "See that the red lead is in the volts socket. Make it safe, by a to e above."
        lead = "" if coming is Measures.AMPS else ", and that the red lead is in the volts socket"
        return f"See that the supply is off{lead}."

    def _leave(self, old: Meter, coming: Measures) -> str:
        if old.measures is Measures.OHMS:
            return "Set the meter back to volts."
        # Dark first: a chip in LOCAL mode would light again with its supply, whether its string is closed or not.
        words = [f"Type {self._off_line}."] if self._off_line else []
        if self._procedure.is_high_voltage:
            words.append("Switch both supplies off, and make it safe, by a to e above.")
        else:
            words.append("Switch the supply off.")
        if old.measures is Measures.AMPS:
            words.append(_OUT_OF_SERIES)
            if coming is not Measures.AMPS:
                words.append(_BACK_TO_VOLTS)
        elif old.measures is Measures.PULSES:
            words.append("Take the probe off, and close anything that you opened for it.")
        return " ".join(words)
