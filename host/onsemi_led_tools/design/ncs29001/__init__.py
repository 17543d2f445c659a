"""NCS29001: the datasheet's design procedure. Equation numbers are the datasheet's."""

from ..sheet import Sheet
from . import circuit, loop, pins, power
from .bode import plot_bode
from .request import Request

__all__ = ["Request", "design", "plot_bode"]


def design(request: Request) -> Sheet:
    """Each stage reads from the sheet what the stages before it chose."""
    sheet = Sheet("NCS29001", "panel", entry={"pwm": 8, "stby": 9})
    sheet.warnings += request.check()
    for stage in (
        circuit.list_parts,
        pins.oscillator,
        pins.led_current,
        power.inductor,
        power.current_sense,
        power.current_sense_heat,
        power.input_capacitor,
        power.output_capacitor,
        pins.over_voltage,
        pins.ratings,
        loop.control_to_output,
        loop.compensation,
        circuit.supplies,
        circuit.rate_parts,
        circuit.notes,
    ):
        stage(sheet, request)
    return sheet
