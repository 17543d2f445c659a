"""NCS29001: PWM dims the string, and STBY starts and stops the boost converter."""

from .._chip import Chip
from .._pause import hold, pause
from ..core import const, number, refusal
from ..core._duty import ALWAYS_ON
from ..core.ncs29001 import MAX_FREQ, MIN_FREQ, STANDBY_MS, checked_duty, duty_scale, is_standby, within_window
from ._pins import drive, find
from ._pwm import PAUSED, PwmLight, PwmPin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from ._pins import PinLike


# Where STBY is. Each is noted before the pin moves, so that the next change can finish an interrupted move.
_STANDING_BY = const(0)
_STARTING = const(1)
_RUNNING = const(2)


class _Chip(Chip):
    def __init__(self, pwm: "Pin", stby: "Pin", freq: int) -> None:
        super().__init__(pwm, stby)
        self.pwm = PwmPin(pwm, freq, dark_level=0)
        self.stby = stby
        self.phase = _STANDING_BY

    def send(self, sent: int, wanted: int) -> int:
        code = wanted & ~PAUSED
        if sent < 0:
            self.pwm.park(0)
        # A running chip is never sent through standby unasked: that would clear a latched fault.
        if not wanted or (sent < 0 and self.phase == _STANDING_BY):
            self.phase = _STANDING_BY
            drive(self.stby, 1)
            hold(self, STANDBY_MS + 1)  # ticks_ms may be about to step
        self.pwm.write(code)
        if code and self.phase != _RUNNING:
            # A duty takes a period to reach the pin, and the soft start needs it there.
            pause(max(self.held_ms(), self.pwm.period_ms))
            self.phase = _STARTING
            self.stby.value(0)
            self.phase = _RUNNING
        return wanted

    def deinit(self) -> None:
        self.pwm.park(0)


class NCS29001(PwmLight):
    _needs = "r_sense"
    _chip: _Chip

    def __init__(
        self,
        pwm: "PinLike",
        stby: "PinLike",
        *,
        freq: int = 200,
        r_sense: float | None = None,
        v_fbp: float = 0.8,
        max_duty: float = 0.95,
        max_ma: float | None = None,
        vref: "Callable[[], float] | None" = None,
    ) -> None:
        number("freq", freq, MIN_FREQ, MAX_FREQ, True)
        scale = duty_scale(r_sense, v_fbp, max_duty, max_ma)
        if vref is not None and not callable(vref):
            raise refusal("vref", vref)
        self._vref = vref
        pwm = find("pwm", pwm)
        super().__init__(_Chip(pwm, find("stby", stby, pwm), freq), "NCS29001", scale)
        self.refresh()

    @property
    def duty(self) -> float:
        return self._code() / ALWAYS_ON

    @duty.setter
    def duty(self, duty: float) -> None:
        scale = self._scale
        code = 0
        if duty != 0 or duty is False:
            code = max(scale.lowest, int(checked_duty("duty", duty, scale.limit / ALWAYS_ON) * ALWAYS_ON))
        self._chip.change(NCS29001._go_code, self, code)

    @property
    def fault(self) -> bool | None:
        if self._vref is None:
            return None
        return self._chip.phase == _RUNNING and is_standby(self._vref())

    def restart(self) -> None:
        self._chip.change(NCS29001._cycle_standby, self, 0)

    def _cycle_standby(self, _: int) -> None:
        self._chip.phase = _STANDING_BY
        self._chip.sent = -1

    def _put(self, code: int) -> None:
        PwmLight._put(self, within_window(code))
