"""One wire between the microcontroller and a chip."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Wire:
    """A wire has a duty and a frequency, so PWM needs no single edges. A steady level is a duty of 0 or 1 at 0 Hz."""

    def __init__(self) -> None:
        self.duty: float = 0
        self.freq = 0
        self.settles_ns = 0  # when the duty takes effect, which is at the start of the next PWM period
        self.pull = 0  # the level while nothing drives it
        self.outside: int | None = None  # the level of a button or sensor that drives it
        self.volts: float | Callable[[], float] | None = None  # what an ADC reads here
        self.listeners: list[Callable[[], None]] = []

    def pull_up(self) -> "Wire":
        self.duty = self.pull = 1
        return self

    def drive(self, level: int) -> None:
        """Drive the wire from outside the microcontroller, as a button does. This overrides a pull-up."""
        self.outside = 1 if level else 0
        self.set(self.outside)

    def set(self, duty: float, freq: int = 0, settles_ns: int = 0) -> None:
        freq = freq if 0 < duty < 1 else 0
        if (duty, freq) != (self.duty, self.freq):
            self.duty, self.freq, self.settles_ns = duty, freq, settles_ns
            for listener in self.listeners:
                listener()
