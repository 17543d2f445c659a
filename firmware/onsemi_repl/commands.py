"""The commands at the REPL. One of them, retry(), is also how boot.py builds the lights."""

import onsemi_led
from onsemi_led.lights.light import Device
from onsemi_led.state.chip import chips

from .buses import bus_of, chip_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .buses import Buses

COMMANDS = ("status", "scan", "demo", "off", "commands")  # no light may have one of these names


class Commands:
    def __init__(self) -> None:
        self._namespaces: list[dict] = []  # the globals of each module that has called start()
        self._i2c: object = None

    def begin(self, buses: "Buses", entries: dict, problems: dict) -> None:
        """Take a board file that has just been read. None of its lights is built yet."""
        self._buses = buses
        self._missing = entries  # the board file's entry for each light that is not built yet
        self._booted: dict[str, Device] = {}
        self._problems = problems
        old, self._i2c = self._i2c, buses[0][1] if buses else None
        for namespace in self._namespaces:
            if old and namespace.get("i2c") is old:
                namespace["i2c"] = self._i2c or old

    def is_in(self, namespace: dict) -> bool:
        return any(each is namespace for each in self._namespaces)

    def hand_out(self, namespace: dict) -> None:
        """Put the lights into `namespace`, and also `i2c` and each command, unless the program uses that name."""
        namespace.update(self._devices())
        if not self.is_in(namespace):
            self._namespaces.append(namespace)
        for name in COMMANDS + ("retry", "help"):
            if name in COMMANDS or name not in self._missing:
                namespace.setdefault(name, getattr(self, name))
        if self._i2c:
            namespace.setdefault("i2c", self._i2c)

    def retry(self) -> "list[str]":
        """Build the board file's lights that are missing, and return the names of those that still are."""
        for name, entry in list(self._missing.items()):
            try:
                light = self._built_by_program(name) if name in self._problems else None
                light = self._booted[name] = light or _build(name, entry, self._buses)
                for namespace in self._namespaces:
                    namespace[name] = light
                self._missing.pop(name, None)
                self._problems.pop(name, None)
            except Exception as error:  # the other lights must still come up
                from onsemi_led.lights.describing import in_words

                can_retry = isinstance(error, OSError) and self._namespaces[0].get("retry") == self.retry
                self._problems[str(name)] = in_words(error) + (". Once it answers, call retry()" if can_retry else "")
        return sorted(str(name) for name in self._missing)

    def status(self) -> None:
        """Show each light, and why one is missing."""
        for name, device in self._devices():
            print("%-8s %r" % (name, device))
        for name in sorted(self._problems):
            print("%-8s %s" % (name, self._problems[name]))

    def scan(self) -> None:
        """List what answers on each I2C bus."""
        from .scanning import show

        show([(bus_id, bus) for bus_id, bus in self._buses if bus])

    def demo(self) -> None:
        """Show what each light can do."""
        from .demo import show

        try:
            self.off()
            show(self._devices())
        finally:
            self.off()

    def off(self) -> None:
        """Switch every light off, those that the program built too. It sends even if they seem to be off."""
        for chip in chips[:]:
            try:
                if not chip.is_closed():
                    chip.off(resend=True)
            except OSError as error:
                print(error.args[-1])

    def commands(self) -> None:
        """List these commands, and all that this board's lights can do."""
        from .verbs import show

        show(self._devices())

    def help(self, *about: object) -> None:
        """MicroPython's help() shows little of a light, so this lists its members. It passes on anything else."""
        from .verbs import explain

        explain(about, self._devices())

    def _devices(self) -> "list[tuple[str, Device]]":
        """Each name with its light. If the program has built a new light under that name, this gives the new one."""
        return [(name, self._built_by_program(name) or self._booted[name]) for name in sorted(self._booted)]

    def _built_by_program(self, name: str) -> "Device | None":
        for namespace in self._namespaces:
            light = namespace.get(name)
            if isinstance(light, Device) and light is not self._booted.get(name):
                return light
        return None


def _build(name: str, entry: dict, buses: "Buses") -> Device:
    if not isinstance(name, str) or name == "i2c" or name in COMMANDS:
        raise ValueError("give this light another name")
    if not isinstance(entry, dict):
        raise TypeError('an entry must be a dict, such as {"chip": "NCP5608"}')
    options = dict(entry)
    typed = options.pop("chip", None)
    chip = {known.upper(): known for known in onsemi_led.CHIPS}.get(chip_of(entry))
    if not chip:
        raise ValueError("chip must be one of %s, not %r" % (", ".join(sorted(onsemi_led.CHIPS)), typed))
    if onsemi_led.CHIPS[chip] == "i2c":
        options.pop("bus", None)
        options["i2c"] = bus_of(entry, buses)
    return getattr(onsemi_led, chip)(**options)
