"""Bringing up the I2C buses, before any LED is lit."""

from ..board.check import Findings
from ..board.file import Board
from .steps import Reading, Step, to_ground


def bus_step(board: Board, findings: Findings) -> Step:
    """Switched supplies are measured here, since a chip that has none gets no light to type at."""
    enables = {name: light.wiring["enable"] for name, light in findings.lights.items() if "enable" in light.wiring}
    supplies = [_supply_on(name, pin) for name, pin in enables.items()]
    return Step("scan()", supplies + [reading for bus in board.buses for reading in _readings(bus, findings)])


def _supply_on(name: str, enable: object) -> Reading:
    cause = f"High, but {name} has no supply: its switch is on another pin, or is active low, which we cannot drive."
    return Reading(to_ground(f"enable (GPIO {enable})"), "high", [cause])


def _readings(bus: dict[str, int], findings: Findings) -> list[Reading]:
    idle = Reading(
        to_ground("SDA (GPIO {sda}) and SCL (GPIO {scl})".format(**bus)),
        "high",
        ["Low: a short, a missing pull-up, or a device on the bus that has no supply."],
    )
    chips = sorted(
        f"{light.wiring['address']} for {name}"
        for name, light in findings.lights.items()
        if light.wiring.get("bus") == bus["id"]
    )
    if not chips:
        return [idle]
    causes = [
        "One is missing: that chip has no supply, SDA and SCL are swapped, or it is on another bus.",
        "Another address: an NCP5623B is at 0x38, and an NCP5623C or NCP5608 at 0x39. "
        "An answer does not name the chip, so read its marking.",
    ]
    return [idle, Reading(f"none: read the list for bus {bus['id']}", ", ".join(chips), causes)]
