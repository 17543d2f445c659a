"""The block of `with flash.firing():`. It is imported on first use."""

from ...core import const
from ...playback.jobs import start_timer, take_timer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .chip import FlashBank


class Firing:
    """Lights the flash for a `with` block."""

    def __init__(self, bank: "FlashBank", ma: float | None) -> None:
        self._bank = bank
        self._ma = ma
        self._limit = bank.shot_scale.limit

    def __enter__(self) -> None:
        bank = self._bank
        if bank.chip.turns.taken:  # a queued call would light the flash after the block
            raise RuntimeError("firing() cannot begin in a callback while the main program is changing that chip")
        try:
            bank.chip.change(self._begin, bank, self._ma)
            return  # return inside the try, or a Ctrl-C just after it would leave the flash lit
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_: object) -> None:
        try:
            self._leave()
        except KeyboardInterrupt:  # Ctrl-C may have come while the flash was still lit, so switch it off again
            self._leave()
            raise

    def _begin(self, bank: "FlashBank", ma: float | None) -> None:
        code = bank.code_for_shot(ma, self._limit)
        if code is not None:
            take_timer()  # this can raise, so it comes before the flash lights
            bank.block, bank.is_claimed = self, True
            bank.begin_shot(code)
            start_timer()

    def _leave(self) -> None:
        bank = self._bank
        if bank.block is self and not bank.closed:
            bank.chip.change(_end, bank, None)


def _end(bank: "FlashBank", _: None) -> None:
    bank.is_claimed = False
    bank.end_shot()
    bank.block = None
