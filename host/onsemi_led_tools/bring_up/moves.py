"""What to do by hand round each step, so that no circuit is opened or touched while that can do harm."""

from collections.abc import Iterator
from dataclasses import dataclass

from .steps import Measures, Procedure, Step

_WITH_POWER_ON = (Measures.NOTHING, Measures.VOLTS)  # a probe can go from one of these to the next
_OUT_OF_SERIES = "Take the meter out, and close the circuit where it was."
_BACK_TO_VOLTS = "Move the red lead back to the volts socket."
_TO_AMPS = "Move the red lead to the current socket."
_HANDS_AWAY = (
    "Clip the meter on and choose its range. Connect the supplies while they are off. Then take your hands away from "
    "the circuit, and switch both supplies on."
)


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
            yield self._between(previous, step), step
            previous = step

    def last(self) -> str:
        return self._leave(self._procedure.steps[-1], Measures.VOLTS)

    def _between(self, old: Step | None, new: Step) -> Move:
        is_high_voltage = self._procedure.is_high_voltage
        was, coming = old.meter.measures if old else None, new.meter.measures
        if not is_high_voltage and was in _WITH_POWER_ON and coming in _WITH_POWER_ON:
            return Move("", "")
        before = self._leave(old, coming) if old else self._start(coming)
        if coming is Measures.AMPS and was is not Measures.AMPS:
            before += f" {_TO_AMPS}"
        if not new.has_supply:
            return Move(before, "")
        return Move(before, _HANDS_AWAY if is_high_voltage else "Switch the supply on.")

    def _start(self, coming: Measures) -> str:
        if self._procedure.is_high_voltage:
            return "Make it safe. Leave both supplies disconnected until a step has you connect them."
        lead = "" if coming is Measures.AMPS else ", and that the red lead is in the volts socket"
        return f"See that the supply is off{lead}."

    def _leave(self, old: Step, coming: Measures) -> str:
        was = old.meter.measures
        if not old.has_supply:
            return "Set the meter back to volts." if was is Measures.OHMS and coming is not was else ""
        # Dark first: a chip in LOCAL mode would light again with its supply, whether its string is closed or not.
        words = [f"Type {self._off_line}."] if self._off_line else []
        if self._procedure.is_high_voltage:
            words.append("Switch both supplies off, and make it safe.")
        else:
            words.append("Switch the supply off.")
        if was is Measures.AMPS:
            words.append(_OUT_OF_SERIES)
            if coming is not Measures.AMPS:
                words.append(_BACK_TO_VOLTS)
        elif was is Measures.PULSES:
            words.append("Take the probe off, and close anything that you opened for it.")
        return " ".join(words)
