"""What the two charge pumps on I2C have in common."""

from .parts import RESISTOR, Part
from .sheet import Sheet
from .values import show

PUMP_DRAW = 2  # a charge pump that doubles its supply takes twice its LEDs' current
MIN_SUPPLY_VOLTS, MAX_SUPPLY_VOLTS = 2.7, 5.5
_PULL_UP_OHMS = 4700


def add_led(sheet: Sheet, number: int, kind: str, amps: float, remark: str = "") -> None:
    place = f"anode on VOUT, cathode on LED{number}"
    sheet.parts[f"led{number}"] = Part(f"D{number}", f"{kind} LED", place, rating=show(amps, "A", 3), remark=remark)


def add_pull_ups(sheet: Sheet, sda_reference: str, scl_reference: str) -> None:
    for line, reference in (("SDA", sda_reference), ("SCL", scl_reference)):
        name = f"r_{line.lower()}"
        sheet.parts[name] = Part(reference, RESISTOR, f"{line} to 3.3 V", _PULL_UP_OHMS, "ohm")
        sheet.readings[name] = "The value is ours. A bus needs only one pair of pull-ups, however many chips it has."
