"""NCP5608: a backlight and a flash, as two lights."""

from ...core import const, late, number
from ...core.ncp5608 import (
    BACKLIGHT,
    BANK_LEDS,
    FLASH,
    MAX_FLASH_CODE,
    MAX_STROBE_MS,
    backlight_scale,
    bank_ua_per_code,
    bits_of,
    code_of,
    codes_left,
    flash_limits,
    with_code,
)
from ...drivers.ncp5608 import BareNCP5608
from ...state.chip import Chip, Deadline, deadlines, pause
from ...state.output import Limits
from ..bus import place_on_bus
from ..light import Device, limit
from ..scaled import ScaleOutput, SteppedLight

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ...drivers.i2c import Bus
    from ...state.chip import User
    from .firing import Firing

_END_SHOT_TRIES = const(25)


class _Chip(Chip):
    driver: BareNCP5608
    flash: "_FlashBank"
    backlight: "_Bank"

    def __init__(self, driver: BareNCP5608) -> None:
        self.driver = driver
        super().__init__(*place_on_bus(driver))

    def send_some(self) -> bool:
        self.flash.fit()  # a bank that the other one has clipped takes what is free again
        self.backlight.fit()
        Chip.send_some(self)
        if deadlines and self.flash.shot is None:  # only now is the shot known to be over
            self.flash.deadline.disarm()
        return True

    def start(self, *users: "User") -> None:
        super().start(*users)
        for deadline in deadlines[:]:  # an older driver of this chip may still be trying to end its shot
            if deadline.chip.own == self.own:
                deadline.disarm()

    def rest(self) -> None:
        self.flash.drop_shot()
        if self.flash.deadline in deadlines:
            self.flush(_END_SHOT_TRIES)
        super().rest()

    def send(self, sent: int | None, wanted: int) -> int:
        if sent is None:
            self.driver.is_known = False
        self.driver.send(code_of(wanted, BACKLIGHT), code_of(wanted, FLASH))
        return wanted


class _Bank(ScaleOutput):
    is_part = True
    chip: _Chip
    asked = 0  # its code, if the other bank leaves room
    shot: int | None = None  # a code that shows in place of that
    other: "_Bank"

    def __init__(self, chip: _Chip, name: str, limits: Limits, bank: int, ua_per_code: int) -> None:
        super().__init__(chip, name, limits)
        self.bank = bank
        self.bits = bits_of(bank)
        self.ua_per_code = ua_per_code

    def code(self) -> int:
        return code_of(self.chip.wanted, self.bank)

    def put(self, code: int) -> None:
        self.asked = code
        self.fit()

    def fit(self) -> None:
        code = self.asked if self.shot is None else self.shot
        if code != self.code():
            self.chip.wanted = with_code(self.chip.wanted, self.bank, min(code, self.room_beside(self.other.code())))

    def room_beside(self, others_code: int) -> int:
        return codes_left(self.ua_per_code, others_code * self.other.ua_per_code)

    def limit(self) -> float:
        return min(self.scale.limit, self.room_beside(self.other.strength()))

    def strength(self) -> int:
        """Its code beneath any shot."""
        return min(self.asked, self.room_beside(self.other.code()))

    def current_ma(self) -> float | None:
        return self.scale.ma_of(self.code())


class _FlashBank(_Bank):
    """A *shot* is a strobe or a firing(). The chip has no time-out, so `deadline` stands in for one.

    The deadline is armed before the LEDs light, and stays armed until the chip has taken the frame that ends the shot.
    """

    block: "Firing | None" = None  # the firing() whose block runs
    is_claimed = False  # by that block, even after its time is up
    _next_strobe: "tuple[int, float | None] | None" = None  # one that a callback asked for in mid-strobe

    def __init__(self, chip: _Chip, limits: Limits, ua_per_code: int) -> None:
        super().__init__(chip, "NCP5608 flash", limits, FLASH, ua_per_code)
        self.scale, self._shot_scale, self.longest_ms = limits.derived
        self.deadline = Deadline(chip, self._time_out)

    def adopt(self, derived: "Any") -> None:
        torch_scale, self._shot_scale, self.longest_ms = derived
        if self.shot is not None:
            self.shot = min(self._asked_shot, self._shot_scale.highest)
            self.deadline.move(int(min(self._asked_ms, self.longest_ms)))
        super().adopt(torch_scale)

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        _Bank.ask(self, on, level, color)
        if not self.request.level:
            self.drop_shot()

    def drop_shot(self) -> None:
        self.shot, self._next_strobe, self.is_claimed = None, None, False

    def code_for_shot(self, ma: float | None) -> int | None:
        """None within another shot, which a new one must not extend."""
        scale, room = self._shot_scale, self.room_beside(self.other.code())
        code = MAX_FLASH_CODE if ma is None else scale.code_at_most(ma, min(scale.limit, room))
        if self.shot is None and self.is_claimed:
            print(self.name, "stays dark until off(), or the end of an earlier firing()")
        return code if self.shot is None and not self.is_claimed else None

    def begin_shot(self, code: int, ms: int = MAX_STROBE_MS) -> None:
        """Light a shot, as far as the limits allow it, and count its time from then."""
        self._asked_shot, self._asked_ms = code, ms
        self.deadline.arm(0)  # due at once, in case the frame fails. Ticks also hold back for a deadline that is due.
        self.shot = min(code, self._shot_scale.highest)
        self.chip.flush()
        self.deadline.arm(int(min(ms, self.longest_ms)))

    def end_shot(self, tries: int = _END_SHOT_TRIES) -> None:
        self.shot = None
        try:
            self.chip.flush(tries)
        finally:
            if self.deadline in deadlines:
                self.deadline.retry()

    def _time_out(self) -> None:
        self.end_shot(1 if self.shot is None else _END_SHOT_TRIES)  # each try on a dead bus holds the program up

    def _shot_ms_left(self) -> int:
        return 0 if self.shot is None else self.deadline.ms_left()

    def strobe(self, request: "tuple[int, float | None]") -> None:
        ms, ma = request
        code, turns = self.code_for_shot(ma), self.chip.turns
        self._next_strobe = request if code is None else None
        if code is None:
            return
        is_last = not turns.waiting  # calls that a callback made after this one must wait for its end
        try:
            try:
                self.begin_shot(code, ms)
                if is_last:
                    turns.lend()
                while self._shot_ms_left() > 1:
                    pause(1)
                while self._shot_ms_left():  # a sleep would overshoot
                    pass
            finally:
                turns.taken = True
                self.end_shot()
        except KeyboardInterrupt:  # it may have landed in end_shot() itself
            self.end_shot()
            raise
        finally:
            if self.deadline in deadlines:  # the end has failed. A strobe that works needs no timer.
                late(_timer_starter)()
        if self._next_strobe:
            turns.queue(_FlashBank.strobe, self, self._next_strobe)


