"""Checks a board against its microcontroller, and each entry against its driver."""

import inspect
import keyword
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import onsemi_led
from onsemi_led import CHIPS
from onsemi_led.core import ncp5008
from onsemi_led_sim import Bench
from onsemi_led_sim.mcus import MCUS, Mcu, rp2_i2c_bus, rp2_slice

from ..errors import ToolError, nearest
from .file import BUS_DEFAULTS, Board, read_board

PIN_KEYS = ("cs", "clk", "pwm", "stby", "enable")
FIRMWARE_NAMES = ("status", "scan", "demo", "off", "commands", "i2c")
_LOGIC_VOLTS = 3.3
_OVERSHOOT_VOLTS = 0.3  # that an NCP5008 input may go above v_bat


@dataclass
class Findings:
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    wiring: dict[str, str] = field(default_factory=dict)  # by light
    ranges: dict[str, list[str]] = field(default_factory=dict)


def checked_board(name_or_file: str) -> Board:
    return check(name_or_file)[0]


def check(name_or_file: str) -> tuple[Board, Findings]:
    """Return the board with its names in their usual spelling, or raise with every fault found."""
    board = read_board(name_or_file)
    if board.mcu is None:
        raise ToolError(f'{board.path}: MCU is missing. Add a line such as MCU = "rp2040".')
    mcu = str(board.mcu).strip().lower().replace("-", "")
    if mcu not in MCUS:
        raise ToolError(f"{board.path}: MCU: {board.mcu!r} is not supported. {nearest(mcu, MCUS)}")
    if not isinstance(board.lights, dict) or not board.lights:
        raise ToolError(f'{board.path}: LIGHTS must name at least one, such as {{"rgb": {{"chip": "NCP5623B"}}}}.')
    checker = _Checker(mcu)
    i2c = None if board.i2c is None else checker.bus(board.i2c)
    with Bench(mcu=mcu):
        lights = {name: checker.light(name, entry, board.i2c is not None) for name, entry in board.lights.items()}
    if checker.found.errors:
        raise ToolError("\n".join(f"{board.path}: {error}" for error in checker.found.errors))
    return replace(board, mcu=mcu, i2c=i2c, lights=lights), checker.found


def logic_warning(v_bat: float) -> str | None:
    """Why a 3.3 V pin cannot drive an NCP5008 on this supply, if it cannot."""
    high = v_bat * ncp5008.LOGIC_HIGH
    if high > _LOGIC_VOLTS:
        return f"3.3 V logic cannot drive /CS and CLK: a high is {high:.3g} V here. Add a level shifter."
    if v_bat + _OVERSHOOT_VOLTS < _LOGIC_VOLTS:
        return "3.3 V logic on /CS and CLK is more than 0.3 V above the supply. Add a level shifter."
    return None


class _Refused(Exception):
    pass


class _WillingBus:
    def writeto(self, address: int, frame: bytes) -> int:
        return len(frame)


