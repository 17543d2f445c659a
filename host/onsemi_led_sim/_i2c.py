"""machine.I2C and machine.SoftI2C."""

from ._clock import MS
from ._heap import unlocked
from ._host import bench
from ._pin import Pin
from .mcus import rp2_i2c_bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO = 5
_ENODEV = 19
_ETIMEDOUT = {"rp2": 110, "esp32": 116}
_TIMEOUT_MS = 50


class SoftI2C:
    _port = "soft"

    def __init__(self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._bench = bench()
        self._pins = (Pin(sda)._id, Pin(scl)._id)
        self._freq = freq

    def __repr__(self) -> str:
        return "SoftI2C(scl=%d, sda=%d, freq=%d)" % (self._pins[1], self._pins[0], self._freq)

    def scan(self) -> "list[int]":
        return [address for address in range(0x08, 0x78) if self._transfer(address, b"", None) == 0]

    def writeto(self, addr: int, buf: "Any", stop: bool = True) -> int:
        board = self._bench
        with unlocked:
            data = bytes(buf)
            fault = board._faults.pop(0) if board._faults else None
            acked = self._transfer(addr, data, fault)
            if fault == "timeout":
                board._clock.spend(_TIMEOUT_MS * MS)
                enodev = self._port == "esp32" and board._version >= (1, 29)
                raise OSError(_ENODEV if enodev else _ETIMEDOUT[board._mcu.platform], "timed out")
            if acked < 0 or (acked < len(data) and self._port == "esp32"):
                raise OSError(_EIO if self._port == "rp2" else _ENODEV, "no acknowledgement")
        board._clock.run_callbacks()
        return acked

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any") -> None:
        self.writeto(addr, bytes([memaddr]) + bytes(buf))

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        raise OSError(_EIO if self._port == "rp2" else _ENODEV, "these chips cannot be read")

    def _transfer(self, address: int, data: bytes, fault: "str | None") -> int:
        """Return how many data bytes were acknowledged, or -1 if the address was not."""
        board = self._bench
        board._begin_event()
        if board._sda_stuck_low and (
            self._port == "soft" or (self._port == "rp2" and not data)
        ):  # rp2 scans by software
            return len(data)
        wired = board._i2c_pins in (None, self._pins) and fault not in ("nack", "timeout")
        listeners = board._listeners(address) if wired else []
        acked = (len(data) - 1 if fault == "short" else len(data)) if listeners else -1
        for watcher in board._frame_watchers:
            watcher(address, data, acked, self._freq)
        bits = 9 * (1 + min(len(data), acked + 1)) + 2
        board._clock.spend(bits * 1000 * MS // self._freq)
        if data and acked == len(data):
            for model in listeners:
                model._receive(data, self._freq)
        return acked


class I2C(SoftI2C):
    def __init__(
        self, id: int = 0, *, scl: "Any" = None, sda: "Any" = None, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        board = bench()
        self._port = board._mcu.platform
        self._id = id
        if id not in range(board._mcu.i2c_buses):
            raise ValueError("I2C(%r) doesn't exist" % (id,))
        default_sda, default_scl = board._mcu.i2c_pins[id]
        super().__init__(default_scl if scl is None else scl, default_sda if sda is None else sda, freq=freq)
        for parity, name in enumerate(("SDA", "SCL")):
            pin = self._pins[parity]
            if self._port == "rp2" and (pin & 1 != parity or rp2_i2c_bus(pin) != id):
                raise ValueError("bad %s pin" % name)

    def __repr__(self) -> str:
        pins, freq = "scl=%d, sda=%d" % (self._pins[1], self._pins[0]), "freq=%d" % self._freq
        return "I2C(%d, %s, %s, timeout=50000)" % (
            (self._id,) + ((freq, pins) if self._port == "rp2" else (pins, freq))
        )
