"""machine.PWM."""

from ..heap import unlocked
from ..mcus import rp2_channel, rp2_slice
from .gpio import IN, Channel
from .microcontroller import current
from .pin import pad_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class PWM:
    def __new__(cls, dest: "Any", freq: int = -1, *, duty_u16: int = -1) -> "PWM":
        with unlocked:  # rp2 hands out static objects
            return object.__new__(cls)

    def __init__(self, dest: "Any", freq: int = -1, *, duty_u16: int = -1) -> None:
        with unlocked:
            mcu = self._mcu = current()
            self._pad = pad_of(dest)
            self._active = False
            self._duty_u16 = -1
            number = self._pad.number
            self._output = mcu.channel(rp2_channel(number) if mcu.rp2 else number)
        self._init(freq, duty_u16, mcu.rp2 or mcu.version >= (1, 26))

    def init(self, freq: int = -1, *, duty_u16: int = -1) -> None:
        self._init(freq, duty_u16, False)

    def freq(self, value: "int | None" = None) -> "int | None":
        if value is None:
            return self._output.freq
        self.init(value, duty_u16=self._duty_u16)
        return None

    def duty_u16(self, value: "int | None" = None) -> "int | None":
        if not self._active:
            raise RuntimeError("PWM is inactive")
        with unlocked:
            if value is None:
                return int(self._output.duty * 65535 + 0.5)
            if not isinstance(value, int):
                raise TypeError("can't convert %s to int" % type(value).__name__)
            if not self._mcu.rp2 and not 0 <= value <= 65535:
                raise ValueError("duty_u16 must be from 0 to 65535")
            self._mcu.begin_event()
            self._set_duty(value)
        self._mcu.clock.run_callbacks()
        return None

    def deinit(self) -> None:
        with unlocked:
            self._mcu.begin_event()
            if self._mcu.rp2:
                for channel in self._slice():
                    channel.freeze()
            elif self._active:
                self._active = False
                if self._mcu.version < (1, 26):  # it also switches the pin's output off
                    self._pad.mode, self._pad.channel = IN, None
                    self._pad.update()
                self._output.freeze(0)
        self._mcu.clock.run_callbacks()

    def __getattr__(self, name: str) -> object:
        raise AttributeError("PWM.%s is not simulated. There are duty_u16, freq, init and deinit" % name)

    def _init(self, freq: int, duty_u16: int, connect: bool) -> None:
        mcu = self._mcu
        with unlocked:
            mcu.begin_event()
            first = None
            if not mcu.rp2:
                # A channel that is in use is not connected again, though a Pin call took its pin.
                free = self._output.frozen is not None
                connect = connect or free
                freq = freq if freq > 0 else 5000 if free else self._output.freq
                self._duty_u16 = self._duty_u16 if self._active else 32768
                self._require_room(freq)
                first = 0.5 if mcu.version < (1, 26) else None
            self._active = True
            if freq > 0:
                for channel in self._slice() if mcu.rp2 else [self._output]:
                    channel.set_freq(freq, mcu.hz)
            self._set_duty(duty_u16 if duty_u16 >= 0 else self._duty_u16, first)
            if connect:
                self._pad.channel = self._output
                self._pad.update(True)
        mcu.clock.run_callbacks()

    def _require_room(self, freq: int) -> None:
        others = [other for other in self._mcu.channels.values() if other.frozen is None and other is not self._output]
        freqs = [freq] + [other.freq for other in others]
        if len(freqs) > self._mcu.spec.pwm_channels or len(set(freqs)) > self._mcu.spec.pwm_freqs:
            raise (ValueError if self._mcu.version < (1, 26) else RuntimeError)("out of PWM channels or timers")

    def _slice(self) -> "list[Channel]":
        first = 2 * rp2_slice(self._pad.number)
        return [self._mcu.channel(first), self._mcu.channel(first + 1)]

    def _set_duty(self, duty_u16: int, first: "float | None" = None) -> None:
        self._duty_u16 = duty_u16
        if duty_u16 < 0 or not self._output.freq:
            return
        if self._mcu.rp2:
            self._output.start(min(duty_u16, 65535) / 65535)
            for channel in self._slice():
                channel.start(channel.duty)
        elif duty_u16 == 65535 and self._mcu.version >= (1, 26):
            self._output.start(1, first)
        else:
            bits = min(16, self._mcu.spec.pwm_bits + (self._mcu.version < (1, 26)))
            self._output.start((duty_u16 >> 16 - bits) / (1 << bits), first)
