"""NCP5008 and NCP5009 with LOCAL tied low: lit while /CS is low, so dimmed by PWM on it."""

from .._chip import Chip
from .._pause import hold, pause
from ..core import number
from ..core.ncp5008 import LOCAL_STEP, local_scale, peak_ma, ref_ua, transfer
from ._pins import find
from ._pwm import PAUSED, PwmLight, PwmPin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin

    from ._pins import PinLike


class _Chip(Chip):
    def __init__(self, cs: "Pin", freq: int) -> None:
        super().__init__(cs)
        self.cs = PwmPin(cs, freq, dark_level=1)

    def send(self, sent: int, wanted: int) -> int:
        if sent < 0 or not wanted:
            self.cs.park(1)
        if not wanted:
            hold(self, self.cs.period_ms + 1)  # on rp2 the old duty is still there, and would flash
        else:
            if self.held:
                pause(self.held_ms())
                self.held = 0
            self.cs.write(wanted & ~PAUSED)
        return wanted


class NCP5008Local(PwmLight):
    _needs = "v_bat and v_load"

    def __init__(
        self,
        cs: "PinLike",
        *,
        r_ref: float = 30_000,
        freq: int = 200,
        v_bat: float | None = None,
        v_load: float | None = None,
        efficiency: float = 0.8,
        max_ma: float | None = None,
    ) -> None:
        self._ref_ua = ref_ua(r_ref)
        number("freq", freq, 50, 5000, True)
        scale = local_scale(self._ref_ua, transfer(v_bat, v_load, efficiency), max_ma, freq)
        super().__init__(_Chip(find("cs", cs), freq), "NCP5008Local", scale)
        self.refresh()

    @property
    def peak_ma(self) -> float:
        return peak_ma(self._ref_ua, LOCAL_STEP if self.is_on else 0)
