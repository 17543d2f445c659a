"""The commands at the REPL."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C

COMMANDS = (
    ("status", "show each light, and why one is missing"),
    ("scan", "list what answers on the I2C bus"),
    ("demo", "show what each light can do"),
    ("off", "switch every light off"),
    ("commands", "show this list"),
)

_AT_ADDRESS = {0x38: "NCP5623B, or an AHT20 or touch controller", 0x39: "NCP5608 or NCP5623C"}
_ADDRESSES = 112


class Commands:
    def __init__(self, namespace: dict, i2c: "I2C | None", lights: dict, problems: dict) -> None:
        self._namespace = namespace
        self._i2c = i2c
        self._booted = lights
        self._problems = problems

    def status(self) -> None:
        for name, light in self._lights():
            print("%-8s %r" % (name, light))
        for name in sorted(self._problems):
            print("%-8s %s" % (name, self._problems[name]))

    def scan(self) -> None:
        if not self._i2c:
            print("This board has no working I2C entry.")
            return
        found = self._i2c.scan()
        if not found:
            print("Nothing answers: check power, SDA, SCL and their pull-ups.")
        elif len(found) >= _ADDRESSES:
            print("Every address answers: SDA is stuck low.")
        else:
            for address in found:
                print("0x%02x  %s" % (address, _AT_ADDRESS.get(address, "not one of these chips")))

    def demo(self) -> None:
        from ._demo import show

        try:
            self.off()
            for name, light in self._lights():
                try:
                    show(name, light)
                except (OSError, RuntimeError) as error:  # a dead or closed one must not stop the rest
                    print("%s: %s" % (name, error.args[-1]))
        finally:
            self.off()

    def off(self) -> None:
        from onsemi_led._chip import _users

        failures = set()
        for chip in list(_users.values()):  # with those that the program built itself
            for light in chip.lights:
                try:
                    if not light._closed:
                        light.off()
                except OSError as error:
                    failures.add(error.args[-1])
        for failure in sorted(failures):
            print(failure)

    def commands(self) -> None:
        for name, purpose in COMMANDS:
            print("%-11s %s" % (name + "()", purpose))
        banks = "%s.backlight, %s.flash"
        names = [banks % (name, name) if hasattr(light, "flash") else name for name, light in self._lights()]
        print("Lights: %s" % (", ".join(names) or "none"))
        print("Each has .brightness, .on(), .off(), .fade(brightness, ms), .blink() and .pulse().")

    def _lights(self) -> "list[tuple[str, object]]":
        """By name. One that was built again under its name takes the old one's place."""
        found = [(name, self._namespace.get(name)) for name in sorted(self._booted)]
        return [(name, light if hasattr(light, "_chip") else self._booted[name]) for name, light in found]
