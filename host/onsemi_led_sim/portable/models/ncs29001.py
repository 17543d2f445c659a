"""NCS29001."""

from ..circuit import Circuit
from .model import Model

_LOWEST_DUTY = 0.03 + 2 / 8192  # no port makes exactly 3 %, and the chip takes no less


class NCS29001(Model):
    pin_keys = ("pwm", "stby")
    optional_keys = ("freq", "r_sense", "v_fbp", "max_duty", "max_ma", "vref")

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.latched = False
        self.starts = 0  # soft starts so far
        r_sense = entry.get("r_sense")
        self._string_ma = entry.get("v_fbp", 0.8) / r_sense * 1000 if r_sense else None
        self.unit = "mA" if r_sense else "% duty"
        self.full = (self._string_ma or 100,)
        self._max_duty = max(entry.get("max_duty", 1), _LOWEST_DUTY)
        self._may_start_ns = 0
        self._pwm = circuit.wire(entry["pwm"])
        self._stby = circuit.wire(entry["stby"]).pull_up()
        self._pwm.listeners.append(self._changed)
        self._stby.listeners.append(self._on_stby)
        circuit.sleep_watchers.append(lambda: self._require_no_pwm(self._pwm.freq))

    @property
    def standby(self) -> bool:
        return self.latched or self._stby.duty > 0

    @property
    def duty(self) -> float:
        return 0 if self.standby else self._pwm.duty

    @property
    def ma(self) -> "tuple[float] | None":
        return None if self._string_ma is None else (self._string_ma * self.duty,)

    def vref(self) -> float:
        return 4.2 if self.standby else 5.0

    def trip(self) -> None:
        """Latch the chip off, as an over-voltage, a short circuit, an under-voltage or too much heat does."""
        self.latched = True
        self._changed()

    power_cycle = trip

    def readings(self) -> "tuple[float, ...]":
        return self.ma or (100 * self.duty,)

    def _on_stby(self) -> None:
        now = self._clock.now_ns
        self.require(not self._stby.freq, "STBY must be a static level")
        if self._stby.duty:
            self._may_start_ns = now + 50_000_000
        else:
            self.latched = False
            self.starts += 1
            self.require(now >= self._may_start_ns, "once STBY rises it must stay high for 50 ms")
            self.require(self._pwm.duty and now >= self._pwm.settles_ns, "the duty must be set before STBY falls")
        self._changed()

    def _check_limits(self) -> None:
        if self._pwm.freq and not self.standby:
            self.require(100 <= self._pwm.freq <= 500, "the PWM frequency must be from 100 to 500 Hz")
            self.require(0.03 <= self.duty <= 0.95, "the duty must be from 3 to 95 %, or static")
        self.require(self.duty <= self._max_duty, "the duty must be within max_duty")
        for ma in self.ma or ():
            self._limit("max_ma", ma, self._max_ma)
