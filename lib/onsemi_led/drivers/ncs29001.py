"""NCS29001: PWM dims the string, and STBY starts and stops the boost converter."""

from ..core import const, number
from . import find, set_pin
from .pwm import PwmDriver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import PinLike

_STANDBY_MS = const(50)
_LOWEST_U16 = const(1966)  # 3 %
_HIGHEST_U16 = const(62259)  # 95 %

# The phases of the STBY pin. Each is noted before the pin moves, so that the next call can finish after a Ctrl-C.
_STANDING_BY = const(0)
_STARTING = const(1)
_RUNNING = const(2)


class BareNCS29001(PwmDriver):
    """An NCS29001 that is dimmed at `freq`, from 100 to 500 Hz, with no current limit. It starts in standby."""

    def __init__(self, pwm: "PinLike", stby: "PinLike", *, freq: int = 200) -> None:
        number("freq", freq, 100, 500, True)
        super().__init__(find("pwm", pwm), freq, dark_level=0)
        self._stby = find("stby", stby, self.pin)
        self._phase = _STANDING_BY
        self._duty_is_coming = False  # true from setting a duty until it has reached the pin
        self.off()

    def write(self, duty_u16: int) -> None:
        """Set a duty from 1966 to 62259, which is 3 to 95 %. At 0 the string is dark, and the converter runs on."""
        code = 0
        if duty_u16 != 0 or type(duty_u16) is not int:
            number("duty_u16", duty_u16, _LOWEST_U16, _HIGHEST_U16, True)
            code = max(duty_u16, _LOWEST_U16 + 7) >> 3  # 13 bits, rounded to the inside of the window
        if self._duty_is_coming:  # a Ctrl-C cut the last write short, and that duty must not show now
            self.is_known = False
        while not self.send(code):
            self.wait()

    def off(self) -> None:
        """Go to standby, which also clears a latched fault. The next write() waits until that has lasted 50 ms."""
        if self._duty_is_coming or not self.is_known:
            self.park()
        self._phase, self._duty_is_coming, self.is_known = _STANDING_BY, False, False
        set_pin(self._stby, 1)
        self.hold(_STANDBY_MS + 1)  # one more, since the present millisecond may be nearly over
        self.set_code(0, True)
        self.is_known = True

    def send(self, code: int) -> bool:
        """Set a duty code. If this returns False, call it again once held_ms() has fallen to 0."""
        if not self.is_known:
            self._start_afresh()
        if self._duty_is_coming and self.held_ms():
            return False
        self.is_known = False
        if self._duty_is_coming:
            self.unlatch()
            self._phase = _STARTING
            self._stby.value(0)
            self._phase = _RUNNING
        self.set_code(code, self._phase == _STANDING_BY)
        # The chip's soft start needs the duty to be at the pin before STBY falls.
        self._duty_is_coming = self.is_latched or (code > 0 and self._phase != _RUNNING)
        if self._duty_is_coming:
            self.hold(max(self.held_ms(), self.settle_ms))
        self.is_known = True
        return not self._duty_is_coming

    def is_running(self) -> bool:
        return self._phase == _RUNNING

    def start_ms(self) -> int:
        return 0 if self.is_running() else self.held_ms() + self.settle_ms

    def _start_afresh(self) -> None:
        if self._phase == _STANDING_BY:
            self.off()
        else:  # a running chip is never sent through standby unasked: that would clear a latched fault
            self.park()
            self._duty_is_coming = False
