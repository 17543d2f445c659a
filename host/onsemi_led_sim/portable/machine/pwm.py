"""machine.PWM."""

from ..heap import unlocked
from ..interpreter import whole
from ..mcus import rp2_channel, rp2_slice
from .gpio import IN, Channel
from .microcontroller import current
from .pin import pad_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_RP2_LONGEST_PERIOD = 256 * 65534  # in cycles of the system clock
_ESP32_LOWEST_HZ = 4


class PWM:
    def __new__(cls, _dest: "Any", *args: "Any", **kwargs: "Any") -> "PWM":
        with unlocked:  # on rp2, getting a PWM allocates nothing
            return object.__new__(cls)

    def __init__(
        self, _dest: "Any", freq: int = -1, *, duty: int = -1, duty_u16: int = -1, invert: "bool | None" = None
    ) -> None:
        with unlocked:
            mcu = self._mcu = current()
            self._pad = pad_of(_dest)
            self._active = self._inverted = False
            self._duty_u16 = -1
            number = self._pad.number
            self._output = mcu.channel(rp2_channel(number) if mcu.rp2 else number)
        self._init(freq, self._either_duty(duty, duty_u16), invert, mcu.rp2 or mcu.version >= (1, 26))

    def init(self, freq: int = -1, *, duty: int = -1, duty_u16: int = -1, invert: "bool | None" = None) -> None:
        self._init(freq, self._either_duty(duty, duty_u16), invert, False)

    def freq(self, _value: "int | None" = None) -> "int | None":
        self._require_active()
        if _value is None:
            return self._output.freq
        self.init(_value, duty_u16=self._duty_u16)
        return None

    def duty_u16(self, _value: "int | None" = None) -> "int | None":
        self._require_active()
        with unlocked:
            if _value is None:
                return min(65535, int(self._output.duty * (65535 if self._mcu.rp2 else 65536) + 0.5))
            self._check_duty(_value)
            self._mcu.begin_event()
            self._set_duty(_value)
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
                if self._mcu.version < (1, 26):  # these versions also switch the pin's output off
                    self._pad.mode, self._pad.channel = IN, None
                    self._pad.update()
                self._output.freeze(int(self._inverted))  # a pin that is still connected goes low, inverted or not
                self._inverted = False
        self._mcu.clock.run_callbacks()

    def __getattr__(self, name: str) -> object:
        if name != "duty":
            raise AttributeError("PWM.%s is not simulated. There are duty_u16, freq, init and deinit" % name)
        if self._mcu.rp2:
            raise AttributeError("rp2 has no PWM.duty: use duty_u16")
        return self._duty_u10

    def _duty_u10(self, _value: "int | None" = None) -> "int | None":
        if _value is None:
            return (self.duty_u16() or 0) >> 6
        return self.duty_u16(self._widened(_value))

    def _either_duty(self, duty: int, duty_u16: int) -> int:
        """The 16-bit duty that the `duty` or the `duty_u16` keyword gives, or -1 if neither was passed."""
        if whole(duty) == -1:
            return duty_u16
        if self._mcu.rp2:
            raise TypeError("extra keyword arguments given: rp2 has no duty=")
        if duty_u16 != -1 and self._mcu.version < (1, 26):
            raise ValueError("only one of duty and duty_u16 is allowed")
        return self._widened(duty) if duty_u16 == -1 else duty_u16

    def _widened(self, duty_u10: int) -> int:
        if not 0 <= whole(duty_u10) <= 1023:
            raise ValueError("duty must be from 0 to 1023")
        return 65535 if duty_u10 == 1023 and self._mcu.version >= (1, 26) else duty_u10 << 6

    def _init(self, freq: int, duty_u16: int, invert: "bool | None", connect: bool) -> None:
        mcu = self._mcu
        with unlocked:
            self._check_settings(freq, duty_u16, invert)
            mcu.begin_event()
            first = None
            if invert is not None and invert != self._inverted:
                self._inverted, connect = bool(invert), True
            if not mcu.rp2:
                # esp32 connects the pin only to a channel that was free. So if a Pin call has taken the pin from a
                # running channel, init() does not take it back.
                free = self._output.frozen is not None
                connect = connect or free
                freq = freq if freq > 0 else 5000 if free else self._output.freq
                self._duty_u16 = self._duty_u16 if self._active else 32768
                self._require_room(freq)
                # The duty that is asked for takes effect only after a first period at this duty.
                first = 0.5 if mcu.version < (1, 26) else self._output.frozen
            self._active = True
            if freq > 0:
                for channel in self._slice() if mcu.rp2 else [self._output]:
                    channel.set_freq(freq, mcu.pwm_hz)
            self._set_duty(duty_u16 if duty_u16 >= 0 else self._duty_u16, first)
            if connect:
                self._pad.channel, self._pad.inverted = self._output, self._inverted
                self._pad.update(True)
        mcu.clock.run_callbacks()

    def _check_settings(self, freq: int, duty_u16: int, invert: "bool | None") -> None:
        mcu = self._mcu
        if invert is not None and not mcu.rp2 and mcu.version < (1, 26):
            raise TypeError("extra keyword arguments given: this port has invert= from MicroPython 1.26")
        if whole(duty_u16) >= 0:
            self._check_duty(duty_u16)
        if whole(freq) == -1:
            return
        if mcu.rp2 and freq * _RP2_LONGEST_PERIOD < mcu.hz:
            raise ValueError("freq too small")
        if freq <= 0:
            raise ValueError("frequency must be from 1Hz to 40MHz")
        if freq < _ESP32_LOWEST_HZ:
            raise OSError(-258, "ESP_ERR_INVALID_ARG")

    def _check_duty(self, duty_u16: int) -> None:
        if not 0 <= whole(duty_u16) <= 65535 and not self._mcu.rp2:
            raise ValueError("duty_u16 must be from 0 to 65535")

    def _require_active(self) -> None:
        if not self._active:
            raise RuntimeError("PWM is inactive")

    def _require_room(self, freq: int) -> None:
        others = [other for other in self._mcu.channels.values() if other.frozen is None and other is not self._output]
        if self._mcu.spec.pwm_shortage([freq] + [other.freq for other in others]):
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
