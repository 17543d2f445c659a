"""A simulated board: a microcontroller, its wires and the chip models on them."""

from . import runtime
from .circuit import Circuit
from .clock import MS
from .drivers import forget_drivers
from .machine.microcontroller import Microcontroller
from .mcus import MCUS, SIMULATED
from .runtime import added_modules
from .wifi.stack import Stack
from .wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_FAULTS = ("nack", "short", "timeout")
_OLDEST_VERSION, _NEWEST_VERSION = (1, 25), (1, 29)  # of MicroPython


class Bench:
    """A simulated board. Inside `with Bench(...)`, the modules machine, network and time act on it.

    `circuit`, `clock`, `mcu` and `models` are not public. They are for this project's own tools and tests.
    """

    def __init__(
        self,
        lights: "dict | None" = None,
        *,
        mcu: str = "rp2040",
        i2c: "dict | list[dict] | None" = None,
        version: "tuple[int, int] | None" = None,
        ticks_ms: int = 0,
    ) -> None:
        if mcu not in SIMULATED:
            raise ValueError("mcu must be one of %s, not %r" % (", ".join(sorted(MCUS)), mcu))
        # Avoid 1.26 to 1.28, where the drivers never stop the effects' timer, so a board never looks idle.
        if version is None:
            version = _OLDEST_VERSION if SIMULATED[mcu].timers_since <= _OLDEST_VERSION else _NEWEST_VERSION
        self.circuit = Circuit([i2c] if i2c and isinstance(i2c, dict) else list(i2c or ()))
        self.clock = self.circuit.clock
        self.allows_network = False  # whether the program's sockets may leave this computer
        self.mcu = Microcontroller(self.circuit, mcu, tuple(version), ticks_ms)
        self.mcu.reset_watchers.append(lambda cause: forget_drivers())
        self._stack = Stack(self.mcu, lambda: self.allows_network)
        self._modules: list[tuple[str, object]] = []
        self._is_entered = False
        self._wiring = Wiring(self.circuit, self.mcu.spec)
        self.models = self._wiring.models
        for name, entry in (lights or {}).items():
            self.add(name, **entry)
        self.clock.spend(MS)  # the chips finish their power-on reset before a program starts

    def add(self, name: str, chip: str, **entry: "Any") -> "Any":
        """Wire up one more chip, described as in a board file, and return its model."""
        return self._wiring.add_chip(name, chip, entry)

    def add_device(
        self,
        name: str,
        address: int,
        registers: "dict | None" = None,
        *,
        bus: "int | dict | None" = None,
        addrsize: int = 8,
    ) -> "Any":
        """Put a chip with numbered registers, such as a sensor, on an I2C bus, and return its model."""
        return self._wiring.add_device(name, address, registers or {}, bus, addrsize)

    def add_module(self, name: str, module: object) -> None:
        """Make `import name` give this object, which may be a class.

        A dotted name, such as "machine.UART", adds one member to a module.
        """
        if not isinstance(name, str) or not all(name.split(".")):
            raise TypeError("name must be that of a module, such as 'ntptime', not %r" % (name,))
        if module is None or isinstance(module, (str, dict)):
            raise TypeError("module must be a module, a class or another object with attributes, not %r" % (module,))
        self._modules.append((name, module))
        if self._is_entered:
            added_modules.add(name, module)

    def __getitem__(self, name: str) -> "Any":
        if name not in self.models:
            known = ", ".join(sorted(self.models)) or "none"
            raise KeyError("no chip is named %r: add it to the board file. This board has: %s" % (name, known))
        return self.models[name]

    @property
    def now_ms(self) -> float:
        return self.clock.now_ns / MS

    def advance(self, ms: float) -> None:
        """Let time pass, with timers running."""
        if ms > 0:
            self.clock.sleep(round(ms * MS))
        else:
            self.clock.run_callbacks()

    def fail_i2c(self, fault: str, *, after: int = 0, times: int = 1) -> None:
        """Let `after` frames through, then fail the next ones by "nack", "short" or "timeout"."""
        if fault not in _FAULTS:
            raise ValueError("fault must be one of %s, not %r" % (", ".join(_FAULTS), fault))
        self.mcu.faults = [None if index < after else fault for index in range(after + times)]

    def interrupt(self, action: "Callable[[], None]", *, after: int = 0) -> None:
        """Let `after` frames and pin writes through, and call `action` before the next.

        It may raise KeyboardInterrupt.
        """
        self.mcu.interruptions = [None if index < after else action for index in range(after + 1)]

    def set_input(self, pin: int, level: int) -> None:
        """Drive a pin from outside, as a button does. Its irq handler runs at once."""
        self._wiring.require_pin(pin)
        self.circuit.wire(pin).drive(level)
        self.clock.run_callbacks()

    def set_voltage(self, pin: int, volts: "float | Callable[[], float]") -> None:
        """Set the voltage that an ADC reads on a pin: a number, or a function that is called at each reading."""
        self._wiring.require_pin(pin)
        if not callable(volts) and (type(volts) not in (int, float) or volts != volts):
            raise TypeError("volts must be a number, or a function that returns one, not %r" % (volts,))
        self.circuit.wire(pin).volts = volts

    def soft_reset(self) -> None:
        """Reset as Ctrl-D does. Timers stop, and the chips keep their state.

        PWM stops or goes on, as it does on the real port.
        """
        self.mcu.soft_reset()
        self._stack.close_sockets()
        forget_drivers()

    def check(self) -> None:
        """Raise the first broken rule or callback error, even if the code under test swallowed it."""
        for error in self.circuit.violations + self.clock.callback_errors:
            raise error
        for model in self.models.values():
            model.check_at_rest()

    def __enter__(self) -> "Bench":
        runtime.enter(self.mcu, self._stack)
        self._is_entered = True
        for name, module in self._modules:
            added_modules.add(name, module)
        forget_drivers()
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        forget_drivers()
        self._is_entered = False
        runtime.leave()
        if kind is None:
            self.check()
