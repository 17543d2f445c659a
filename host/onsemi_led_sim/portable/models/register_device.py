"""Some other chip on the bus, such as a sensor."""

from ..circuit import Circuit
from .model import I2CModel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class RegisterDevice(I2CModel):
    """A write selects a register, and fills it and the next ones. A read starts at the selected one.

    A register holds a byte, several bytes, or a function that returns either. One that was never set holds 0.
    """

    outputs = ()
    full = ()

    def __init__(self, circuit: Circuit, name: str, address: int, registers: "dict[int, Any]", addrsize: int) -> None:
        super().__init__(circuit, name, {"address": address})
        if addrsize not in (8, 16):
            raise ValueError("addrsize must be 8 or 16, not %r" % (addrsize,))
        self.registers = dict(registers)
        self._selector_bytes = addrsize // 8
        self._selected = 0
        for number, value in self.registers.items():
            if type(number) is not int or not 0 <= number < 1 << addrsize:
                raise ValueError("a register's number must be from 0 to %#x, not %r" % ((1 << addrsize) - 1, number))
            if not callable(value):
                self._contents(number)

    def readings(self) -> "tuple[float, ...]":
        return ()

    def receive(self, frame: bytes, freq: int) -> None:
        self._record(frame)
        number = self._selected = int.from_bytes(frame[: self._selector_bytes], "big")
        data = frame[self._selector_bytes :]
        while data:
            held, old = self.registers.get(number, 0), self._contents(number)
            if isinstance(held, int):
                self.registers[number] = data[0]
            elif not callable(held):
                self.registers[number] = data[: len(old)] + old[len(data) :]
            data = data[len(old) :]
            number += 1

    def send(self, count: int) -> bytes:
        data = b""
        number = self._selected
        while len(data) < count:
            data += self._contents(number)
            number += 1
        return data[:count]

    def _contents(self, number: int) -> bytes:
        value = self.registers.get(number, 0)
        value = value() if callable(value) else value
        if isinstance(value, int) and 0 <= value <= 255:
            return bytes([value])
        if isinstance(value, (bytes, bytearray)) and value:
            return bytes(value)
        raise ValueError("register %#x of %s must hold 0 to 255 or bytes, not %r" % (number, self.name, value))
