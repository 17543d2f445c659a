"""NCP5008 and NCP5009."""

from ..circuit import Circuit
from .model import Model


class _Boost(Model):
    """The boost converter's current regulation, which is the same in serial and in LOCAL mode."""

    optional_keys: "tuple[str, ...]" = ("r_ref", "v_bat", "v_load", "efficiency", "max_ma")

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.photo_ua = 0.0
        self._ohms = entry.get("r_ref", 30_000)
        self._iref_volts = 0.0
        v_bat, v_load = entry.get("v_bat"), entry.get("v_load")
        self._to_led = v_bat / v_load * entry.get("efficiency", 0.8) if v_bat and v_load else None
        self._cs = circuit.wire(entry["cs"]).pull_up()

    @property
    def _ref_ua(self) -> float:
        return (1.24 - self._iref_volts) / self._ohms * 1e6

    def _k_iref_ma(self) -> float:
        return max(0, self._ref_ua - self.photo_ua) * 0.746

    def _mean_ma(self, peak_ma: float) -> float:
        return (peak_ma + 0.5 * self._k_iref_ma()) / 2 if peak_ma else 0

    def _inductor_ma(self) -> float:
        raise NotImplementedError

    @property
    def ma(self) -> "tuple[float] | None":
        return None if self._to_led is None else (self._inductor_ma() * self._to_led,)

    def _check_limits(self) -> None:
        for ma in self.ma or ():
            self._limit("the load's DC current", ma, 75)
            self._limit("max_ma", ma, self._max_ma)


class NCP5008(_Boost):
    pin_keys = ("cs", "clk")

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.step = 0
        self._pulses = 0
        self._ready_ns = self._cs_fell_ns = self._clk_rose_ns = 0
        self._clk = circuit.wire(entry["clk"])
        self._cs.listeners.append(self._on_cs)
        self._clk.listeners.append(self._on_clk)
        peak = 7.5 * self._k_iref_ma()
        self.unit = "mA" if self._to_led else "mA peak"
        self.full = (self._mean_ma(peak) * self._to_led if self._to_led else peak,)

    @property
    def peak_ma(self) -> float:
        return self._k_iref_ma() * (self.step + 0.5) if self.step else 0

    @property
    def standby(self) -> bool:
        return not self.step and self._cs.duty == self._clk.duty == 1

    @property
    def in_frame(self) -> bool:
        return not self._cs.duty

    def power_cycle(self) -> None:
        self.step = self._pulses = 0
        self._ready_ns = self._clock.now_ns + 100_000
        self._changed()

    def _inductor_ma(self) -> float:
        return self._mean_ma(self.peak_ma)

    def readings(self) -> "tuple[float, ...]":
        return self.ma or (self.peak_ma,)

    def _on_cs(self) -> None:
        now = self._clock.now_ns
        self.require(not self._cs.freq, "PWM on /CS needs LOCAL mode")
        if not self._cs.duty:
            self._cs_fell_ns = now
            self._pulses = 0
            return
        self.require(now >= self._ready_ns, "no frame may come within 100 us of power-on")
        self.require(now - self._cs_fell_ns >= 250, "/CS must stay low for 250 ns")
        self.require(self._pulses != 8, "a frame of exactly 8 pulses is undefined")
        self.step = self._pulses if self._pulses < 8 else 0
        self._changed()

    def _on_clk(self) -> None:
        if self._clk.duty and not self._cs.duty:
            self.require(not self._clk.freq, "CLK must be counted pulses, not PWM")
            self.require(self._clock.now_ns - self._clk_rose_ns >= 200, "CLK is limited to 5 MHz")
            self._clk_rose_ns = self._clock.now_ns
            self._pulses += 1

    def check_at_rest(self) -> None:
        self.require(self._cs.duty == 1, "/CS must return high to end a frame")


class NCP5008Local(_Boost):
    pin_keys = ("cs",)
    optional_keys = _Boost.optional_keys + ("freq",)

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self._cs.listeners.append(self._changed)
        circuit.sleep_watchers.append(lambda: self._require_no_pwm(self._cs.freq))
        self.unit = "mA" if self._to_led else "% duty"
        self.full = (self._mean_ma(self._k_iref_ma()) * self._to_led if self._to_led else 100,)

    @property
    def iref_volts(self) -> float:
        """The voltage that a DAC puts on the far end of r_ref. Without a DAC, that end is at ground."""
        return self._iref_volts

    @iref_volts.setter
    def iref_volts(self, volts: float) -> None:
        self._iref_volts = volts
        self._changed()

    @property
    def duty(self) -> float:
        return 1 - self._cs.duty

    @property
    def peak_ma(self) -> float:
        return self._k_iref_ma() if self.duty else 0

    @property
    def standby(self) -> bool:
        return not self.duty

    def power_cycle(self) -> None:
        """In LOCAL mode the chip remembers nothing."""

    def _inductor_ma(self) -> float:
        return self._mean_ma(self.peak_ma) * self.duty

    def readings(self) -> "tuple[float, ...]":
        return self.ma or (100 * self.duty * max(0, 1 - self._iref_volts / 1.24),)

    def _check_limits(self) -> None:
        if self._cs.freq:
            self.require(self.duty / self._cs.freq >= 100e-6, "a lit pulse must outlast the 100 us settling time")
        if self.duty and self._iref_volts:
            self.require(self._ref_ua >= 2.49999, "IREF must source 2.5 uA or more while /CS is low")
        super()._check_limits()
