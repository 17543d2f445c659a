"""What a bring-up is made of, and the wording that all chips share."""

from dataclasses import dataclass, field
from enum import Enum, auto

from ..board.lights import Light
from ..board.parts import ohms
from .supplies import Supply

SMALL_LED_MA = 20  # the usual rating of one


class Measures(Enum):
    NOTHING = auto()
    VOLTS = auto()
    AMPS = auto()
    OHMS = auto()
    PULSES = auto()  # with a current probe


@dataclass
class Meter:
    measures: Measures
    words: str


@dataclass
class Reading:
    line: str  # for the board's REPL. It must not rely on the line before: moving a meter takes the power off.
    expect: str
    otherwise: list[str]  # each is another reading, and what that means
    warning: str = ""  # to be read before the line is typed
    prepare: str = ""  # what to do by hand first


@dataclass
class Step:
    """One place for the meter, and all that is read there."""

    meter: Meter
    readings: list[Reading]
    afterwards: str = ""
    has_supply: bool = True
    only: str = ""  # which circuits it is for. The moves round it must be right without it too.


@dataclass
class Procedure:
    steps: list[Step]
    cautions: list[str] = field(default_factory=list)
    before_power: list[str] = field(default_factory=list)  # for the top: another chip's steps may power this one
    is_high_voltage: bool = False
    supply: Supply | None = None
    draw_ma: float = 0  # the most that its steps take from the low-voltage supply


def figure(value: float) -> str:
    """To three digits, which is more than any of these chips holds to, and with no exponent."""
    return f"{float(f'{value:.3g}'):f}".rstrip("0").rstrip(".")


def current(ma: float) -> str:
    return f"{figure(ma * 1000)} uA" if 0 < ma < 0.1 else f"{figure(ma)} mA"


def voltage(volts: float) -> str:
    return f"{figure(volts * 1000)} mV" if 0 < volts < 0.1 else f"{figure(volts)} V"


def in_series(what: str) -> Meter:
    return Meter(Measures.AMPS, f"amps, in series with {what}")


def to_ground(what: str) -> Meter:
    return Meter(Measures.VOLTS, f"volts, from {what} to ground")


def current_probe(what: str) -> Meter:
    return Meter(Measures.PULSES, f"a current probe on {what}. If you have none, go on to the next step from here.")


def is_unasked(ma: float, light: Light, key: str) -> bool:
    """Whether that current could harm a small LED, with no word from the user on what theirs can take."""
    return round(ma, 6) > SMALL_LED_MA and light.entry.get(key) is None


def led_warning(ma: float, light: Light, key: str = "max_ma") -> str:
    return unstated_limit(current(ma), key) if is_unasked(ma, light, key) else ""


def unstated_limit(amount: str, keys: str) -> str:
    return (
        f"The next line gives an LED {amount}, but many LEDs are rated for only {SMALL_LED_MA} mA. "
        f"Unless yours can take that much, first set {keys} in the board file."
    )


def other_resistor(key: str, value: float, ma: float) -> str:
    """For a chip whose current goes as 1 / R."""
    return (
        f"Over 10 % off: {key} is not {ohms(value)}. It is that times {current(ma)} over your reading. "
        "Put the true value in the board file."
    )


def reference(line: str, pin: str, volts: float, key: str, warning: str = "") -> Step:
    cause = f"Near 0 V: the chip has no supply or is still shut down, or {key} is shorted."
    return Step(to_ground(pin), [Reading(line, voltage(volts), [cause], warning)])


def standby(name: str, supply: str, expect: str, *other_causes: str) -> Step:
    cause = "Much more: the meter also feeds other parts, or the chip has not shut down. Type off(), which resends."
    return Step(in_series(supply), [Reading(f"{name}.off()", expect, [cause, *other_causes])])


NO_HEADROOM = (
    "Too low, though the lower reading was right: the supply sags or is at its current limit, "
    "or the meter drops too much."
)
