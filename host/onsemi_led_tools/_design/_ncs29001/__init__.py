"""NCS29001: the datasheet's design procedure. Equation numbers are the datasheet's."""

from .._sheet import Sheet
from . import _loop, _pins, _power
from ._bode import plot_bode
from ._request import Request

__all__ = ["Request", "design", "plot_bode"]


def design(request: Request) -> Sheet:
    """Each stage reads from the sheet what the stages before it chose."""
    sheet = Sheet("NCS29001", "panel", entry={"pwm": 8, "stby": 9})
    sheet.warnings += request.check()
    for stage in (
        _pins.oscillator,
        _pins.led_current,
        _power.inductor,
        _power.current_sense,
        _power.output_capacitor,
        _pins.over_voltage,
        _loop.control_to_output,
        _loop.compensation,
    ):
        stage(sheet, request)
    return sheet
