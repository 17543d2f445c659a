"""A light whose chip sets the current in steps."""

from ..light import Light
from ..scale_output import ScaleOutput


class SteppedLight(Light):
    """A light with the chip's own current steps."""

    _output: ScaleOutput

    @property
    def step(self) -> int:
        """The chip's current code: 0 is off, and the chip and your limits set the highest."""
        return self._output.code()

    @step.setter
    def step(self, step: int) -> None:
        self._change(ScaleOutput.set_step, step)
