"""What the two charge pumps on I2C have in common."""

from .sheet import OtherPart, Sheet

PUMP_DRAW = 2  # a charge pump that doubles its supply takes twice its LEDs' current
MIN_SUPPLY_VOLTS, MAX_SUPPLY_VOLTS = 2.7, 5.5
_PULL_UP_OHMS = 4700


def flying_capacitors(sheet: Sheet, kind: str, rating: str, places: dict[str, str]) -> None:
    for name, place in places.items():
        sheet.other_parts[name] = OtherPart(kind, place, 1e-6, "F", rating)
        sheet.readings[name] = "Our copy of the datasheet gives no value for the charge pump. We take 1 uF."


def pull_ups(sheet: Sheet) -> None:
    for line in ("SDA", "SCL"):
        name = f"r_{line.lower()}"
        sheet.other_parts[name] = OtherPart("resistor", f"{line} to 3.3 V", _PULL_UP_OHMS, "ohm")
        sheet.readings[name] = "The value is ours. A bus needs only one pair of pull-ups, however many chips it has."
