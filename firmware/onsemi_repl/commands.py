"""The commands at the REPL."""

from onsemi_led.chip import chips
from onsemi_led.light import Device

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

COMMANDS = ("status", "scan", "demo", "off", "commands")


class Commands:
    def __init__(self, namespace: dict, buses: "list[tuple[object, I2C | None]]", lights: dict, problems: dict) -> None:
        self._namespace = namespace
        self._buses = [(bus_id, bus) for bus_id, bus in buses if bus]
        self._booted = lights
        self._problems = problems

    def status(self) -> None:
        """Show each light, and why one is missing."""
        for name, device in self._devices():
            print("%-8s %r" % (name, device))
        for name in sorted(self._problems):
            print("%-8s %s" % (name, self._problems[name]))

    def scan(self) -> None:
        """List what answers on each I2C bus."""
        from .scanning import show

        show(self._buses)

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
                if chip.open_user():
                    chip.off(resend=True)
            except OSError as error:
                print(error.args[-1])

    def commands(self) -> None:
        """List these commands, and all that this board's lights can do."""
        from .verbs import show

        show(self._devices())

    def _devices(self) -> "list[tuple[str, Device]]":
        """By name. One that was built again under its name takes the old one's place."""
        found = [(name, self._namespace.get(name)) for name in sorted(self._booted)]
        return [(name, device if isinstance(device, Device) else self._booted[name]) for name, device in found]
