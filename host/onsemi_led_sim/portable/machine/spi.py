"""machine.SPI and machine.SoftSPI. Nothing is on the bus: a transfer takes its time, and reads zeros."""

from ..clock import MS, SECOND
from ..heap import unlocked
from ..interpreter import whole
from . import gpio
from .buffers import clear, size_of
from .microcontroller import Microcontroller, current
from .pin import pad_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_PINS = ("sck", "mosi", "miso")
_FORMAT = ("polarity", "phase", "bits", "firstbit")
_SETTINGS = ("baudrate",) + _FORMAT + _PINS
_KEEP = -1  # a setting with this value stays as it is
_STEP_NS = 20 * MS
_RP2_CLOCK_HZ = 48_000_000  # MicroPython runs the peripherals from the USB's clock
_RP2_PIN_IN_FOUR = {"sck": 2, "mosi": 3, "miso": 0}
_ESP32_CLOCK_HZ = 80_000_000
_ESP32_CYCLES_A_SOFT_BIT = 200


class _Controller:
    """The transfer methods that SPI and SoftSPI share.

    An argument whose name starts with an underscore cannot be passed by keyword on a board.
    """

    # use_bit_orders_of() gives these their values.
    MSB: int
    LSB: int

    _mcu: Microcontroller
    _settings: "dict[str, Any]"  # holds the baud rate that the port really makes, and the pins as numbers

    def write(self, _buf: "Any") -> None:
        with unlocked:
            size = size_of(_buf)
        self._transfer(size)

    def read(self, _nbytes: int, _write: int = 0) -> bytes:
        buf = bytearray(whole(_nbytes))
        self.readinto(buf, _write)
        return bytes(buf)

    def readinto(self, _buf: "Any", _write: int = 0) -> None:
        whole(_write)
        self.write_readinto(_buf, _buf)

    def write_readinto(self, _write_buf: "Any", _read_buf: "Any") -> None:
        with unlocked:
            size = size_of(_write_buf)
            if size != size_of(_read_buf):
                raise ValueError("buffers must be the same length")
            clear(_read_buf)
        self._transfer(size)

    def deinit(self) -> None:
        """Do nothing. Only SPI on esp32 has anything to release."""

    def _bits_in(self, size: int) -> int:
        return 8 * size

    def _transfer(self, size: int) -> None:
        """Let the time of a transfer pass. As on a board, soft callbacks wait until it is over.

        The time passes in steps, so that the run can pause or end during a long transfer.
        """
        mcu = self._mcu
        clock = mcu.clock
        with unlocked:
            left_ns = self._bits_in(size) * SECOND // self._settings["baudrate"]
            clock.note_progress()
            while left_ns:
                step_ns = min(left_ns, _STEP_NS)
                if clock.now_ns < mcu.deadline_ns:
                    step_ns = min(step_ns, mcu.deadline_ns - clock.now_ns)
                clock.spend(step_ns)
                left_ns -= step_ns
                if clock.pace:
                    clock.pace()
                if left_ns and clock.between_calls and not clock.in_callback:
                    clock.between_calls()
        clock.run_callbacks()

    def _take_pins(self) -> None:
        """Take the bus's pins from whatever drove them before, and set the outputs to their idle levels."""
        for name in _PINS:
            number = self._settings[name]
            if number is not None:
                use = self._mcu.circuit.pin_uses.get(number)
                if use:
                    text = "SPI has taken pin %d as its %s, and that is %s's %s." % ((number, name) + use)
                    self._mcu.circuit.note(text + " Give it another pin, or change the board file.")
                level = int(name == "sck" and bool(self._settings["polarity"]))
                self._set_pad(number, gpio.IN if name == "miso" else gpio.OUT, level)

    def _set_pad(self, number: int, mode: int, level: int) -> None:
        pad = self._mcu.pad(number)
        pad.mode, pad.level, pad.channel = mode, level, None
        pad.update()

    def _listed(self, names: "tuple[str, ...]", no_pin: object = None) -> str:
        values = [no_pin if self._settings[name] is None else self._settings[name] for name in names]
        return ", ".join(["%s=%s" % (name, values[index]) for index, name in enumerate(names)])