class Backlight(SteppedLight):
    """The NCP5608's backlight LEDs."""

    max_ma: float | None = limit("max_ma")


class Flash(SteppedLight):
    """The NCP5608's flash LEDs: a light up to `torch_ma`, and a flash up to `flash_ma`."""

    _output: _FlashBank
    torch_ma: float = limit("torch_ma")
    flash_ma: float = limit("flash_ma")
    max_strobe_ms: int = limit("max_strobe_ms")

    def strobe(self, ms: int, current_ma: float | None = None) -> None:
        """Flash for 1 to `max_strobe_ms` ms, by default as brightly as allowed, then go back to the torch. Blocks."""
        ms = round(number("a strobe's ms", ms, 1, self._output.longest_ms))
        self._change(_FlashBank.strobe, (ms, current_ma))

    def firing(self, current_ma: float | None = None) -> "Firing":
        """For `with`: flash as strobe() does while the block runs, and for `max_strobe_ms` at most."""
        return late(_firing)(self._output, current_ma)


class NCP5608(Device):
    """A charge pump for 3 or 4 backlight LEDs and 4 flash LEDs, which share 500 mA.

    The resistors are in ohms, from 6_000 to 600_000. The limits are for one LED, in mA: `max_ma` up to 30
    for the backlight, `torch_ma` and `flash_ma` up to 100 for the flash. `max_strobe_ms` is up to 10_000.
    """

    max_ma: float | None = limit("max_ma")
    torch_ma: float = limit("torch_ma")
    flash_ma: float = limit("flash_ma")
    max_strobe_ms: int = limit("max_strobe_ms")

    def __init__(
        self,
        i2c: "Bus",
        *,
        r_backlight: float = 6_000,
        r_flash: float = 6_000,
        backlight_leds: int = 4,
        max_ma: float | None = None,
        torch_ma: float = 25,
        flash_ma: float = 100,
        max_strobe_ms: int = 500,
        address: int = 0x39,
    ) -> None:
        driver = BareNCP5608(i2c, backlight_leds=backlight_leds, address=address)
        backlight = Limits(lambda max_ma: backlight_scale(r_backlight, max_ma), max_ma=max_ma)
        flash = Limits(
            lambda **limits: flash_limits(r_flash, **limits),
            torch_ma=torch_ma,
            flash_ma=flash_ma,
            max_strobe_ms=max_strobe_ms,
        )
        self._chip = chip = _Chip(driver)
        chip.flash = _FlashBank(chip, flash, bank_ua_per_code(r_flash, BANK_LEDS))
        backlight_ua = bank_ua_per_code(r_backlight, backlight_leds)
        chip.backlight = _Bank(chip, "NCP5608 backlight", backlight, BACKLIGHT, backlight_ua)
        chip.flash.other, chip.backlight.other = chip.backlight, chip.flash
        self._flash, self._backlight = Flash(chip.flash), Backlight(chip.backlight)
        super().__init__(chip.users)
        chip.start(chip.flash, chip.backlight)

    @property
    def backlight(self) -> Backlight:
        """LED1 to LED4 as a light. Its `step` is from 0 to 31."""
        return self._backlight

    @property
    def flash(self) -> Flash:
        """LED5 to LED8 as a light, with strobe() and firing(). Its `step` is from 0 to 127."""
        return self._flash

    def off(self) -> None:
        """Switch both lights off."""
        self._chip.off()

    def __repr__(self) -> str:
        return "%r %r" % (self._backlight, self._flash)

    if not TYPE_CHECKING:  # which would then accept any name

        def __getattr__(self, name: str) -> None:
            raise AttributeError("an NCP5608 has no %s: its two lights are .backlight and .flash" % name)


def _firing() -> "type[Firing]":
    from .firing import Firing

    return Firing


def _timer_starter() -> "Callable[[], None]":
    from ...playback.jobs import start_timer

    return start_timer
