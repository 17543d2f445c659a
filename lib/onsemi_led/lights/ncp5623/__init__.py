"""The NCP5623B and NCP5623C: one colour light, or three separate lights. This file has the public members.

A colour then passes through these files:
    chip.py                  the chip on its bus, and the inside of the colour light
    core/ncp5623.py          turns a colour and a level into a current step and three PWM values
    drivers/ncp5623.py       the frames, and their order
Each of these is one feature, which is imported on first use:
    core/ncp5623_blend.py    fades between colours
    registers.py             `current_ma`, `step` and `pwm`, with their arithmetic in core/ncp5623_raw.py
    limits.py                configure()
    ramp.py                  ramp()
    channels.py              `channels`, which are the three separate lights
    sharing.py               decides whether the colour light or the channels control the LEDs
"""

from ...core import const, late
from ...core.lightness import is_zero
from ...core.ncp5623 import MAX_TOTAL_MA, Circuit, pwms_of, step_of
from ...drivers import find
from ...drivers.ncp5623 import BareNCP5623, time_code_of
from ...state.output import Limits
from ..color import ColorLight
from .chip import ColorOutput, NCP5623Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from ...drivers import PinLike
    from ...drivers.i2c import Bus
    from .channels import Channel
    from .registers import Registers


class NCP5623B(ColorLight):
    """A charge pump for an RGB LED, or for three separate ones.

    `r_set` is in ohms, from 30_000 to 200_000, and `order` has the colours on LED1 to LED3. `enable` is a pin
    that switches the supply. `max_ma` limits one LED's mean current, up to 37 mA, and `max_total_ma` that of all
    three, up to 90. `balance` has gains of 0.01 to 1 for red, green and blue.
    """

    _output: ColorOutput
    max_ma: float | None
    max_total_ma: float
    balance: "Sequence[float]"

    def __init__(
        self,
        i2c: "Bus",
        *,
        r_set: float = 48_000,
        order: str = "RGB",
        address: int = 0x38,
        enable: "PinLike | None" = None,
        max_ma: float | None = None,
        max_total_ma: float = MAX_TOTAL_MA,
        balance: "Sequence[float]" = (1, 1, 1),
    ) -> None:
        limits = Limits(
            lambda **limits: Circuit(r_set, order, **limits), max_ma=max_ma, max_total_ma=max_total_ma, balance=balance
        )
        # Keep a copy, since the program may later change the list that it gave.
        limits.values["balance"] = tuple(balance)
        if enable is not None:
            enable = find("enable", enable)
        driver = BareNCP5623(i2c, address=address)
        driver.name = type(self).__name__
        chip = NCP5623Chip(driver, enable)
        chip.whole = ColorOutput(chip, limits)
        super().__init__(chip.whole)
        chip.start(self._output)

    @property
    def channels(self) -> "tuple[Channel, Channel, Channel]":
        """LED1 to LED3 as three lights. Changing one ends the colour light's effect, and the other way round."""
        return late(_channels_loader)(self._output.chip)

    if TYPE_CHECKING:  # a type checker cannot follow a setter that is added to another class's property
        current_ma: float
    else:

        @ColorLight.current_ma.setter
        def current_ma(self, ma: float) -> None:
            if is_zero(ma):  # going dark must not have to load anything
                self._change(ColorOutput.switch, False)
            else:
                self._change(late(_registers_loader).set_current, ma)

    @property
    def step(self) -> int:
        """The current step that the LEDs share, from 0 to 30."""
        return step_of(self._output.registers())

    @step.setter
    def step(self, step: int) -> None:
        self._change(late(_registers_loader).set_step, step)

    @property
    def pwm(self) -> "tuple[int, int, int]":
        """The PWM registers of LED1 to LED3, each from 0 to 31."""
        return pwms_of(self._output.registers())

    @pwm.setter
    def pwm(self, pwm: "tuple[int, int, int]") -> None:
        self._change(late(_registers_loader).set_pwm, late(_registers_loader).checked_pwm(pwm))

    def ramp(self, step: int, ms_per_step: int) -> None:
        """Have the chip fade by itself to a step from 0 to 30, taking 8 to 240 ms for each step. Returns at once."""
        self._change(late(_ramp_loader), (step, time_code_of(ms_per_step)))


class NCP5623C(NCP5623B):
    """An NCP5623B at another address. It takes the same arguments."""

    def __init__(self, i2c: "Bus", *, address: int = 0x39, **kwargs: "Any") -> None:
        super().__init__(i2c, address=address, **kwargs)


def _channels_loader() -> "Callable[[NCP5623Chip], tuple[Channel, Channel, Channel]]":
    from .sharing import channels_of

    return channels_of


def _registers_loader() -> "type[Registers]":
    from .registers import Registers

    return Registers


def _ramp_loader() -> "Callable[[ColorOutput, tuple[int, int]], None]":
    from .ramp import ramp

    return ramp
