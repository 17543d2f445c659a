"""machine.Timer."""

from ._clock import MS
from ._heap import unlocked
from ._host import ON_MICROPYTHON, bench

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._bench import Bench


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: "int | None" = None, **settings: "Any") -> None:
        board = bench()
        has_virtual = board._mcu.platform == "rp2" or board._version >= (1, 29)
        if id is None and not has_virtual:
            raise TypeError("function missing 1 required positional arguments")
        virtual = id in (None, -1) and has_virtual
        if not virtual and id not in board._mcu.timers:
            raise ValueError("Timer(%r) doesn't exist" % (id,))
        # Two users of one esp32 id share its timer.
        self._counter = _Counter(board) if virtual else board._hardware.setdefault(("timer", id), _Counter(board))
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: "float | None" = None,
        callback: "Callable[[Timer], None] | None" = None,
    ) -> None:
        with unlocked:
            period_ns = max(1000, round(1000 * MS / freq) if freq else period * 1000 * MS // tick_hz)
            self._counter.start(self, period_ns, mode == Timer.PERIODIC, callback)

    def deinit(self) -> None:
        with unlocked:
            self._counter.stop()


class _Counter:
    def __init__(self, board: "Bench") -> None:
        self.bench = board
        self.run: object = None

    def start(self, timer: Timer, period_ns: int, repeats: bool, callback: "Any") -> None:
        clock = self.bench._clock
        # On rp2 a Timer that nothing refers to is collected and stops. Only CPython can show that.
        collected = self.bench._mcu.platform == "rp2" and not ON_MICROPYTHON
        owner = __import__("weakref").ref(timer) if collected else (lambda timer=timer: timer)
        run = self.run = object()
        self.bench._hardware["running", id(self)] = self

        def fire() -> None:
            if self.run is not run:
                return
            if owner() is not None and callback:
                clock.schedule(callback, owner())
            if owner() is not None and repeats:
                clock.at(clock.now_ns + period_ns, fire)
            else:
                self.stop()

        clock.at(clock.now_ns + period_ns, fire)

    def stop(self) -> None:
        self.run = None
        self.bench._hardware.pop(("running", id(self)), None)

    _soft_reset = stop
