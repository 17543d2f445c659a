"""machine.Pin and machine.PWM."""

from ._clock import MS
from ._heap import unlocked
from ._host import bench
from .mcus import rp2_slice

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ._bench import Bench


class Pin:
    """One object a pin, as on a board."""

    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    def __new__(cls, id: "Any", *args: "Any", **kwargs: "Any") -> "Pin":
        board = bench()
        if isinstance(id, Pin):
            return id
        if id == "LED" and board._mcu.platform == "rp2":
            id = 25
        if type(id) is not int or id not in board._mcu.pins:
            raise ValueError("invalid pin")
        if ("pin", id) not in board._hardware:
            pin = board._hardware["pin", id] = object.__new__(cls)
            pin._create(board, id)
        return board._hardware["pin", id]

    def __init__(self, id: "Any", *args: "Any", **kwargs: "Any") -> None:
        if args or kwargs:
            self.init(*args, **kwargs)

    def _create(self, board: "Bench", id: int) -> None:
        self._bench = board
        self._id = id
        self._wire = board._wire(id)
        self._mode = Pin.IN
        self._level = 0
        self._channel: _Channel | None = None  # set while PWM has the pin
        self._held = self._pulled_up = False
        self._handler: Callable[[Pin], None] | None = None
        self._trigger = 0
        self._wire.listeners.append(self._on_edge)

    def init(
        self, mode: "int | None" = None, pull: "int | None" = -1, *, value: "Any" = None, hold: "bool | None" = None
    ) -> None:
        with unlocked:
            if hold is not None and self._bench._mcu.platform != "esp32":
                raise TypeError("extra keyword arguments given")
            if mode not in (None, Pin.IN) and self._id in self._bench._mcu.input_only:
                raise ValueError("pin can only be input")
            self._bench._begin_event()
            rp2 = self._bench._mcu.platform == "rp2"
            if value is not None and not (rp2 and mode is None):
                self._level = int(bool(value))
            if rp2 or pull != -1:  # rp2 sets the pull at every call
                self._pulled_up = pull == Pin.PULL_UP
            if mode is not None:
                self._mode = mode
                self._channel = None
            if hold is not None:
                self._held = hold
            self._update(True)
        self._bench._clock.run_callbacks()

    def value(self, value: "Any" = None) -> "Any":
        if value is None:
            return 1 if self._wire.duty == 1 else 0
        with unlocked:
            self._bench._begin_event()
            self._level = int(bool(value))
            self._update()
        self._bench._clock.run_callbacks()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self._level)

    def irq(self, handler: "Callable[[Pin], None] | None" = None, trigger: int = 12) -> None:
        self._handler, self._trigger = handler, trigger

    def __repr__(self) -> str:
        return "Pin(%d)" % self._id

    def _on_edge(self) -> None:
        if self._handler and self._trigger & (Pin.IRQ_RISING if self._wire.duty else Pin.IRQ_FALLING):
            self._bench._clock.schedule(self._handler, self)

    def _update(self, just_connected: bool = False) -> None:
        channel = self._channel
        if self._held:
            return
        if channel is None:
            released = self._mode == Pin.IN or (self._mode == Pin.OPEN_DRAIN and self._level)
            self._wire.set(self._wire.pull | self._pulled_up if released else self._level)
        elif channel.frozen is not None:
            self._wire.set(channel.frozen)
        else:
            if just_connected and self._bench._clock.now_ns < channel.settles_ns:
                self._wire.set(channel.stale, channel.freq)  # the rest of a period at the old duty
            self._wire.set(channel.duty, channel.freq, channel.settles_ns)

    def _soft_reset(self) -> None:
        self._handler = None


class _Channel:
    """One PWM output. It runs whether or not a pin is connected to it."""

    def __init__(self, board: "Bench", number: int) -> None:
        self.bench = board
        self.number = number
        self.freq = 0
        self.duty: float = 0
        self.stale: float = 0
        self.began_ns = self.settles_ns = 0
        self.frozen: int | None = 0  # its level while it is stopped

    def start(self, duty: float, first: "float | None" = None) -> None:
        """Run at `duty`, after one period at `first` if the port does that."""
        now = self.bench._clock.now_ns
        if self.frozen is not None:
            self.frozen = None
            self.began_ns = self.settles_ns = now
            self.duty = duty if first is None else first
        if duty != self.duty:
            period = 1000 * MS // self.freq
            if now >= self.settles_ns:
                self.stale = self.duty
            self.settles_ns = now + period - (now - self.began_ns) % period
            self.duty = duty
        self.update_pins()

    def freeze(self, level: "int | None" = None) -> None:
        if self.frozen is None:
            phase = (self.bench._clock.now_ns - self.began_ns) * self.freq / (1000 * MS) % 1
            self.frozen = int(phase < self.duty) if level is None else level
            self.update_pins()

    def update_pins(self) -> None:
        for part in list(self.bench._hardware.values()):
            if isinstance(part, Pin) and part._channel is self:
                part._update()

    def _soft_reset(self) -> None:
        if self.bench._mcu.platform == "esp32":
            self.freeze(0)
        elif self.number < 8:  # the port stops only the first four slices
            self.freeze()