class _Checker:
    def __init__(self, mcu: str) -> None:
        self.mcu_name = mcu
        self.mcu: Mcu = MCUS[mcu]
        self.found = Findings()
        self.pin_users: dict[int, str] = {}
        self.address_users: dict[int, str] = {}
        self.pwm_users: list[tuple[str, int, int]] = []

    def bus(self, entry: Any) -> Any:
        try:
            if not isinstance(entry, dict):
                raise _Refused('it must be a dict, such as {"id": 0, "sda": 4, "scl": 5}.')
            _check_keys(entry, known=("id", "sda", "scl", "freq"), required=("sda", "scl"))
            entry = BUS_DEFAULTS | entry
            if type(entry["id"]) is not int or entry["id"] not in range(self.mcu.i2c_buses):
                ids = " or ".join(map(str, range(self.mcu.i2c_buses)))
                raise _Refused(f"the {self.mcu_name} has no bus {entry['id']!r}. Use id {ids}.")
            if type(entry["freq"]) is not int or not 1000 <= entry["freq"] <= 400_000:
                raise _Refused(f"freq {entry['freq']!r} is out of range. Give it in Hz, from 1_000 to 400_000.")
            for key in ("sda", "scl"):
                self.pin("I2C", key, entry[key])
            if self.mcu.platform == "rp2":
                self.rp2_bus_pins(entry)
        except _Refused as refusal:
            self.found.errors.append(f"I2C: {refusal}")
        return entry

    def rp2_bus_pins(self, entry: dict) -> None:
        bus = rp2_i2c_bus(entry["sda"])
        if bus == rp2_i2c_bus(entry["scl"]) != entry["id"]:
            raise _Refused(f'pins {entry["sda"]} and {entry["scl"]} belong to bus {bus}. Set "id": {bus}.')
        for parity, key in enumerate(("sda", "scl")):
            fitting = [pin for pin in self.usable() if pin & 1 == parity and rp2_i2c_bus(pin) == entry["id"]]
            if entry[key] not in fitting:
                raise _Refused(f"pin {entry[key]} cannot be {key} of bus {entry['id']}. Use {_listed(fitting)}.")

    def light(self, name: Any, entry: Any, has_bus: bool) -> Any:
        try:
            if not (isinstance(name, str) and name.isascii() and name.isidentifier()) or keyword.iskeyword(name):
                raise _Refused("a light's name becomes a Python variable. Use ASCII letters, digits and _.")
            if name in FIRMWARE_NAMES:
                raise _Refused("the firmware uses this name. Give the light another.")
            if not isinstance(entry, dict) or "chip" not in entry:
                raise _Refused('an entry must be a dict with a chip, such as {"chip": "NCP5608"}.')
            chip = {known.lower(): known for known in CHIPS}.get(str(entry["chip"]).strip(" \t").lower())
            if not chip:
                raise _Refused(f"unknown chip {entry['chip']!r}. {nearest(entry['chip'], CHIPS)}")
            entry = entry | {"chip": chip}
            self.driver(name, chip, {key: value for key, value in entry.items() if key != "chip"}, has_bus)
        except _Refused as refusal:
            self.found.errors.append(f"{name}: {refusal}")
        return entry

    def driver(self, name: str, chip: str, options: dict, has_bus: bool) -> None:
        parameters = _parameters(chip)
        on_i2c = parameters.pop("i2c", None) is not None
        if "vref" in options and "vref" in parameters:
            raise _Refused("vref is a function, which a board file cannot hold. Build this light in main.py.")
        required = [key for key, parameter in parameters.items() if parameter.default is parameter.empty]
        _check_keys(options, known=tuple(parameters), required=required)
        settings = {key: parameter.default for key, parameter in parameters.items()} | options
        pins = {key: options[key] for key in PIN_KEYS if key in required or options.get(key) is not None}
        for key, pin in pins.items():
            self.pin(name, key, pin)
        if on_i2c and not has_bus:
            raise _Refused(f'the {chip} needs a bus. Add a line such as I2C = {{"id": 0, "sda": 4, "scl": 5}}.')
        try:
            driver = getattr(onsemi_led, chip)(*[_WillingBus()] * on_i2c, **options)
        except (ValueError, TypeError) as error:
            raise _Refused(f"{error}.") from error
        if on_i2c:
            self.address(name, settings["address"])
        if CHIPS[chip][1] == "pwm":
            self.pwm(name, pins[required[0]], settings["freq"])
        if settings.get("v_bat") and (warning := logic_warning(settings["v_bat"])):
            self.found.warnings.append(f"{name}: {warning}")
        wires = [f"address 0x{settings['address']:02x}"] if on_i2c else []
        self.found.wiring[name] = ", ".join(wires + [f"{key} {pin}" for key, pin in pins.items()])
        self.found.ranges[name] = list(_ranges(driver))

    def usable(self) -> list[int]:
        return [pin for pin in self.mcu.pins if pin not in self.mcu.reserved and pin not in self.mcu.input_only]

    def pin(self, name: str, key: str, pin: Any) -> None:
        free = [pin for pin in self.usable() if pin not in self.pin_users and pin not in self.mcu.strapping]
        remedy = f"Use one of {_listed(free)}."
        if type(pin) is not int or pin not in self.mcu.pins:
            raise _Refused(f"{key}: the {self.mcu_name} has no pin {pin!r}. {remedy}")
        if pin in self.mcu.reserved:
            raise _Refused(f"{key}: pin {pin} is taken by {self.mcu.reserved[pin]}. {remedy}")
        if pin in self.mcu.input_only:
            raise _Refused(f"{key}: pin {pin} is input-only. {remedy}")
        if pin in self.pin_users:
            raise _Refused(f"{key}: pin {pin} is used twice, also as {self.pin_users[pin]}. {remedy}")
        self.pin_users[pin] = f"{key} of {name}"
        if pin in self.mcu.strapping:
            self.found.warnings.append(f"{name}: {key}: {pin} is a strapping pin. A pull on it can change the boot.")
        if pin in self.mcu.low_at_power_up and key in ("cs", "stby"):
            self.found.warnings.append(f"{name}: {key}: pin {pin} is driven low for 60 us at power-up.")

    def address(self, name: str, address: int) -> None:
        if address in self.address_users:
            other = self.address_users[address]
            raise _Refused(f"address 0x{address:02x} is also that of {other}. One bus can hold only one of them.")
        self.address_users[address] = name

    def pwm(self, name: str, pin: int, freq: int) -> None:
        for other, other_pin, other_freq in self.pwm_users if self.mcu.platform == "rp2" else ():
            if pin % 16 == other_pin % 16:
                raise _Refused(f"pin {pin} shares its PWM channel with pin {other_pin} of {other}. Move one of them.")
            if rp2_slice(pin) == rp2_slice(other_pin) and freq != other_freq:
                raise _Refused(
                    f"pin {pin} shares its PWM slice with pin {other_pin} of {other}, which runs at {other_freq} Hz. "
                    "Give both one freq, or move one of them."
                )
        self.pwm_users.append((name, pin, freq))
        if len(self.pwm_users) > self.mcu.pwm_channels:
            raise _Refused(f"the {self.mcu_name} has only {self.mcu.pwm_channels} PWM channels. Remove a light.")
        if len({freq for _, _, freq in self.pwm_users}) > self.mcu.pwm_freqs:
            raise _Refused(f"the {self.mcu_name} makes only {self.mcu.pwm_freqs} PWM frequencies. Reuse one.")