class SoftSPI(_Controller):
    def __init__(self, *args: "Any", **kwargs: "Any") -> None:
        given = _parse(args, kwargs, _SETTINGS, 1)
        if given.get("bits", 8) != 8:
            raise ValueError("bits must be 8")
        if not all(name in given for name in _PINS):
            raise ValueError("must specify all of sck/mosi/miso")
        self._mcu = current()
        self._settings = _defaults(500_000)
        self._set_up(given)

    def init(self, *args: "Any", **kwargs: "Any") -> None:
        self._set_up(_parse(args, kwargs, _without("bits"), 3))

    def _set_up(self, given: "dict[str, Any]") -> None:
        for name in _PINS:
            if name in given:
                given[name] = pad_of(given[name]).number
        if "baudrate" in given:
            given["baudrate"] = _soft_baudrate(self._mcu, given["baudrate"])
        self._settings.update(given)
        self._take_pins()

    def __repr__(self) -> str:
        return "SoftSPI(%s)" % self._listed(_without("bits"))


class SPI(_Controller):
    """As on a board, SPI(id) always gives the same object for a bus."""

    _id: int
    _is_open: bool

    def __new__(cls, *args: "Any", **kwargs: "Any") -> "Any":
        mcu = current()
        if not mcu.rp2 and (not args or args[0] == -1):
            print("Warning: SPI(-1, ...) is deprecated, use SoftSPI(...) instead")
            return SoftSPI(*args[1:], **kwargs)
        given = _parse(args, kwargs, ("id",) + _SETTINGS, 2)
        id = given.pop("id", 0)
        if id not in mcu.spec.spi_pins:
            raise ValueError("SPI(%d) doesn't exist" % id)
        bus = mcu.spi.get(id)
        if bus is None:
            bus = object.__new__(cls)
            bus._mcu, bus._id, bus._settings, bus._is_open = mcu, id, {}, False
        pins: dict[str, Any] = dict(zip(_PINS, mcu.spec.spi_pins[id]))  # noqa: B905
        if not mcu.rp2:
            bus._set_up_esp32(_defaults(500_000) | pins | given)
        elif len(args) > 1 or kwargs or not bus._is_open:  # rp2 sets a bus up afresh only if it is given a setting
            pins = {name: bus._rp2_pin(name, given, bus._settings.get(name, pins[name])) for name in _PINS}
            bus._set_up_rp2(_defaults(1_000_000) | given | pins)
            bus._take_pins()
        mcu.spi[id] = bus
        return bus

    def __init__(self, *args: "Any", **kwargs: "Any") -> None:
        """Do nothing: __new__ has set up the bus."""

    def init(self, *args: "Any", **kwargs: "Any") -> None:
        with unlocked:
            if self._mcu.rp2:
                self._set_up_rp2(_parse(args, kwargs, ("baudrate",) + _FORMAT, 0))
            else:
                self._set_up_esp32(_parse(args, kwargs, _SETTINGS, 1))

    def deinit(self) -> None:
        if not self._mcu.rp2 and self._is_open:
            self._is_open = False
            for name in _PINS:
                if self._settings[name] is not None:
                    self._set_pad(self._settings[name], gpio.IN, 0)

    def _rp2_pin(self, name: str, given: "dict[str, Any]", before: "int | None") -> "int | None":
        """The pin number for SCK, MOSI or MISO. On rp2, each pin can serve only one of these, on one bus.

        Passing None leaves MISO out. For the other two it keeps the pin that the bus had `before`.
        """
        if name not in given or given[name] == (-1 if name == "miso" else None):
            return before
        if given[name] is None:
            return None
        number = pad_of(given[name]).number
        if number % 4 != _RP2_PIN_IN_FOUR[name] or number // 8 % 2 != self._id:
            raise ValueError("bad %s pin" % name.upper())
        return number

    def _set_up_rp2(self, given: "dict[str, Any]") -> None:
        if given.get("firstbit") == self.LSB:
            raise NotImplementedError("LSB")
        if "baudrate" in given:
            given["baudrate"] = _rp2_baudrate(given["baudrate"])
        self._settings.update(given)
        self._is_open = True

    def _set_up_esp32(self, given: "dict[str, Any]") -> None:
        for name in _PINS:
            if given.get(name) is not None:
                given[name] = pad_of(given[name]).number
        if "baudrate" in given:
            given["baudrate"] = _esp32_baudrate(given["baudrate"])
        settings = self._settings | given
        if settings["bits"] <= 0:
            raise ValueError("invalid bits")
        if settings["sck"] in self._mcu.spec.input_only or settings["mosi"] in self._mcu.spec.input_only:
            raise OSError("invalid configuration")
        if settings != self._settings or not self._is_open:
            self.deinit()
            self._settings, self._is_open = settings, True
            self._take_pins()

    def _bits_in(self, size: int) -> int:
        word = self._settings["bits"]
        if self._mcu.rp2:  # each byte goes as one word
            return size * max(1, word)
        if not self._is_open:
            raise OSError("transfer on deinitialized SPI")
        if 8 * size < word:
            raise ValueError("buffer too short")
        return 8 * size // word * word

    def __repr__(self) -> str:
        if self._mcu.rp2:
            return "SPI(%d, %s)" % (self._id, self._listed(_without("firstbit")))
        return "SPI(id=%d, %s)" % (self._id, self._listed(_SETTINGS, -1))