class PWM:
    def __new__(cls, dest: "Any", freq: int = -1, *, duty_u16: int = -1) -> "PWM":
        with unlocked:  # rp2 hands out static objects
            return object.__new__(cls)

    def __init__(self, dest: "Any", freq: int = -1, *, duty_u16: int = -1) -> None:
        with unlocked:
            self._bench = bench()
            self._rp2 = self._bench._mcu.platform == "rp2"
            self._pin = Pin(dest)
            self._active = False
            self._duty_u16 = -1
            self._output = self._channel(self._pin._id & 15 if self._rp2 else self._pin._id)
        self._init(freq, duty_u16, self._rp2 or self._bench._version >= (1, 26))

    def init(self, freq: int = -1, *, duty_u16: int = -1) -> None:
        self._init(freq, duty_u16, False)

    def _init(self, freq: int, duty_u16: int, connect: bool) -> None:
        with unlocked:
            self._bench._begin_event()
            first = None
            if not self._rp2:
                # A channel that is in use is not connected again, though a Pin call took its pin.
                free = self._output.frozen is not None
                connect = connect or free
                freq = freq if freq > 0 else 5000 if free else self._output.freq
                self._duty_u16 = self._duty_u16 if self._active else 32768
                self._require_room(freq)
                first = 0.5 if self._bench._version < (1, 26) else None
            self._active = True
            if freq > 0:
                self._set_freq(freq)
            self._set_duty(duty_u16 if duty_u16 >= 0 else self._duty_u16, first)
            if connect:
                self._pin._channel = self._output
                self._pin._update(True)
        self._bench._clock.run_callbacks()

    def freq(self, value: "int | None" = None) -> "int | None":
        if value is None:
            return self._output.freq
        self.init(value, duty_u16=self._duty_u16)
        return None

    def duty_u16(self, value: "int | None" = None) -> "int | None":
        if not self._active:
            raise RuntimeError("PWM is inactive")
        if value is None:
            return int(self._output.duty * 65535 + 0.5)
        with unlocked:
            if not isinstance(value, int):
                raise TypeError("can't convert %s to int" % type(value).__name__)
            if not self._rp2 and not 0 <= value <= 65535:
                raise ValueError("duty_u16 must be from 0 to 65535")
            self._bench._begin_event()
            self._set_duty(value)
        self._bench._clock.run_callbacks()
        return None

    def deinit(self) -> None:
        with unlocked:
            self._bench._begin_event()
            if self._rp2:
                for channel in self._slice():
                    channel.freeze()
            elif self._active:
                self._active = False
                if self._bench._version < (1, 26):  # it also switches the pin's output off
                    self._pin._mode, self._pin._channel = Pin.IN, None
                    self._pin._update()
                self._output.freeze(0)
        self._bench._clock.run_callbacks()

    def _require_room(self, freq: int) -> None:
        parts = self._bench._hardware.values()
        others = [part for part in parts if isinstance(part, _Channel) and part.frozen is None]
        freqs = [freq] + [channel.freq for channel in others if channel is not self._output]
        if len(freqs) > self._bench._mcu.pwm_channels or len(set(freqs)) > self._bench._mcu.pwm_freqs:
            raise (ValueError if self._bench._version < (1, 26) else RuntimeError)("out of PWM channels or timers")

    def _channel(self, number: int) -> _Channel:
        return self._bench._hardware.setdefault(("pwm", number), _Channel(self._bench, number))

    def _slice(self) -> "list[_Channel]":
        first = 2 * rp2_slice(self._pin._id)
        return [self._channel(first), self._channel(first + 1)]

    def _set_freq(self, freq: int) -> None:
        for channel in self._slice() if self._rp2 else [self._output]:
            channel.freq = freq
            channel.update_pins()

    def _set_duty(self, duty_u16: int, first: "float | None" = None) -> None:
        self._duty_u16 = duty_u16
        if duty_u16 < 0 or not self._output.freq:
            return
        if self._rp2:
            self._output.start(min(duty_u16, 65535) / 65535)
            for channel in self._slice():
                channel.start(channel.duty)
        elif duty_u16 == 65535 and self._bench._version >= (1, 26):
            self._output.start(1, first)
        else:
            bits = min(16, self._bench._mcu.pwm_bits + (self._bench._version < (1, 26)))
            self._output.start((duty_u16 >> 16 - bits) / (1 << bits), first)
