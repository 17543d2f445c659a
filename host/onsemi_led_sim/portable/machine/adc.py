"""machine.ADC: an ideal converter."""

import errno
import sys

from ..heap import unlocked
from .microcontroller import current
from .pin import pad_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_VOLTS = 3.3
_RP2_SENSOR_VOLTS = 0.706  # at 27 degrees C
_ESP32_ADC2_PINS = (0, 2, 4, 12, 13, 14, 15, 25, 26, 27)  # a classic ESP32's Wi-Fi keeps this converter to itself


def _is_wifi_on() -> bool:
    """Ask the network module as a program would, because wifi/ imports this package and so cannot be imported here.

    If nothing has imported `network`, Wi-Fi is off.
    """
    wlan = getattr(sys.modules.get("network"), "WLAN", None)
    return wlan is not None and any(wlan(interface).active() for interface in (0, 1))


class ADC:
    CORE_TEMP = 4
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT, WIDTH_13BIT = 9, 10, 11, 12, 13

    def __init__(self, source: "Any", *, atten: "int | None" = None) -> None:
        mcu = self._mcu = current()
        self._bits = mcu.spec.adc_bits
        self._pad = None
        if mcu.rp2 and atten is not None:
            raise TypeError("function doesn't take keyword arguments")
        if mcu.rp2 and source == ADC.CORE_TEMP:
            return
        is_channel = mcu.rp2 and source in (0, 1, 2, 3)
        pad = self._pad = pad_of(mcu.spec.adc_pins[source] if is_channel else source)
        if pad.number not in mcu.spec.adc_pins:
            raise ValueError("Pin doesn't have ADC capabilities" if mcu.rp2 else "invalid pin")
        self._number = pad.number
        if not mcu.rp2:
            self.init(atten=atten)

    def init(self, *, atten: "int | None" = None) -> None:
        self._require_esp32("init")
        if atten is None:
            before = self._mcu.attenuations.get(self._number, ADC.ATTN_0DB)
            atten = before if self._mcu.version < (1, 26) else ADC.ATTN_11DB
        self.atten(atten)

    def atten(self, atten: int) -> None:
        self._require_esp32("atten")
        if atten not in range(len(self._mcu.spec.adc_volts)):
            raise ValueError("invalid atten")
        self._mcu.attenuations[self._number] = atten

    def width(self, bits: int) -> None:
        self._require_esp32("width")
        if bits not in (range(9, 13) if self._mcu.name == "esp32" else (self._mcu.spec.adc_bits,)):
            raise ValueError("invalid bits")
        self._bits = bits

    def read_u16(self) -> int:
        raw = self._convert()
        return raw << 16 - self._bits | raw >> 2 * self._bits - 16

    def read(self) -> int:
        self._require_esp32("read")
        return self._convert()

    def read_uv(self) -> int:
        self._require_esp32("read_uv")
        raw = self._convert()
        with unlocked:
            return 1000 * round(1000 * raw * self._full_scale() / ((1 << self._bits) - 1))

    def _convert(self) -> int:
        self._mcu.clock.poll()
        with unlocked:
            if self._mcu.name == "esp32" and self._number in _ESP32_ADC2_PINS and _is_wifi_on():
                return self._refuse()
            return round(min(1, max(0, self._volts() / self._full_scale())) * ((1 << self._bits) - 1))

    def _refuse(self) -> int:
        if (1, 26) <= self._mcu.version < (1, 29):  # these versions drop the error, and return no reading
            return 0
        advice = "pin %d is on ADC2, which cannot be read while Wi-Fi is on. Use one of 32 to 39" % self._number
        raise OSError(errno.ETIMEDOUT, "ESP_ERR_TIMEOUT: " + advice)

    def _volts(self) -> float:
        if self._pad is None:
            return _RP2_SENSOR_VOLTS
        volts = self._pad.wire.volts
        if volts is None:
            return _VOLTS * (self._pad.wire.outside or 0)
        return volts() if callable(volts) else volts

    def _full_scale(self) -> float:
        return _VOLTS if self._mcu.rp2 else self._mcu.spec.adc_volts[self._mcu.attenuations[self._number]]

    def _require_esp32(self, method: str) -> None:
        if self._mcu.rp2:
            raise AttributeError("'ADC' object has no attribute '%s'" % method)
