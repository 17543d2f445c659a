"""Lights whose code is one code on a Scale."""

from .core import number
from .light import Light

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._chip import Chip
    from .core._scale import Scale


class LinearLight(Light):
    _needs = ""  # the constructor's arguments without which the current is unknown

    def __init__(self, chip: "Chip", name: str, scale: "Scale") -> None:
        super().__init__(chip, name)
        self._scale = scale
        self._exact = self._exact_level = 0  # a code that was asked for as such, and the level it stands for

    @property
    def is_on(self) -> bool:
        return self._code() > 0

    @property
    def current_ma(self) -> float | None:
        return self._scale.ma_of(self._code())

    @current_ma.setter
    def current_ma(self, ma: float) -> None:
        if self._scale.ma_per_code is None:
            raise ValueError("current_ma needs %s: give that to the constructor" % self._needs)
        self._chip.change(type(self)._go_ma, self, ma)

    def _code(self) -> int:
        return self._chip.wanted

    def _put(self, code: int) -> None:
        self._chip.wanted = code

    def _limit(self) -> float:
        """The highest code that the limits allow now."""
        return self._scale.limit

    def _show(self, level: int) -> None:
        self._put(level and (self._exact if level == self._exact_level else self._scale.code_for(level)))
        self._level = level

    def _go_ma(self, ma: float) -> None:
        self._go_code(self._scale.code_at_most(ma, self._limit()))

    def _go_code(self, code: int) -> None:
        self._claim()
        self._go(self._keep(code))

    def _keep(self, code: int) -> int:
        """Return a code's level, and see that this level gives this very code again."""
        level = self._scale.level_of(code)
        if level:
            self._exact = code
            self._exact_level = level
        return level


class SteppedLight(LinearLight):
    @property
    def step(self) -> int:
        return self._code()

    @step.setter
    def step(self, step: int) -> None:
        self._chip.change(SteppedLight._go_step, self, step)

    def _go_step(self, step: int) -> None:
        number("step", step, 0, self._scale.highest_within(self._limit()), True)
        self._go_code(step)
