"""The NCP5623's outputs as three lights. They and the colour light take the chip from each other."""

from math import ceil

from .._linear import LinearLight
from ..core import SLACK
from ..core._ncp5623_settings import check_ma, color_of, drive, is_lit, level_in, pwm_at_most, separate, steps, unpack
from ..core._scale import Scale
from ..core.ncp5623 import UNIT, Mixer
from ._ncp5623_raw import adopt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .ncp5623b import NCP5623B


def split(whole: "NCP5623B") -> "Any":
    lights = whole._chip.lights
    while len(lights) < 4:
        _Channel(whole, len(lights) - 1)
    return tuple(lights[1:4])


class _Channel(LinearLight):
    """Its codes are drives. It keeps the one asked of it, since the shared step may round that."""

    _is_part = True

    def __init__(self, whole: "NCP5623B", led: int) -> None:
        scale = Scale(UNIT // 30, whole._mixer.max, whole._mixer.unit_ma)
        super().__init__(whole._chip, "%s LED%d" % (whole._name, led + 1), scale)
        self._rival = _ColorWroteLast(whole)
        self._whole = whole
        self._led = led
        self._asked = 0
        self._closed = whole._closed

    @property
    def step(self) -> int:
        return self._whole.step

    @step.setter
    def step(self, step: int) -> None:
        self._whole.step = step

    def _code(self) -> "Any":
        step, pwm = unpack(self._chip.wanted)
        return drive(step, pwm[self._led])

    def _present(self) -> int:
        return min(self._scale.highest, ceil(self._code() / SLACK)) if self._rival else self._asked

    def _put(self, code: int) -> None:
        self._asked = code
        lights: Any = self._chip.lights
        self._chip.wanted = separate(self._whole._mixer, lights[1]._asked, lights[2]._asked, lights[3]._asked)
        self._whole._chip.raw = 0

    def _go_ma(self, ma: float) -> None:
        if ma == 0 and ma is not False:
            self._go(0)
            return
        mixer = self._whole._mixer
        step, pwm = unpack(separate(mixer, *[0 if led is self else led._present() for led in split(self._whole)]))
        check_ma(mixer, ma, drive(step or 1, 1), min(mixer.max, mixer.max_total - drive(step, sum(pwm))))
        best = max(drive(step, pwm_at_most(mixer, step, ma)) for step in steps(mixer))
        self._go_code(min(mixer.max, ceil(best / SLACK)))


class _ColorWroteLast:
    """The channels' rival. They read their levels off the chip's setting."""

    def __init__(self, whole: "NCP5623B") -> None:
        self.whole = whole

    def level(self, channel: _Channel) -> int:
        return channel._scale.level_of(channel._present())

    def end(self, _: _Channel) -> None:
        if self.whole._effect:
            self.whole._effect.end()
        self.whole._rival = _ChannelsWroteLast(self.whole)
        for channel in split(self.whole):
            channel._asked = channel._present()
            channel._level = channel._keep(channel._asked)
            channel._lit_level = channel._level or channel._lit_level
        for channel in split(self.whole):
            channel._rival = None


class _ChannelsWroteLast:
    """The colour light's rival. It reads its colour and level off the chip's setting."""

    def __init__(self, whole: "NCP5623B") -> None:
        self.whole = whole

    def mixer(self) -> Mixer:
        mixer = object.__new__(Mixer)  # a copy: reading must not disturb a change under way
        for name, value in self.whole._mixer.__dict__.items():
            setattr(mixer, name, value)
        setting = self.whole._chip.wanted
        if is_lit(setting):
            mixer.tint(color_of(mixer, setting))
        return mixer

    def color(self) -> int:
        return self.mixer().color

    def level(self, whole: "NCP5623B") -> int:
        return level_in(self.mixer(), whole._chip.wanted)

    def end(self, whole: "NCP5623B") -> None:
        rival = _ColorWroteLast(whole)
        for channel in split(whole):
            if channel._effect:
                channel._effect.end()
            channel._rival = rival
        if is_lit(whole._chip.wanted):
            adopt(whole, whole._chip.wanted)
        else:
            whole._level = 0
        whole._rival = None
