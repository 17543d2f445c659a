"""What a bring-up is made of, and the wording that all chips share."""

from dataclasses import dataclass, field

from ..board.parts import ohms


@dataclass
class Reading:
    meter: str  # where it goes
    expect: str
    otherwise: list[str]  # each is another reading, and what that means
    prepare: str = ""  # what to do by hand first


@dataclass
class Step:
    line: str  # for the board's REPL. It must not rely on the line before: moving a meter takes the power off.
    readings: list[Reading]
    afterwards: str = ""


@dataclass
class Procedure:
    steps: list[Step]
    cautions: list[str] = field(default_factory=list)
    is_high_voltage: bool = False


def figure(value: float) -> str:
    """To three digits, which is more than any of these chips holds to, and with no exponent."""
    return f"{float(f'{value:.3g}'):f}".rstrip("0").rstrip(".")


def current(ma: float) -> str:
    return f"{figure(ma * 1000)} uA" if 0 < ma < 0.1 else f"{figure(ma)} mA"


def voltage(volts: float) -> str:
    return f"{figure(volts * 1000)} mV" if 0 < volts < 0.1 else f"{figure(volts)} V"


def in_series(what: str) -> str:
    return f"amps, in series with {what}"


def to_ground(what: str) -> str:
    return f"volts, from {what} to ground"


def other_resistor(key: str, value: float, ma: float) -> str:
    """For a chip whose current goes as 1 / R."""
    return (
        f"Over 10 % off: {key} is not {ohms(value)}. It is that times {current(ma)} over your reading. "
        "Put the true value in the board file."
    )


def reference(pin: str, volts: float, key: str) -> Reading:
    cause = f"Near 0 V: the chip has no supply or is still shut down, or {key} is shorted."
    return Reading(to_ground(pin), voltage(volts), [cause])


def standby(name: str, supply: str, expect: str, *others: Reading) -> Step:
    causes = ["Much more: the meter also feeds other parts, or the chip has not shut down. Type off(), which resends."]
    return Step(f"{name}.off()", [*others, Reading(in_series(supply), expect, causes)])


NO_HEADROOM = "Too low, though the lower reading was right: the supply sags or limits, or the meter drops too much."
