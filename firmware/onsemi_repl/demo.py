"""What demo() shows. It prints each line as one would type it."""

import time

from onsemi_led.lights.describing import in_words
from onsemi_led.lights.light import Device

from .verbs import lights_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LOOK_MS = 600
# A board file lists a chip on a DAC as an NCP5008Local, and only the program knows how to set that DAC.
_ON_A_DAC = "If r_ref goes to a DAC, demo() sets it only after %s = NCP5008Dac(...)."

# A light gets the first of these whose member it has. Each is (member, what to watch, lines).
_SHOWS = (
    (
        "color",
        "orange keeps its hue when dim, then the hues go round",
        (".color = 'orange'", ".brightness = 0.2", ".cycle(2400, n=1)", ".fade(0, 600)"),
    ),
    ("strobe", "one short flash, so do not look into it", (".strobe(100)",)),
    (
        "peak_ma",
        "the dimmest it can be, then two flashes that die away",
        (".nudge(0.001)", ".play([(1, 0), (0, 400)], n=2)"),
    ),
    ("brightness", "half as bright to the eye, then one breath", (".brightness = 0.5", ".pulse(1500, n=1)")),
)


def show(devices: "list[tuple[str, Device]]") -> None:
    if not devices:
        print("This board has no lights: status() says why.")
        return
    print("On this board: %s." % ", ".join("%s (%s)" % (name, type(device).__name__) for name, device in devices))
    for device_name, device in devices:
        for name, light in lights_of(device_name, device):
            watch, lines = next(each[1:] for each in _SHOWS if hasattr(type(light), each[0]))
            print("\n%s, %s: %s" % (name, type(device).__name__, watch))
            if type(device).__name__ == "NCP5008Local":
                print(_ON_A_DAC % name)
            try:
                _run(name, light, lines)
            except (OSError, RuntimeError, ValueError) as error:  # the other lights still get their demo
                print("%s: %s" % (name, in_words(error)))
    name, _ = lights_of(*devices[-1])[0]
    print("\nNext, at the REPL: %s.pulse(), then off(). commands() lists the rest." % name)


def _run(name: str, light: "Any", lines: tuple) -> None:
    for line in lines:
        print(">>> " + name + line)
        exec("light" + line, {"light": light})
        light.wait()
        time.sleep_ms(_LOOK_MS)
