"""What all chip models share."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .._bench import Bench

_ROUNDING = 1.00001
_FRAMES_KEPT = 1000


class Violation(AssertionError):
    """The code under test broke a rule of a chip."""


class Model:
    """A subclass supplies `ma`: the mean current of each LED, or None if the board does not determine it."""

    _outputs: "tuple[tuple[str, str], ...]" = (("", "white"),)  # for display: label and colour
    _unit = "mA"
    _full: "tuple[float, ...]" = (1,)

    def __init__(self, bench: "Bench", name: str, entry: dict) -> None:
        self._bench = bench
        self._clock = bench._clock
        self._name = name
        self._max_ma = entry.get("max_ma")

    @property
    def lit(self) -> bool:
        return max(self._readings()) > 0

    def _readings(self) -> "tuple[float, ...]":
        """One value in _unit for each of _outputs."""
        raise NotImplementedError

    def _check_limits(self) -> None:
        raise NotImplementedError

    def _check_at_rest(self) -> None:
        """Rules that hold once the program has finished its calls."""

    def _changed(self) -> None:
        for watcher in self._bench._led_watchers:
            watcher(self)
        self._check_limits()

    def _require(self, kept: object, rule: str) -> None:
        if not kept:
            violation = Violation("%s (%s): %s" % (self._name, type(self).__name__, rule))
            self._bench._violations[20:] = []
            self._bench._violations.append(violation)
            raise violation

    def _limit(self, what: str, ma: float, limit: "float | None") -> None:
        if limit is not None and ma > limit * _ROUNDING:
            self._require(False, "%s is limited to %g mA, and is at %.2f mA" % (what, limit, ma))


class I2CModel(Model):
    _default_address = 0

    def __init__(self, bench: "Bench", name: str, entry: dict) -> None:
        super().__init__(bench, name, entry)
        self.connected = True
        self.frames: list[bytes] = []  # the most recent ones
        self._address = entry.get("address", self._default_address)

    def _answers(self, address: int) -> bool:
        return self.connected and address == self._address

    def _receive(self, frame: bytes, freq: int) -> None:
        self.frames.append(frame)
        if len(self.frames) > _FRAMES_KEPT:
            self.frames.pop(0)
        self._require(freq <= 400_000, "SCL is limited to 400 kHz")
        self._decode(frame)
        self._changed()

    def _decode(self, frame: bytes) -> None:
        raise NotImplementedError
