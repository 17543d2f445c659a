"""Everything that the simulator knows about the insides of the onsemi_led package.

The rest of the simulator sees only pins and buses, as a chip does. When a module, class or attribute that is named here
moves in lib/, this is the one file to change.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

# The package's global variables that change as it runs, by module, each with the value that it starts with.
STATE: "dict[str, dict[str, Any]]" = {
    "onsemi_repl": {"_lights": None},
    "onsemi_led.state.chip": {"chips": []},
    "onsemi_led.state": {"deadlines": [], "_probe_is_queued": False},
    "onsemi_led.playback.jobs": {
        "jobs": [],
        "_alarm": None,
        "_takes_own_timer": True,
        "_frame_due": None,
        "_rest_ms": 0,
        "_starved_ticks": 0,
    },
}
# What the shipped boot.py does, without its greeting for the REPL, and without hiding an error from a test.
BOOT_PY = "from onsemi_repl import start\n\nstart(globals())\n"
_START_HINT = (
    "Your boot.py does not start the lights. "
    "If it should, put `from onsemi_repl import start` and `start(globals())` at its top."
)
_COMMANDS = {"commands", "demo", "i2c", "off", "retry", "scan", "status"}  # what start() gives beside the lights
_BARE_DRIVERS = "onsemi_led.drivers"
_DEEPEST_SEND = 12  # the most calls that lie between a bare driver's send() and a model


def forget_drivers() -> None:
    """Make the package forget its lights and effects, as a board's reset does.

    Removing its modules from sys.modules would not do, because a test still holds the names that it imported.
    """
    for module_name, variables in STATE.items():
        module = sys.modules.get(module_name)
        for name, value in variables.items() if module else ():
            if value == []:
                getattr(module, name).clear()  # other modules have imported the list itself
            else:
                setattr(module, name, value)
    _forget_boot()


def forget_start() -> None:
    """Make the next start() set the board up afresh. It would otherwise hand out the lights of the last one."""
    if "onsemi_repl" in sys.modules:
        vars(sys.modules["onsemi_repl"]).update(STATE["onsemi_repl"])
    _forget_boot()


def start_hint(error: BaseException, lights: "Iterable[str]") -> str:
    """Advice if the error is about a name that start() would have given, and nothing has called start(). Else ""."""
    if not isinstance(error, (AttributeError, ImportError, NameError)):
        return ""
    if getattr(sys.modules.get("onsemi_repl"), "_lights", None) is not None:
        return ""
    words = str(error).replace("'", " ").split()
    # The error must be "name 'rgb' is not defined", or come of `from boot import rgb` or `boot.rgb`.
    is_about_a_global = isinstance(error, NameError) or "import" in words or "module" in words
    return _START_HINT if is_about_a_global and set(words) & (set(lights) | _COMMANDS) else ""


def _forget_boot() -> None:
    """A boot.py that the program has imported holds the lights of that start(), so it must run again."""
    start = getattr(sys.modules.get("onsemi_repl"), "start", None)
    if start and getattr(sys.modules.get("boot"), "start", None) is start:
        del sys.modules["boot"]


def running_send() -> object:
    """The stack frame of the bare driver's send() that led to this call, or None. This works only on CPython."""
    frame: Any = sys._getframe()
    for _ in range(_DEEPEST_SEND):
        frame = frame.f_back
        if frame is None or (frame.f_code.co_name == "send" and _BARE_DRIVERS in frame.f_globals["__name__"]):
            return frame
    return None


def watch_new_drivers(watcher: "Callable[[object], None]") -> None:
    """From now on, give each new bare driver to `watcher`. The driver has not yet set up its pins or its bus."""
    __import__(_BARE_DRIVERS)
    base: Any = sys.modules[_BARE_DRIVERS].Driver  # every light has a bare driver, and they all derive from this
    build = base.__init__

    def build_and_tell(driver: object) -> None:
        build(driver)
        watcher(driver)

    base.__init__ = build_and_tell


def pin_of(driver: object) -> "Any":
    """The Pin on a bare driver's /CS or PWM line, or None if it has neither."""
    return getattr(driver, "cs", None) or getattr(driver, "pin", None)


def bus_and_address_of(driver: object) -> "tuple[Any, Any]":
    """A bare driver's I2C bus and address. Both are None if it does not use I2C."""
    return getattr(driver, "i2c", None), getattr(driver, "address", None)
