"""Builds the board file's lights, and hands them to the program with the commands."""

import onsemi_led
from onsemi_led.lights.light import Device
from onsemi_led.state.chip import chips

from .buses import bus_of, chip_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .buses import Buses

_LATE_COMMANDS = ("status", "scan", "demo", "commands", "help")  # these are in commands.py
_RESERVED = ("status", "scan", "demo", "off", "commands", "i2c")  # no light may have one of these names


class Lights:
    def __init__(self) -> None:
        self._namespaces: list[dict] = []  # the globals of each module that has called start()
        self._i2c: object = None

    def begin(self, buses: "Buses", entries: dict, problems: dict) -> None:
        """Take a board file that has just been read. None of its lights is built yet."""
        self.buses = buses
        self.problems = problems
        self._missing = dict(entries)  # the board file's entry for each light that is not built yet
        self._built: dict[str, Device] = {}
        old, self._i2c = self._i2c, buses[0][1] if buses else None
        for namespace in self._namespaces:
            if old and namespace.get("i2c") is old:
                namespace["i2c"] = self._i2c or old

    def are_in(self, namespace: dict) -> bool:
        return id(namespace) in map(id, self._namespaces)

    def hand_out(self, namespace: dict) -> None:
        """Put the lights into `namespace`, and also `i2c` and each command, unless the program uses that name."""
        namespace.update(self.by_name())
        if not self.are_in(namespace):
            self._namespaces.append(namespace)
        for name in _LATE_COMMANDS + ("off", "retry"):
            if name in _RESERVED or name not in self._missing:
                namespace.setdefault(name, _late_command(name, self) if name in _LATE_COMMANDS else getattr(self, name))
        if self._i2c:
            namespace.setdefault("i2c", self._i2c)

    def by_name(self) -> "list[tuple[str, Device]]":
        """Each name with its light. If the program has built a new light under that name, this gives the new one."""
        return [(name, self._built_by_program(name) or self._built[name]) for name in sorted(self._built)]

    def retry(self) -> "list[str]":
        """Build the board file's lights that are missing, and return the names of those that still are."""
        for name, entry in list(self._missing.items()):
            try:
                light = self._built_by_program(name) if name in self.problems else None
                light = self._built[name] = light or _build(name, entry, self.buses)
                for namespace in self._namespaces:
                    namespace[name] = light
                self._missing.pop(name, None)
                self.problems.pop(name, None)
            except Exception as error:  # the other lights must still come up
                from .missing import explained

                can_retry = self._namespaces[0].get("retry") == self.retry
                self.problems[str(name)] = explained(error, entry, can_retry)
        return sorted(map(str, self._missing))

    def off(self) -> None:
        """Switch every light off, those that the program built too. It sends even if they seem to be off."""
        for chip in chips[:]:
            try:
                if not chip.is_closed():
                    chip.forget()
                    chip.off()
            except OSError as error:
                print(error.args[-1])
        if self._missing:
            from .missing import put_out

            put_out(self._missing, self.buses)

    def _built_by_program(self, name: str) -> "Device | None":
        for namespace in self._namespaces:
            light = namespace.get(name)
            if isinstance(light, Device) and light is not self._built.get(name):
                return light
        return None


def _late_command(name: str, lights: Lights) -> "Callable[..., None]":
    def command(*arguments: object) -> None:
        from . import commands

        getattr(commands, name)(lights, *arguments)

    return command


def _build(name: str, entry: dict, buses: "Buses") -> Device:
    """A wrong entry raises some error here, and explained() finds the words for it."""
    if not isinstance(name, str) or name in _RESERVED:
        raise ValueError("give this light another name")
    chip = {known.upper(): known for known in onsemi_led.CHIPS}[chip_of(entry)]
    options = dict(entry)
    del options["chip"]
    if onsemi_led.CHIPS[chip] == "i2c":
        options.pop("bus", None)
        options["i2c"] = bus_of(entry, buses)
    return getattr(onsemi_led, chip)(**options)
