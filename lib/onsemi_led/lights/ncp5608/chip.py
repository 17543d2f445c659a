"""The NCP5608 on its bus, and the inside of its two lights.

Each light is a *bank* of LEDs that share one register, and the two banks share 500 mA.
"""

from ...core import const, late
from ...core.ncp5608 import BACKLIGHT, FLASH, MAX_FLASH_CODE, MAX_STROBE_MS, bits_of, code_of, codes_left, state_of
from ...state import pause
from ...state.chip import Chip
from ...state.deadline import Deadline
from .. import place_on_bus
from ..scaled import ScaleOutput

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ...drivers.ncp5608 import BareNCP5608
    from ...state.output import Limits, Output
    from .firing import Firing

    Strobe = tuple[int, float | None, float]  # its ms, and the two arguments of code_for_shot()

_END_SHOT_TRIES = const(25)
_SHORT_OUTAGE_MS = const(100)  # about as long as it takes to load the timer's code


class NCP5608Chip(Chip):
    """The chip's state has a byte for each bank's code."""

    driver: "BareNCP5608"
    flash: "FlashBank"
    backlight: "Bank"

    def __init__(self, driver: "BareNCP5608") -> None:
        self.driver = driver
        super().__init__(*place_on_bus(driver))

    def update(self, output: "Output") -> None:
        """Share the 500 mA. A bank keeps what it has for as long as it asks for that, and the other gets the rest."""
        flash, backlight = self.flash, self.backlight
        room = flash.room_beside(min(backlight.asked, backlight.code()))
        flash_code = min(flash.asked if flash.shot is None else flash.shot, room)
        self.wanted = state_of(min(backlight.asked, backlight.room_beside(flash_code)), flash_code)

    def send_some(self) -> bool:
        Chip.send_some(self)
        if self.flash.shot is None:  # the chip has taken the frames, so any shot is surely over
            self.flash.deadline.disarm()
        return True

    def start(self, *outputs: "Output") -> None:
        super().start(*outputs)
        self.flash.deadline.disarm_for_chip()  # an older driver of this chip may still be trying to end its shot

    def rest(self) -> None:
        self.flash.drop_shot()
        if self.flash.deadline.is_armed():
            self.flush(_END_SHOT_TRIES)
        super().rest()

    def send(self, sent: int | None, wanted: int) -> bool:
        if sent is None:
            self.driver.is_known = False
        self.driver.send(code_of(wanted, BACKLIGHT), code_of(wanted, FLASH))
        return True


class Bank(ScaleOutput):
    """The inside of the backlight, and the base of the flash's."""

    closes_alone = True
    chip: NCP5608Chip
    other: "Bank"

    def __init__(self, chip: NCP5608Chip, name: str, limits: "Limits", bank: int, ua_per_code: int) -> None:
        super().__init__(chip, name, limits)
        self.bank = bank
        self.bits = bits_of(bank)
        self.ua_per_code = ua_per_code

    def code(self) -> int:
        return code_of(self.chip.wanted, self.bank)

    def room_beside(self, others_code: int) -> int:
        """This bank's highest code while the other bank has that one."""
        return codes_left(self.ua_per_code, others_code * self.other.ua_per_code)

    def limit(self) -> float:
        other = self.other  # a shot of the other bank does not count, since it will pass
        return min(self.scale.limit, self.room_beside(other.strength(other.asked)))

    def strength(self, code: int) -> int:
        return min(code, self.room_beside(self.other.code()))