def use_bit_orders_of(platform: str) -> None:
    _Controller.MSB, _Controller.LSB = (1, 0) if platform == "rp2" else (0, 1)


def _parse(args: tuple, kwargs: dict, names: "tuple[str, ...]", positional: int) -> "dict[str, Any]":
    """Gather the arguments into a dict by name. The first `positional` of the `names` may be given by position."""
    if len(args) > positional:
        raise TypeError("extra positional arguments given")
    given = {names[index]: value for index, value in enumerate(args)}
    for name, value in kwargs.items():
        if name in given or name not in names:
            raise TypeError("extra keyword arguments given: %s" % name)
        given[name] = value
    return {name: value for name, value in given.items() if name in _PINS or whole(value) != _KEEP or name == "id"}


def _without(setting: str) -> "tuple[str, ...]":
    return tuple(name for name in _SETTINGS if name != setting)


def _defaults(baudrate: int) -> "dict[str, Any]":
    return {"baudrate": baudrate, "polarity": 0, "phase": 0, "bits": 8, "firstbit": _Controller.MSB}


def _rp2_baudrate(wanted: int) -> int:
    """The fastest rate up to `wanted` that rp2 can make with an even prescaler and a divider of up to 256."""
    wanted %= 1 << 32  # the port takes it as unsigned
    prescaler = min(256, _RP2_CLOCK_HZ // (512 * max(1, wanted)) * 2 + 2)
    divider = min(256, _RP2_CLOCK_HZ // (prescaler * (wanted + 1)) + 1)
    return _RP2_CLOCK_HZ // (prescaler * divider)


def _esp32_baudrate(wanted: int) -> int:
    """The rate nearest to `wanted` that esp32 can make with a whole divider."""
    divider = max(1, _ESP32_CLOCK_HZ // _positive(wanted))
    faster, slower = _ESP32_CLOCK_HZ // divider, _ESP32_CLOCK_HZ // (divider + 1)
    return faster if faster - wanted < wanted - slower else slower


def _soft_baudrate(mcu: Microcontroller, wanted: int) -> int:
    """The rate that SoftSPI makes. Half a bit lasts whole microseconds, except at an esp32's top speed."""
    fastest = mcu.hz // _ESP32_CYCLES_A_SOFT_BIT
    if not mcu.rp2 and wanted >= fastest:
        return fastest
    return 500_000 // (499_999 // _positive(wanted) + 1)


def _positive(baudrate: int) -> int:
    if baudrate <= 0:  # a board hangs or crashes
        raise ValueError("baudrate must be above 0")
    return baudrate


use_bit_orders_of("rp2")  # a module may read SPI.MSB as it is imported, before there is a bench
