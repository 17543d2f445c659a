"""The NCP5008 under remote control: a step is that many CLK pulses while /CS is low."""

import time

from .._chip import Chip
from .._linear import SteppedLight
from ..core.ncp5008 import (
    OVERFLOW_PULSES,
    POWER_ON_US,
    peak_ma,
    ref_ua,
    step_scale,
    transfer,
)
from ._pins import drive, find

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin

    from ._pins import PinLike


class _Chip(Chip):
    def __init__(self, cs: "Pin", clk: "Pin") -> None:
        super().__init__(cs, clk)
        self.cs = cs
        self.clk = clk

    def send(self, sent: int, wanted: int) -> int:
        try:
            if sent < 0:
                time.sleep_us(POWER_ON_US)
            if sent < 0 and not wanted:
                self.overflow()
            else:
                self.cs.value(0)
                self.count(wanted)
        except BaseException:
            self.overflow()
            raise
        return wanted

    def overflow(self) -> None:
        """End dark whatever was counted so far: raising /CS on half a frame would latch it."""
        drive(self.cs, 0)
        drive(self.clk, 1)
        self.count(OVERFLOW_PULSES)

    def count(self, pulses: int) -> None:
        # No delays: a pin call takes longer than the chip's 250 ns.
        clk = self.clk
        for _ in range(pulses):
            clk.value(0)
            clk.value(1)
        self.cs.value(1)


class NCP5008(SteppedLight):
    _needs = "v_bat and v_load"

    def __init__(
        self,
        cs: "PinLike",
        clk: "PinLike",
        *,
        r_ref: float = 30_000,
        v_bat: float | None = None,
        v_load: float | None = None,
        efficiency: float = 0.8,
        max_ma: float | None = None,
    ) -> None:
        self._ref_ua = ref_ua(r_ref)
        self._photo_ua: float = 0
        self._transfer = transfer(v_bat, v_load, efficiency)
        scale = step_scale(self._ref_ua, self._transfer, max_ma)
        cs = find("cs", cs)
        super().__init__(_Chip(cs, find("clk", clk, cs)), type(self).__name__, scale)
        self.refresh()

    @property
    def peak_ma(self) -> float:
        return peak_ma(max(0, self._ref_ua - self._photo_ua), self._code())