def _parameters(chip: str) -> dict[str, inspect.Parameter]:
    """The constructor's own, and those that it passes on to its base class."""
    driver = getattr(onsemi_led, chip)
    parameters = dict(inspect.signature(driver).parameters)
    if parameters.pop("kwargs", None):
        return dict(inspect.signature(driver.__base__).parameters) | parameters
    return parameters


def _check_keys(entry: dict, known: tuple[str, ...], required: "tuple[str, ...] | list[str]") -> None:
    for key in entry:
        if key not in known:
            raise _Refused(f"unknown key {key!r}. {nearest(key, known)}")
    for key in required:
        if key not in entry:
            raise _Refused(f"the pin {key!r} is missing. Add its number.")


def _ranges(driver: Any) -> Iterator[str]:
    if hasattr(driver, "backlight"):
        yield f"backlight {_range(driver.backlight)}"
        yield f"torch {_range(driver.flash)}"
    elif hasattr(driver, "color"):
        yield f"white {_range(driver)}"
        yield f"one LED {_range(driver.channels[0])}"
    else:
        yield _range(driver)


def _range(light: Any) -> str:
    def ends(figure: str, scale: float = 1) -> str:
        values = []
        for brightness in (1e-9, 1):
            light.brightness = brightness
            values.append(f"{getattr(light, figure) * scale:.4g}")
        light.off()
        return " to ".join(dict.fromkeys(values))

    if light.current_ma is not None:
        return f"{ends('current_ma')} mA" + (" (estimate)" if hasattr(light, "peak_ma") else "")
    if hasattr(light, "peak_ma"):
        return f"{ends('peak_ma')} mA peak (LED current needs v_bat and v_load)"
    return f"{ends('duty', 100)} % duty (current needs r_sense)"


def _listed(pins: list[int]) -> str:
    return ", ".join(map(str, pins))
