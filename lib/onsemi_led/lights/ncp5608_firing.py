"""The block of `with flash.firing():`, and its time-out. This loads late."""

from time import ticks_add, ticks_ms

from ..core import const
from ..jobs import Job

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from ..chip import User

    class Bank(User, Protocol):
        """What a block needs of _FlashBank, in ncp5608.py."""

        longest_ms: float
        block: Job | None
        is_claimed: bool

        def code_for_shot(self, ma: float | None) -> int | None: ...
        def begin_shot(self, code: int, ms: int) -> None: ...
        def shot_ms_left(self) -> int: ...
        def end_shot(self) -> None: ...


_RETRY_MS = const(100)


class Firing(Job):
    """Lights the flash for a `with` block. As a job, it ends a flash whose time is up, through faults too."""

    def __init__(self, bank: "Bank", ma: float | None) -> None:
        self._bank = bank
        self._ma = ma
        self._queued_call = (_time_out, bank, None)  # made now, since a tick must not allocate

    def __enter__(self) -> None:
        bank = self._bank
        if bank.chip.turns.taken:  # a queued call would light the flash after the block
            raise RuntimeError("firing() cannot begin in a callback while the main program is changing that chip")
        try:
            bank.chip.change(self._begin, bank, self._ma)
            return  # from inside the try, so that no Ctrl-C can land between here and the block
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_: object) -> None:
        try:
            self._leave()
        except KeyboardInterrupt:
            self._leave()
            raise
        finally:
            self.retire()

    def advance(self) -> None:
        bank, turns = self._bank, self._bank.chip.turns
        ms = bank.shot_ms_left()
        if not (ms or bank.closed):
            if self._queued_call not in turns.waiting:  # a busy program could have the turn at every tick
                turns.waiting.append(self._queued_call)
            try:
                if not turns.taken:
                    turns.run_waiting()
            except OSError:
                pass
            ms = _RETRY_MS if turns.taken or bank.chip.sent is None else 0
        self.due = ticks_add(ticks_ms(), ms) if ms else None

    def _begin(self, bank: "Bank", ma: float | None) -> None:
        code, ms = bank.code_for_shot(ma), int(bank.longest_ms)
        if code is not None:
            self.due, self.on_time, bank.block = ticks_add(ticks_ms(), ms), True, self
            self.enlist()
            bank.is_claimed = True
            bank.begin_shot(code, ms)

    def _leave(self) -> None:
        bank = self._bank
        if bank.block is self and not bank.closed:
            bank.chip.change(_end, bank, None)


def _time_out(bank: "Bank", _: None) -> None:
    if not bank.shot_ms_left():
        bank.end_shot()


def _end(bank: "Bank", _: None) -> None:
    bank.end_shot()
    bank.block, bank.is_claimed = None, False
