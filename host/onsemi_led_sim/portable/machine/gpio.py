"""The hardware behind machine.Pin and machine.PWM."""

from ..clock import SECOND, Clock
from ..wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

IN, OUT, OPEN_DRAIN = 0, 1, 2
FALLING, RISING = 4, 8


class Channel:
    """One PWM output. It runs whether or not a pad is connected to it."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._began_ns = 0
        self._cycles: float = 0  # the system clock's cycles in one period
        self.freq = 0
        self.duty: float = 0
        self.stale: float = 0  # the old duty, which the pin keeps until settles_ns
        self.settles_ns = 0
        self.frozen: int | None = 0  # the output's level while the channel is stopped, or None while it runs
        self.on_change: Callable[[Channel], None] = lambda channel: None

    def set_freq(self, freq: int, clock_hz: int) -> None:
        self._cycles = clock_hz / freq
        self.freq = freq
        self.on_change(self)

    def retime(self, clock_hz: int) -> None:
        """Follow a change of the system clock. The divider stays as it is, so the frequency changes."""
        if self._cycles:
            self.freq = max(1, int(clock_hz / self._cycles + 1e-6))
            self.on_change(self)

    def start(self, duty: float, first: "float | None" = None) -> None:
        """Run at `duty`. If the channel was stopped and `first` is given, one period at that duty comes first."""
        now = self._clock.now_ns
        if self.frozen is not None:
            self.frozen = None
            self._began_ns = self.settles_ns = now
            self.duty = duty if first is None else first
        if duty != self.duty:
            period = SECOND // self.freq
            if now >= self.settles_ns:
                self.stale = self.duty
            self.settles_ns = now + period - (now - self._began_ns) % period
            self.duty = duty
        self.on_change(self)

    def freeze(self, level: "int | None" = None) -> None:
        if self.frozen is None:
            phase = (self._clock.now_ns - self._began_ns) * self.freq / SECOND % 1
            self.frozen = int(phase < self.duty) if level is None else level
            self.on_change(self)


class Pad:
    """The hardware of one GPIO pin."""

    def __init__(self, clock: Clock, number: int, wire: Wire) -> None:
        self._clock = clock
        self.number = number
        self.wire = wire
        self.pin: Any = None  # the Pin object, of which each pad has only one
        self.mode = IN
        self.level = 0
        self.pulled_up = self.held = False
        self.floating = False  # true during a light sleep in which the output is switched off
        self.channel: Channel | None = None  # set while PWM drives the pad
        self.inverted = False  # whether the pad inverts that channel's output
        self.handler: Callable[[Any], None] | None = None
        self.trigger = 0
        self.hard = False
        wire.listeners.append(self._on_edge)

    def update(self, just_connected: bool = False) -> None:
        """Set the wire to what the pad's settings now give."""
        channel, wire = self.channel, self.wire
        if self.held:
            return
        if self.floating and (channel or self.mode != IN):
            wire.set(wire.pull if wire.outside is None else wire.outside)
        elif channel is None:
            released = self.mode == IN or (self.mode == OPEN_DRAIN and self.level)
            resting = wire.pull | self.pulled_up if wire.outside is None else wire.outside
            wire.set(resting if released else self.level)
        elif channel.frozen is not None:
            wire.set(self._from_channel(channel.frozen))
        else:
            if just_connected and self._clock.now_ns < channel.settles_ns:
                wire.set(self._from_channel(channel.stale), channel.freq)  # the rest of a period at the old duty
            wire.set(self._from_channel(channel.duty), channel.freq, channel.settles_ns)

    def _from_channel(self, duty: float) -> float:
        return 1 - duty if self.inverted else duty

    def reset(self) -> None:
        self.mode, self.level, self.pulled_up, self.floating = IN, 0, False, False
        self.channel = self.handler = None
        self.update()

    def _on_edge(self) -> None:
        if self.handler and self.trigger & (RISING if self.wire.duty else FALLING):
            self._clock.interrupt(self.handler, self.pin, self.hard)
