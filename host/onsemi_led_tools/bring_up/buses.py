"""Bringing up the I2C buses, before any LED is lit."""

from ..board.check import Findings
from ..board.file import Board
from .steps import Measures, Meter, Procedure, Reading, Step, to_ground

_PULL_UPS = (
    "I2C: while a chip's supply is off and the microcontroller's is on, the pull-ups feed SDA and SCL, which may "
    "then take 1 mA each. At 3.3 V, a line's pull-ups must come to 3.3 kohm or more."
)


def procedure(board: Board, findings: Findings) -> Procedure:
    """Switched supplies are measured here, since a chip that has none gets no light to type at."""
    enables = {name: light.wiring["enable"] for name, light in findings.lights.items() if "enable" in light.wiring}
    steps = [_supply_on(name, pin) for name, pin in enables.items()]
    steps += [step for bus in board.buses for step in _bus(bus, findings)]
    steps[0].readings[0].prepare = "Press Ctrl-D, so that the board starts with its chips powered."
    has_chips = any("bus" in light.wiring for light in findings.lights.values())
    return Procedure(steps, before_power=[_PULL_UPS] if has_chips else [])


def _supply_on(name: str, enable: object) -> Step:
    cause = "Low: the pin is shorted, or the board does not have this board file."
    afterwards = (
        f"Measure {name}'s VBAT (pin 11) too. If it has no supply, its switch is on another pin, or is active low, "
        "which we cannot drive."
    )
    return Step(to_ground(f"enable (GPIO {enable})"), [Reading("", "high", [cause])], afterwards)


def _bus(bus: dict[str, int], findings: Findings) -> list[Step]:
    idle = Step(
        to_ground("SDA (GPIO {sda}) and then SCL (GPIO {scl})".format(**bus)),
        [Reading("", "high", ["Low: a short, a missing pull-up, or a device on the bus that has no supply."])],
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
        "Another address in its place: an NCP5623B is at 0x38, and an NCP5623C or NCP5608 at 0x39. "
        "An answer does not name the chip, so read its marking.",
    ]
    listed = Reading("scan()", f"{', '.join(chips)}, beside any other devices of yours", causes)
    return [idle, Step(Meter(Measures.NOTHING, f"none: read the list for bus {bus['id']}"), [listed])]
