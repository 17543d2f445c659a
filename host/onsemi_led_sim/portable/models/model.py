"""What all chip models share."""

from ..circuit import Circuit
from ..clock import MS
from .history import History

_ROUNDING = 1.00001
_FRAMES_KEPT = 1000


class Model:
    """The base of the chip models.

    A subclass supplies `ma`: the mean current of each LED, or None if the board file does not say enough to work it
    out.
    """

    # The keys that the chip's entry in a board file may have. They include those that only the driver reads.
    pin_keys: "tuple[str, ...]" = ()  # required
    optional_keys: "tuple[str, ...]" = ()

    outputs: "tuple[tuple[str, str], ...]" = (("", "white"),)  # for display: label and colour
    unit = "mA"
    full: "tuple[float, ...]" = (1,)

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        self._circuit = circuit
        self._clock = circuit.clock
        self.name = name
        self._max_ma = entry.get("max_ma")
        self._history = History()

    @property
    def history(self) -> "list[tuple[float, tuple[float, ...]]]":
        """(ms, ma) for each change of the LEDs. Where `ma` is None, it has readings() instead."""
        return self._history.changes

    @property
    def lit(self) -> bool:
        return any(self.readings())

    @property
    def in_frame(self) -> bool:
        """Whether the program has begun a frame to this chip and not yet ended it."""
        return False

    def readings(self) -> "tuple[float, ...]":
        """One value in `unit` for each of `outputs`."""
        raise NotImplementedError

    def _check_limits(self) -> None:
        raise NotImplementedError

    def check_at_rest(self) -> None:
        """Check the rules that must hold once the program's calls have returned."""

    def _changed(self) -> None:
        self._clock.note_progress()
        self._history.add(self._clock.now_ns / MS, getattr(self, "ma", None) or self.readings())
        for watcher in self._circuit.led_watchers:
            watcher(self)
        self._check_limits()

    def require(self, kept: object, rule: str) -> None:
        if not kept:
            self._circuit.violate("%s (%s): %s" % (self.name, type(self).__name__, rule))

    def _require_no_pwm(self, freq: int) -> None:
        rule = "a sleep stops PWM at either level, so this light can stay fully on: call suspend() first"
        self.require(not (freq and self.lit), rule)

    def _limit(self, what: str, ma: float, limit: "float | None") -> None:
        if limit is not None and ma > limit * _ROUNDING:
            self.require(False, "%s is limited to %g mA, and is at %.2f mA" % (what, limit, ma))


class I2CModel(Model):
    default_address = 0

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.connected = True
        self.frames: list[bytes] = []  # the latest frames that the chip received
        self.address = entry.get("address", self.default_address)

    def answers(self, address: int) -> bool:
        return self.connected and address == self.address

    def receive(self, frame: bytes, freq: int) -> None:
        self._record(frame)
        self.require(freq <= 400_000, "SCL is limited to 400 kHz")
        self._decode(frame)
        self._changed()

    def send(self, count: int) -> "bytes | None":
        """The answer to a read, or None from a chip that cannot be read."""
        return None

    def _record(self, frame: bytes) -> None:
        self.frames.append(frame)
        if len(self.frames) > _FRAMES_KEPT:
            self.frames.pop(0)

    def _decode(self, frame: bytes) -> None:
        raise NotImplementedError
