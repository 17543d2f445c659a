"""A simulated board: a microcontroller, its wires and the chip models on them."""

from . import _host
from ._clock import MS, Clock
from ._wire import Wire
from .mcus import MCUS
from .models import MODELS
from .models._model import I2CModel, Violation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .models._model import Model

_PIN_CALL_NS = 2_000
_FAULTS = ("nack", "short", "timeout")


class Bench:
    """Inside `with Bench(...)`, the modules machine and time are this board's."""

    def __init__(
        self,
        lights: "dict | None" = None,
        *,
        mcu: str = "rp2040",
        i2c: "dict | None" = None,
        version: "tuple[int, int]" = (1, 25),
        ticks_ms: int = 0,
    ) -> None:
        if mcu not in MCUS:
            raise ValueError("mcu must be one of %s, not %r" % (", ".join(sorted(MCUS)), mcu))
        self._mcu = MCUS[mcu]
        self._version = tuple(version)
        self._i2c_pins = i2c and (i2c["sda"], i2c["scl"])
        self._clock = Clock()
        self._clock.ticks_start_ms = ticks_ms
        self._wires: dict[int, Wire] = {}
        self._models: dict[str, Model] = {}
        self._hardware: dict[tuple, Any] = {}  # the fake machine's pins, channels, buses and timers
        self._violations: list[Violation] = []
        self._led_watchers: list[Callable[[Model], None]] = []
        self._frame_watchers: list[Callable[[int, bytes, int, int], None]] = []
        self._faults: list[str | None] = []
        self._interruptions: list[Callable[[], None] | None] = []
        self._events = 0
        self._sda_stuck_low = False
        for name, entry in (lights or {}).items():
            self.add(name, **entry)
        self._clock.spend(MS)  # no program runs within the chips' power-on reset

    def add(self, name: str, chip: str, **entry: "Any") -> "Any":
        """Wire up one more chip, described as in a board file, and return its model."""
        if chip.upper() not in MODELS:
            raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(MODELS)), chip))
        self._models[name] = MODELS[chip.upper()](self, name, entry)
        return self._models[name]

    def __getitem__(self, name: str) -> "Any":
        return self._models[name]

    @property
    def now_ms(self) -> float:
        return self._clock.now_ns / MS

    def advance(self, ms: float) -> None:
        """Let time pass, with timers running."""
        self._clock.sleep(round(ms * MS))

    def fail_i2c(self, fault: str, *, after: int = 0, times: int = 1) -> None:
        """Let `after` frames through, then fail the next ones by "nack", "short" or "timeout"."""
        if fault not in _FAULTS:
            raise ValueError("fault must be one of %s, not %r" % (", ".join(_FAULTS), fault))
        self._faults = [None if index < after else fault for index in range(after + times)]

    def interrupt(self, action: "Callable[[], None]", *, after: int = 0) -> None:
        """Call `action` once, after so many more frames and pin writes. It may raise KeyboardInterrupt."""
        self._interruptions = [None if index < after else action for index in range(after + 1)]

    def set_input(self, pin: int, level: int) -> None:
        """Drive a pin from outside, as a button does. Its irq handler runs at once."""
        self._wire(pin).set(1 if level else 0)
        self._clock.run_callbacks()

    def soft_reset(self) -> None:
        """What Ctrl-D does: timers stop, PWM does as its port does, and the chips keep their state."""
        for part in list(self._hardware.values()):
            part._soft_reset()
        self._clock.drop_callbacks()
        _host.forget_drivers()

    def check(self) -> None:
        """Raise the first broken rule or callback error, even if the code under test swallowed it."""
        for error in self._violations + self._clock.callback_errors:
            raise error
        for model in self._models.values():
            model._check_at_rest()

    def __enter__(self) -> "Bench":
        _host.enter(self)
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        _host.leave()
        if kind is None:
            self.check()

    def _wire(self, pin: int) -> Wire:
        if pin not in self._wires:
            self._wires[pin] = Wire()
        return self._wires[pin]

    def _begin_event(self, ns: int = _PIN_CALL_NS) -> None:
        """Every frame and pin write starts here."""
        action = self._interruptions.pop(0) if self._interruptions else None
        self._events += 1
        if action:
            action()
        self._clock.spend(ns)

    def _listeners(self, address: int) -> "list[I2CModel]":
        models = self._models.values()
        return [model for model in models if isinstance(model, I2CModel) and model._answers(address)]

    def _timers_running(self) -> int:
        return sum(key[0] == "running" for key in self._hardware)
