"""The block of `with flash.firing():`. This loads late."""

from ...core import const
from ...playback.jobs import start_timer, take_timer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from ...state.chip import User

    class Bank(User, Protocol):
        """What a block needs of _FlashBank, in ncp5608.py."""

        block: "Firing | None"
        is_claimed: bool

        def code_for_shot(self, ma: float | None) -> int | None: ...
        def begin_shot(self, code: int) -> None: ...
        def end_shot(self) -> None: ...


class Firing:
    """Lights the flash for a `with` block."""

    def __init__(self, bank: "Bank", ma: float | None) -> None:
        self._bank = bank
        self._ma = ma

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

    def _begin(self, bank: "Bank", ma: float | None) -> None:
        code = bank.code_for_shot(ma)
        if code is not None:
            take_timer()  # first, so that a port's refusal lights nothing
            bank.block, bank.is_claimed = self, True
            bank.begin_shot(code)
            start_timer()

    def _leave(self) -> None:
        bank = self._bank
        if bank.block is self and not bank.closed:
            bank.chip.change(_end, bank, None)


def _end(bank: "Bank", _: None) -> None:
    bank.is_claimed = False
    bank.end_shot()
    bank.block = None
