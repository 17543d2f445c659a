"""A light whose chip takes one number, such as a current step or a duty. A Scale gives that number for a level."""

from ..core import number, refusals
from ..core.scale import Scale
from ..state.chip import Chip
from ..state.output import Limits, Output
from .light import Light


class ScaleOutput(Output):
    """Its code is the chip's whole state, unless a subclass overrides code()."""

    def __init__(self, chip: Chip, name: str, limits: Limits, current_needs: str = "") -> None:
        super().__init__(chip, name, limits)
        self._current_needs = current_needs  # names the arguments that the program must give for currents in mA

    def adopt(self, limits: Limits) -> None:
        self.limits = limits
        self.scale: Scale = limits.derived

    def code(self) -> int:
        """The code that the chip gives this light, which may be less than it asks for."""
        return self.chip.wanted

    def limit(self) -> float:
        """The highest code that the limits allow now."""
        return self.scale.limit

    def code_for(self, level: int, color: int | None) -> int:
        return self.scale.code_for(level)

    def size_of(self, code: int) -> float:
        return code + self.scale.offset

    def current_ma(self) -> float | None:
        return self.scale.ma_of(self.code())

    def set_current(self, ma: float) -> None:
        if self.scale.ma_per_code is None:
            raise refusals().unknown_current("current_ma", self._current_needs)
        self.set_code(self.scale.code_at_most(ma, self.limit()))

    def set_step(self, step: int) -> None:
        number("step", step, 0, self.scale.highest_within(self.limit()), True)
        self.set_code(step)

    def set_code(self, code: int) -> None:
        self.set_exact(code, self.scale.level_of(code))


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
