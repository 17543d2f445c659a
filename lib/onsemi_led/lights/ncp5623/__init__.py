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
from ...core.color import BLACK, parse, unpack
from ...core.lightness import is_zero
from ...core.ncp5623 import MAX_TOTAL_MA, Circuit, pwms_of, step_of
from ...drivers import find
from ...drivers.ncp5623 import BareNCP5623, time_code_of
from ...state.output import Limits
from ..light import Light, effect_loaders
from .chip import ColorOutput, NCP5623Chip, blender

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from ...core.color import Color
    from ...core.patterns import Pattern
    from ...drivers import PinLike
    from ...drivers.i2c import Bus
    from .channels import Channel
    from .registers import Registers


class NCP5623B(Light):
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
        super().__init__(ColorOutput(chip, limits))
        self._channels: tuple[Channel, Channel, Channel] | None = None
        chip.start(self._output)

    @property
    def color(self) -> "tuple[int, int, int]":
        """(r, g, b), each from 0 to 255. You can also assign hex or a name. Assigning switches the light on."""
        level, color = self._output.shown()
        return unpack(BLACK if self._output.request.is_black and not level else color or BLACK)

    @color.setter
    def color(self, color: "Color") -> None:
        output = self._output
        output.chip.change(ColorOutput.set_color, output, parse(color))

    def fade_color(self, color: "Color", ms: int) -> None:
        """Fade to that colour over `ms`. If the light is dark, the colour fades in. Returns at once."""
        self._set(None, None, parse(color), ms)

    def cycle(self, period_ms: int = 5000, n: int | None = None) -> None:
        """Go round the hues from the present one, n times or for ever, and end on red. Returns at once."""
        level, color = self._output.shown()
        self._play(late(_wheel)(period_ms, n, color if level else None))

    @property
    def channels(self) -> "tuple[Channel, Channel, Channel]":
        """LED1 to LED3 as three lights. Changing one ends the colour light's effect, and the other way round."""
        # Import first and test afterwards, since a callback may make the channels just as the import ends.
        split = late(_splitter)
        if not self._channels:
            self._channels = split(self._output)
        return self._channels

    @property
    def current_ma(self) -> float:
        """The strongest LED's mean current in mA. Assigning keeps the hue and rounds down, and 0 is off."""
        return self._output.current_ma()

    @current_ma.setter
    def current_ma(self, ma: float) -> None:
        if is_zero(ma):
            self._change(ColorOutput.switch, False)
        else:
            self._change(late(_registers).set_current, ma)

    @property
    def step(self) -> int:
        """The current step that the LEDs share, from 0 to 30."""
        return step_of(self._output.registers())

    @step.setter
    def step(self, step: int) -> None:
        self._change(late(_registers).set_step, step)

    @property
    def pwm(self) -> "tuple[int, int, int]":
        """The PWM registers of LED1 to LED3, each from 0 to 31."""
        return pwms_of(self._output.registers())

    @pwm.setter
    def pwm(self, pwm: "tuple[int, int, int]") -> None:
        self._change(late(_registers).set_pwm, late(_registers).checked_pwm(pwm))

    def ramp(self, step: int, ms_per_step: int) -> None:
        """Have the chip fade by itself to a step from 0 to 30, taking 8 to 240 ms for each step. Returns at once."""
        self._change(late(_ramp), (step, time_code_of(ms_per_step)))

    def _as_color(self, color: "Color | None") -> int | None:
        return None if color is None else parse(color)


class NCP5623C(NCP5623B):
    """An NCP5623B at another address. It takes the same arguments."""

    def __init__(self, i2c: "Bus", *, address: int = 0x39, **kwargs: "Any") -> None:
        super().__init__(i2c, address=address, **kwargs)


# Each of these imports a feature on its first use: see late() in core/__init__.py.


def _wheel() -> "Callable[[int, int | None, int | None], Pattern]":
    from ...core.wheel import cycle

    return cycle


def _splitter() -> "Callable[[ColorOutput], tuple[Channel, Channel, Channel]]":
    from .sharing import split

    return split


def _registers() -> "type[Registers]":
    from .registers import Registers

    return Registers


def _ramp() -> "Callable[[ColorOutput, tuple[int, int]], None]":
    from .ramp import ramp

    return ramp


effect_loaders.extend((_wheel, blender))
