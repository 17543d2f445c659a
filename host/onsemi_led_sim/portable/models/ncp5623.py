"""NCP5623B and C. Where the datasheet is silent, the model does what is worst for a driver."""

from ..circuit import Circuit
from .model import I2CModel

_COLORS = {"R": "red", "G": "green", "B": "blue"}


class NCP5623B(I2CModel):
    optional_keys = ("bus", "address", "r_set", "order", "enable", "max_ma", "max_total_ma", "balance")
    default_address = 0x70 >> 1

    def __init__(self, circuit: "Circuit", name: str, entry: dict) -> None:
        super().__init__(circuit, name, entry)
        self.keeps_registers = True  # whether the registers survive a shutdown command
        self.ramp_time_factor = 1.0  # a test may raise this to 1.25, for a chip whose clock is slow
        self._ref_ma = 600 / entry.get("r_set", 48_000)
        self._max_total_ma = entry.get("max_total_ma", 75)
        self.outputs = tuple((_COLORS[letter], _COLORS[letter]) for letter in entry.get("order", "RGB").upper())
        self.full = (min(37, 2400 * self._ref_ma),) * 3
        self._enable = None if entry.get("enable") is None else circuit.wire(entry["enable"])
        if self._enable:
            self._enable.listeners.append(self._on_enable)
        self._ready_ns = 0
        self._clear()

    @property
    def peak_ma(self) -> float:
        if self.standby or not self.step:
            return 0
        return self._ref_ma * 2400 / (31 - min(self.step, 30))

    @property
    def ma(self) -> "tuple[float, ...]":
        """LED1 to LED3."""
        return tuple(self.peak_ma * pwm / 31 for pwm in self.pwm)

    @property
    def ramping(self) -> bool:
        return self._ramp is not None

    def power_cycle(self) -> None:
        self._clear()
        self._changed()

    def _clear(self) -> None:
        self.standby = True
        self.step = 0
        self.pwm = [0, 0, 0]
        self._target = self._direction = 0
        self._ramp: object = None

    def _on_enable(self) -> None:
        self._ready_ns = self._clock.now_ns + 3_000_000
        self.power_cycle()

    def answers(self, address: int) -> bool:
        return super().answers(address) and (not self._enable or self._enable.duty == 1)

    def readings(self) -> "tuple[float, ...]":
        return self.ma

    def _decode(self, frame: bytes) -> None:
        self.require(self._clock.now_ns >= self._ready_ns, "a switched supply needs 3 ms before the first frame")
        self.require(len(frame) == 1, "a frame is one command byte")
        command, value = frame[0] >> 5, frame[0] & 31
        self.standby = command == 0
        if command == 0:
            if not self.keeps_registers:
                self._clear()
        elif command == 1:
            self.require(not self.ramping, "no step may be written until a ramp has ended")
            self.step = value
        elif command <= 4:
            self.pwm[command - 2] = value
        else:
            self.require(not self.ramping, "no second ramp until a ramp has ended")
            if command == 7:
                self._start_ramp(value)
            else:
                self._target, self._direction = value, 1 if command == 5 else -1

    def _start_ramp(self, time_code: int) -> None:
        self.require(1 <= time_code <= 30 and self._direction, "a ramp needs a target and a time code from 1 to 30")
        # The step counter has five bits. If it misses its target, it wraps round and passes through every step.
        laps = (self._target - self.step) * self._direction < 2
        ramp = self._ramp = object()
        steps_left = [(self._target - self.step) * self._direction % 32]
        if steps_left[0] < 2:
            steps_left[0] += 32
        interval_ns = round(time_code * 8e6 * self.ramp_time_factor)

        def take_step() -> None:
            if self._ramp is not ramp:
                return
            self.step = (self.step + self._direction) % 32
            steps_left[0] -= 1
            if steps_left[0]:
                self._clock.at(self._clock.now_ns + interval_ns, take_step)
            else:
                self._ramp = None
            self._changed()

        self._clock.at(self._clock.now_ns + interval_ns, take_step)
        self.require(not laps, "a ramp's target must be two or more steps ahead, or it laps through full current")

    def _check_limits(self) -> None:
        ma = self.ma
        self._limit("an LED's peak", self.peak_ma if max(self.pwm) else 0, 37)
        self._limit("max_ma", max(ma), self._max_ma)
        self._limit("the total", sum(ma), self._max_total_ma)


class NCP5623C(NCP5623B):
    default_address = 0x39
