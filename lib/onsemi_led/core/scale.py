"""Converts between a chip's codes, their currents and levels, for a chip whose current grows in equal steps."""

from . import const, number
from .lightness import FULL, SLACK, is_zero, level_of, luminance, root_of

# The code for a duty of 100 %. The ESP32-S3 and C3 have only 13 bits, and could round a finer duty past a limit.
ALWAYS_ON = const(8192)


def code_above(duty: float) -> int:
    """The lowest code that is safely over `duty` on a port that counts to 65535."""
    return int(duty * ALWAYS_ON + 0.25) + 1


class Scale:
    """The codes from `lowest` up to `limit`, which need not be whole. A code gives (code + offset) * ma_per_code."""

    def __init__(self, lowest: int, limit: float, ma_per_code: float | None, offset: int = 0) -> None:
        self.lowest = lowest
        self.ma_per_code = ma_per_code
        self.offset = offset
        self._set_limit(limit)

    def _set_limit(self, limit: float) -> None:
        self.limit = limit
        self.highest = self.highest_within(limit)
        self.dimmest_root = root_of((self.lowest + self.offset) / (self.highest + self.offset))

    def highest_within(self, limit: float) -> int:
        return int((limit + self.offset) * SLACK) - self.offset

    def cap(self, name: str, ma: float | None, chip_ma: float) -> None:
        """Drop the codes that give more than the user's `ma`, or more than the chip's `chip_ma` if `ma` is None.

        If `ma` is out of range, the error calls it `name`.
        """
        if self.ma_per_code is None:
            return
        dimmest_ma = self.ma_per_code * (self.lowest + self.offset)
        if ma is None:
            ma = chip_ma
        number(name, ma, dimmest_ma / SLACK, chip_ma * SLACK)
        self._set_limit(max(self.lowest, min(self.limit, ma / self.ma_per_code - self.offset)))

    def code_for(self, level: int) -> int:
        span = self.highest + self.offset
        return max(self.lowest, (luminance(level, self.dimmest_root) * span + FULL // 2) // FULL - self.offset)

    def level_of(self, code: int) -> int:
        return code and level_of((code + self.offset) / (self.highest + self.offset), self.dimmest_root)

    def ma_of(self, code: float) -> float | None:
        if self.ma_per_code is None:
            return None
        return self.ma_per_code * (code + self.offset) if code else 0.0

    def code_at_most(self, ma: float, limit: float) -> int:
        """The highest code that gives no more than `ma`. `limit` is a code too, and more than it gives is refused."""
        each = self.ma_per_code or 0.0
        if is_zero(ma):
            return 0
        number("current_ma", ma, each * (self.lowest + self.offset) / SLACK, each * (limit + self.offset) * SLACK)
        return max(self.lowest, self.highest_within(min(limit, ma / each - self.offset)))
