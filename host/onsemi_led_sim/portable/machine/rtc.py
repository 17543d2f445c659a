"""The real-time clock, and the calendar that the time module shares with it."""

import time as host_time

from ..clock import SECOND
from ..interpreter import whole
from .microcontroller import current

_SECONDS_TO_2000 = 946_684_800
_DAYS_TO_1970 = 719_469  # from the start of the year 0, as mktime() below counts days
_ESP32_MEMORY_BYTES = 2048


class RTC:
    def __init__(self, id: int = 0) -> None:
        self._mcu = current()

    def datetime(self, fields: "tuple | None" = None) -> "tuple | None":
        """(year, month, day, weekday, hour, minute, second, subseconds). The date decides the weekday."""
        if fields is None:
            seconds, ns = divmod(time_ns(), SECOND)
            now = localtime(seconds)
            return now[:3] + (now[6],) + now[3:6] + (0 if self._mcu.rp2 else ns // 1000,)
        fields = _eight(fields)
        self._set(fields[:3] + fields[4:7], 0 if self._mcu.rp2 else fields[7])
        return None

    def init(self, fields: tuple) -> None:
        """(year, month, day, hour, minute, second, microsecond, tzinfo)"""
        self._require_esp32("init")
        fields = _eight(fields)
        self._set(fields[:6], fields[6])

    def memory(self, data: "bytes | str | None" = None) -> "bytes | None":
        """A few bytes that outlive a deep sleep."""
        self._require_esp32("memory")
        if data is None:
            return self._mcu.rtc_memory
        data = data.encode() if isinstance(data, str) else bytes(memoryview(data))
        if len(data) > _ESP32_MEMORY_BYTES:
            raise ValueError("buffer too long")
        self._mcu.rtc_memory = data
        return None

    def _set(self, date_and_time: tuple, microseconds: int) -> None:
        seconds = mktime(tuple(whole(field) for field in date_and_time) + (0, 0))
        self._mcu.clock.poll()
        self._mcu.rtc_offset_ns = seconds * SECOND + whole(microseconds) * 1000 - self._mcu.clock.now_ns

    def _require_esp32(self, method: str) -> None:
        if self._mcu.rp2:
            raise AttributeError("this port has no RTC.%s" % method)


def time_ns() -> int:
    mcu = current()
    mcu.clock.poll()
    return mcu.clock.now_ns + mcu.rtc_offset_ns


def time() -> int:
    return time_ns() // SECOND


def localtime(_seconds: "int | None" = None) -> tuple:
    return tuple(host_time.gmtime(_epoch() + (time() if _seconds is None else _seconds)))[:8]


def mktime(_fields: tuple) -> int:
    """The inverse of localtime(). The host's mktime() cannot serve, because it applies the host's time zone."""
    if len(_fields) not in (8, 9):
        raise TypeError("mktime needs a tuple of length 8 or 9")
    year, month, day, hour, minute, second = _fields[:6]
    year, month = divmod(12 * year + month - 3, 12)  # from March, so that a leap day comes last
    days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - _DAYS_TO_1970
    return ((days * 24 + hour) * 60 + minute) * 60 + second - _epoch()


def _epoch() -> int:
    return 0 if current().rp2 else _SECONDS_TO_2000


def _eight(fields: tuple) -> tuple:
    if len(fields) != 8:
        raise ValueError("requested length 8 but object has length %d" % len(fields))
    return tuple(fields)
