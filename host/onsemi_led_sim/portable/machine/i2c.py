"""machine.I2C and machine.SoftI2C."""

from ..clock import MS, SECOND
from ..heap import unlocked
from ..interpreter import whole
from .buffers import view_of
from .microcontroller import Microcontroller, current
from .pin import pad_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO = 5
_ENODEV = 19
_ETIMEDOUT = {"rp2": 110, "esp32": 116}
_TIMEOUT_MS = 50
_NO_ANSWER = -1  # in place of a count of acknowledged bytes, when no chip acknowledged the address


class _Controller:
    """The transfer methods that I2C and SoftI2C share.

    An argument whose name starts with an underscore cannot be passed by keyword on a board.
    """

    _mcu: Microcontroller
    _port: str  # "soft", "rp2" or "esp32"
    pins: "tuple[int, int]"  # SDA and SCL
    _freq: int
    _set_up_at_hz: int

    def scan(self) -> "list[int]":
        found = [address for address in range(0x08, 0x78) if self._frame(address << 1, b"", None)[0] == 0]
        self._mcu.clock.run_callbacks()
        return found

    def writeto(self, _addr: int, _buf: "Any", _stop: bool = True) -> int:
        with unlocked:
            acked = self._transfer(_addr << 1, _bytes_of(_buf))[0]
        self._mcu.clock.run_callbacks()
        return acked

    def writevto(self, _addr: int, _vector: "Any", _stop: bool = True) -> int:
        with unlocked:
            data = b"".join([_bytes_of(buf) for buf in _vector])
        return self.writeto(_addr, data)

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        self.writeto(addr, _selector(memaddr, addrsize) + _bytes_of(buf))

    def readfrom(self, _addr: int, _nbytes: int, _stop: bool = True) -> bytes:
        buf = bytearray(_nbytes)
        self.readfrom_into(_addr, buf)
        return bytes(buf)

    def readfrom_into(self, _addr: int, _buf: "Any", _stop: bool = True) -> None:
        self._read(_addr, _buf, b"")

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        buf = bytearray(nbytes)
        self.readfrom_mem_into(addr, memaddr, buf, addrsize=addrsize)
        return bytes(buf)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        self._read(addr, buf, _selector(memaddr, addrsize))

    def _read(self, address: int, buf: "Any", selector: bytes) -> None:
        with unlocked:
            if selector:
                self._transfer(address << 1, selector)
            _fill(buf, self._transfer(address << 1 | 1, bytes(len(_bytes_of(buf))))[1])
        self._mcu.clock.run_callbacks()

    def _transfer(self, header: int, data: bytes) -> "tuple[int, bytes]":
        """Send one frame, with the next fault that a test asked for.

        If it fails, raise the OSError that the port raises.
        """
        mcu = self._mcu
        fault = mcu.faults.pop(0) if mcu.faults else None
        acked, data = self._frame(header, data, fault)
        if fault == "timeout":
            mcu.clock.spend(_TIMEOUT_MS * MS)
            enodev = self._port == "esp32" and mcu.version >= (1, 29)
            raise OSError(_ENODEV if enodev else _ETIMEDOUT[mcu.platform], "timed out")
        if acked == _NO_ANSWER or (acked < len(data) and (self._port == "esp32" or header & 1)):
            raise OSError(_EIO if self._port == "rp2" else _ENODEV, "no acknowledgement from 0x%02x" % (header >> 1))
        return acked, data

    def _frame(self, header: int, data: bytes, fault: "str | None") -> "tuple[int, bytes]":
        """Put one frame on the bus. Return the count of acknowledged data bytes, and the data.

        `header` is the address byte. For a read, `data` is as many zeros as are wanted, and the chip's answer is
        returned.
        """
        circuit, reading = self._mcu.circuit, header & 1
        self._mcu.begin_event()
        if circuit.sda_stuck_low and (self._port == "soft" or (self._port == "rp2" and not data)):
            # A bus that is driven by software takes a stuck SDA for an acknowledgement. rp2 scans by software too.
            return len(data), data
        targets = [] if fault in ("nack", "timeout") else circuit.targets(header >> 1, self.pins)
        if reading and targets:
            answer = targets[0].send(len(data))
            data, targets = (data, []) if answer is None else (answer, targets)
        acked = len(data) - (fault == "short") if targets else _NO_ANSWER
        freq = self._freq * self._mcu.hz // self._set_up_at_hz if self._port == "rp2" else self._freq
        for watcher in circuit.frame_watchers:
            watcher(self.pins, header, data, acked, freq)
        bits = 9 * (1 + min(len(data), acked + 1)) + 2
        circuit.clock.spend(bits * SECOND // freq)
        if data and acked == len(data) and not reading:
            for target in targets:
                target.receive(data, freq)
        return acked, data


class SoftI2C(_Controller):
    _port = "soft"

    def __init__(self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self.init(scl, sda, freq=freq)

    def init(self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self._mcu = current()
        self.pins = (pad_of(sda).number, pad_of(scl).number)
        self._freq = whole(freq)
        self._written: bytes | None = None  # the bytes written since start(), or None outside a frame
        self._read_count = 0

    def start(self) -> None:
        self.stop()
        self._written, self._read_count = b"", 0

    def stop(self) -> None:
        written, self._written = self._written, None
        if written and not written[0] & 1:  # a chip acts on a frame at its end
            self._frame(written[0], written[1:], None)
        self._mcu.clock.run_callbacks()

    def write(self, buf: "Any") -> int:
        self._mcu.clock.poll()
        if self._written is None:
            return 0
        data = _bytes_of(buf)
        self._written += data
        return len(data) if data and self._mcu.circuit.targets(self._written[0] >> 1, self.pins) else 0

    def readinto(self, buf: "Any", nack: bool = True) -> None:
        before = self._read_count
        self._read_count += len(_bytes_of(buf))
        acked, data = _NO_ANSWER, b""
        if self._written and self._written[0] & 1:
            acked, data = self._frame(self._written[0], bytes(self._read_count), None)
        _fill(buf, b"\xff" * (self._read_count - before) if acked == _NO_ANSWER else data[before:])

    def __repr__(self) -> str:
        return "SoftI2C(scl=%d, sda=%d, freq=%d)" % (self.pins[1], self.pins[0], self._freq)


class I2C(_Controller):
    """As on a board, I2C(id) always gives the same object for a bus, which keeps its pins until it is given others."""

    def __new__(cls, id: int = 0, *args: "Any", **kwargs: "Any") -> "I2C":
        mcu = current()
        if args and not mcu.rp2:
            raise TypeError("extra positional arguments given")
        whole(kwargs.get("freq", args[0] if args else 0))
        if id not in range(mcu.spec.i2c_buses):
            raise ValueError("I2C(%r) doesn't exist" % (id,))
        if id not in mcu.i2c:
            bus = mcu.i2c[id] = object.__new__(cls)
            bus._mcu, bus._port, bus.pins = mcu, mcu.platform, mcu.spec.default_i2c_pins(id, mcu.version)
            bus._freq, bus._set_up_at_hz = 400_000, mcu.hz
        return mcu.i2c[id]

    def __init__(
        self,
        id: int = 0,
        freq: "int | None" = None,
        *,
        scl: "Any" = None,
        sda: "Any" = None,
        timeout: "int | None" = None,
    ) -> None:
        self._id = id
        if self._mcu.rp2 and (freq, scl, sda, timeout) == (None, None, None, None):
            return  # rp2 sets a bus up afresh only if it is given a setting
        old_sda, old_scl = self.pins
        pins = (old_sda if sda is None else pad_of(sda).number, old_scl if scl is None else pad_of(scl).number)
        for line, pin in (("sda", pins[0]), ("scl", pins[1])):
            if not self._mcu.spec.fits_i2c(id, line, pin):
                raise ValueError("bad %s pin" % line.upper())
        for bus in self._mcu.circuit.buses:
            if bus.targets and bus.id == id and bus.pins == self.pins != pins:
                text = "I2C(%d) has moved from SDA %d and SCL %d to SDA %d and SCL %d" % ((id,) + self.pins + pins)
                names = ", ".join(sorted(target.name for target in bus.targets))
                self._mcu.circuit.note("%s, which cuts off %s. Use the global i2c, or another id." % (text, names))
        self.pins, self._freq, self._set_up_at_hz = pins, freq or 400_000, self._mcu.hz

    def init(self, *args: "Any", **kwargs: "Any") -> None:
        raise OSError("I2C operation not supported")

    start = stop = write = readinto = init

    def __repr__(self) -> str:
        pins, freq = "scl=%d, sda=%d" % (self.pins[1], self.pins[0]), "freq=%d" % self._freq
        return "I2C(%d, %s, %s, timeout=50000)" % ((self._id,) + ((freq, pins) if self._mcu.rp2 else (pins, freq)))


def _bytes_of(buf: "Any") -> bytes:
    return bytes(view_of(buf))


def _fill(buf: "Any", data: bytes) -> None:
    view_of(buf)[:] = data


def _selector(register: int, addrsize: int) -> bytes:
    with unlocked:
        if addrsize not in (8, 16, 24, 32):
            raise ValueError("invalid addrsize")
        return (register & (1 << addrsize) - 1).to_bytes(addrsize // 8, "big")