class FlashBank(Bank):
    """The inside of the flash. A *shot* is one strobe() or one firing().

    The chip has no time-out, so `deadline` stands in for one. It is armed before the LEDs light, and stays armed until
    the chip has taken the frame that ends the shot.
    """

    block: "Firing | None" = None  # the firing() whose `with` block is running

    def __init__(self, chip: NCP5608Chip, limits: "Limits", ua_per_code: int) -> None:
        self.shot: int | None = None  # the code of the shot that is lit. The chip takes it in place of `asked`.
        super().__init__(chip, "NCP5608 flash", limits, FLASH, ua_per_code)
        # True until the `with` block of a firing() ends, even if its shot has timed out. No other shot can begin then.
        self.is_claimed = False
        self._next_strobe: Strobe | None = None  # a strobe that a callback asked for during another strobe
        self.deadline = Deadline(chip, self._time_out)

    def adopt(self, limits: "Limits") -> None:
        Bank.adopt(self, limits)
        self.shot_scale, self.longest_ms = limits.derived.shot
        if self.shot is not None:
            self._set_shot(min(self._asked_shot, self.shot_scale.highest))
            self.deadline.move(int(min(self._asked_ms, self.longest_ms)))

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        Bank.ask(self, on, level, color)
        if not self.request.level:
            self.drop_shot()

    def drop_shot(self) -> None:
        self._next_strobe, self.is_claimed = None, False
        self._set_shot(None)

    def code_for_shot(self, ma: float | None, earlier_limit: float) -> int | None:
        """The code for a new shot. During another shot this returns None, since shots in a row must not add up.

        `earlier_limit` is the one from when the program asked. If the limit has fallen since, the shot is only dimmed.
        """
        scale, room = self.shot_scale, self.room_beside(self.other.code())
        code = MAX_FLASH_CODE if ma is None else scale.code_at_most(ma, min(max(scale.limit, earlier_limit), room))
        if self.shot is None and self.is_claimed:
            print(self.name, "stays dark until off(), or the end of an earlier firing()")
        return code if self.shot is None and not self.is_claimed else None

    def begin_shot(self, code: int, ms: int = MAX_STROBE_MS) -> None:
        """Light a shot, as far as the limits allow it, and count its time from then."""
        self._asked_shot, self._asked_ms = code, ms
        # Due at once, in case the frame fails. While a deadline is due, other lights' effects also keep out of the way.
        self.deadline.arm(0)
        self._set_shot(min(code, self.shot_scale.highest))
        self.chip.flush()
        self.deadline.arm(int(min(ms, self.longest_ms)))

    def end_shot(self, tries: int = _END_SHOT_TRIES) -> None:
        self._set_shot(None)
        try:
            self.chip.flush(tries)
        finally:
            if self.deadline.is_armed():
                self.deadline.retry()

    def strobe(self, request: "Strobe") -> None:
        ms, ma, limit = request
        code, turns = self.code_for_shot(ma, limit), self.chip.turns
        self._next_strobe = request if code is None else None
        if code is None:
            return
        queued = len(turns.waiting)
        try:
            try:
                self.begin_shot(code, ms)
                self._wait_for_shot(queued)
            finally:
                self.end_shot()
        except KeyboardInterrupt:  # Ctrl-C may have come during end_shot() itself
            self.end_shot()
            raise
        finally:
            if self.deadline.is_armed():
                self._wait_for_bus()
        if self._next_strobe:
            turns.queue(FlashBank.strobe, self, self._next_strobe)

    def _wait_for_shot(self, queued: int) -> None:
        """The `queued` calls were made together with the strobe. They wait for its end, unless a newer call comes."""
        turns = self.chip.turns
        while 0 < len(turns.waiting) == queued and self._nap_ms():
            pause(1)
        if self._nap_ms():
            turns.wait(self._nap_ms)
        while self._shot_ms_left():  # watch the clock for the last ms, since a sleep could last too long
            pass

    def _wait_for_bus(self) -> None:
        """A strobe could not be ended. Wait for a moment while its deadline tries again, then leave it to the timer.

        The timer comes second since its code may have to be loaded, and nothing is tried during that import.
        """
        deadline, turns = self.deadline, self.chip.turns
        try:
            turns.wait(lambda: int(deadline.is_armed() and deadline.failing_ms() < _SHORT_OUTAGE_MS))
        finally:
            try:
                if deadline.is_armed():
                    late(_timer_loader)()
            except Exception:  # most likely the heap is too full, so nothing but this call can end the flash
                print(self.name, "may be lit, so strobe() waits for the bus")
                turns.wait(deadline.is_armed)

    def _set_shot(self, code: int | None) -> None:
        self.shot = code
        self.chip.update(self)

    def _time_out(self) -> None:
        # Try many times at first, but only once at each later call, since every try on a dead bus holds the program up.
        self.end_shot(1 if self.shot is None else _END_SHOT_TRIES)

    def _nap_ms(self) -> int:
        return int(self._shot_ms_left() > 1)

    def _shot_ms_left(self) -> int:
        return 0 if self.shot is None else self.deadline.ms_left()


def _timer_loader() -> "Callable[[], None]":
    from ...playback.jobs import start_timer

    return start_timer
