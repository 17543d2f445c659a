"""The simulated microcontroller: the state that the classes of `machine` act on."""

from ..circuit import Circuit
from ..clock import MS, Countdown, Reset
from ..mcus import SIMULATED
from .counters import Timers
from .gpio import Channel, Pad

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PIN_CALL_NS = 2_000
_BOOT_NS = 10 * MS
_ESP32_PERIPHERAL_HZ = 80_000_000
_DEFAULT_MHZ = {"rp2040": 125, "rp2350": 150}  # and 160 on each esp32

_current: "Microcontroller | None" = None


class Microcontroller:
    def __init__(self, circuit: Circuit, name: str, version: "tuple[int, ...]", ticks_ms: int) -> None:
        self.circuit = circuit
        self.clock = circuit.clock
        self.name = name
        self.spec = SIMULATED[name]
        self.platform = self.spec.platform
        self.rp2 = self.platform == "rp2"
        self.version = version
        self.default_hz = self.hz = _DEFAULT_MHZ.get(name, 160) * 1_000_000
        self.ticks_offset_ns = ticks_ms * MS
        self.rtc_offset_ns = 0
        self.rtc_memory = b""
        self.reset_cause = "power"  # or "soft", "hard", "watchdog" or "deepsleep"
        self.reset_watchers: list[Callable[[str], None]] = []  # each is called with the cause
        self.run_is_limited = False  # true if the run has an end time, so that an endless sleep cannot hang it
        self.deadline_ns = 0  # when the run next pauses or ends, which may be in the middle of a long transfer

        self.has_virtual_timers = self.rp2 or version >= (1, 29)
        resets_groups = not self.rp2 and (1, 26) <= version < (1, 29)
        self.timers = Timers(self.clock, len(self.spec.timers) // 2 if resets_groups else None)
        self.watchdog = Countdown(self.clock, lambda: self.reset("watchdog"))
        self.watchdog_ns = 0
        self.pads: dict[int, Pad] = {}
        self.channels: dict[int, Channel] = {}
        self.i2c: dict[int, Any] = {}  # the I2C object of each bus
        self.spi: dict[int, Any] = {}
        self.attenuations: dict[int, int] = {}  # by pin: the attenuation of an esp32's ADC

        self.events = 0  # how many frames and pin writes there have been
        self.interruptions: list[Callable[[], None] | None] = []  # what to call before each coming event
        self.faults: list[str | None] = []  # how each coming frame is to fail

    def pad(self, number: "Any") -> Pad:
        if not self.spec.has_pin(number):
            raise ValueError("invalid pin")
        if number not in self.pads:
            self.pads[number] = Pad(self.clock, number, self.circuit.wire(number))
        return self.pads[number]

    def channel(self, number: int) -> Channel:
        if number not in self.channels:
            self.channels[number] = Channel(self.clock)
            self.channels[number].on_change = self._update_pads
        return self.channels[number]

    def begin_event(self) -> None:
        """Start an event, which is an I2C frame or a pin write. This is where Bench.interrupt() cuts in."""
        action = self.interruptions.pop(0) if self.interruptions else None
        self.events += 1
        if action:
            action()
        self.clock.spend(_PIN_CALL_NS)

    def set_hz(self, hz: int) -> None:
        self.hz = hz
        for channel in self.channels.values():
            channel.retime(self.pwm_hz)

    @property
    def pwm_hz(self) -> int:
        """The clock that PWM runs from. On esp32 it is the peripherals' own, which cannot be faster than the core's."""
        return self.hz if self.rp2 else min(self.hz, _ESP32_PERIPHERAL_HZ)

    def float_pads(self, floating: bool) -> None:
        for pad in self._pulled_up_first():
            pad.floating = floating
            pad.update()

    def soft_reset(self) -> None:
        if not self.rp2:  # after a soft reset, rp2 still reports the cause of its last hard reset
            self.reset_cause = "soft"
        self.stop_program()
        for number, channel in self.channels.items():
            if not self.rp2:
                channel.freeze(0)
            # rp2 stops only the first half of its channels, because it takes its count of slices for that of channels.
            elif number < self.spec.pwm_channels // 2:
                channel.freeze()

    def power_down(self, keeps_holds: bool) -> None:
        """Every peripheral goes back to how it starts, so that the pins float."""
        self.stop_program()
        self.timers.reset()
        self.watchdog.stop()
        self.hz = self.default_hz
        for part in (self.channels, self.i2c, self.spi, self.attenuations):
            part.clear()
        for pad in self._pulled_up_first():
            pad.held = pad.held and keeps_holds
            pad.reset()

    def reset(self, cause: str) -> None:
        """A hard reset. It raises Reset to end the program."""
        self.power_down(keeps_holds=cause == "deepsleep")
        self.clock.spend(_BOOT_NS)
        self.ticks_offset_ns = -self.clock.now_ns
        if self.rp2:  # an esp32 keeps the date
            self.rtc_offset_ns = 0
        self.reset_cause = cause
        self.end_program(cause)

    def end_program(self, cause: str) -> None:
        for watcher in self.reset_watchers:
            watcher(cause)
        raise Reset(cause)

    def stop_program(self) -> None:
        self.timers.stop_all()
        for pad in self.pads.values():
            pad.handler = None
        self.clock.drop_callbacks()
        self.clock.masked = False

    def _pulled_up_first(self) -> "list[Pad]":
        """The pads, with the pulled-up ones first.

        Released in this order, STBY rises before PWM falls, and /CS before CLK.
        """
        return sorted(self.pads.values(), key=lambda pad: -pad.wire.pull)

    def _update_pads(self, channel: Channel) -> None:
        for pad in self.pads.values():
            if pad.channel is channel:
                pad.update()


def current() -> Microcontroller:
    if _current is None:
        raise RuntimeError("there is no simulated board: use the led_bench fixture, or `with Bench(...)`")
    return _current


def has_current() -> bool:
    return _current is not None


def make_current(mcu: "Microcontroller | None") -> None:
    global _current
    if mcu and _current:
        raise RuntimeError("one simulated board at a time: leave the other Bench first")
    _current = mcu
