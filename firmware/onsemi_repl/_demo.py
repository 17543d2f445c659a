"""What demo() shows. It prints each line as one would type it."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LEVELS = (".brightness = 0.1", ".brightness = 0.7")
_COLORS = (".color = 'red'", ".color = '#08f'", ".fade_color('orange', 600)", ".cycle(1800, n=1)", ".color = 'orange'")
_EFFECTS = (".fade(0, 600)", ".blink(120, n=2)", ".pulse(1000, n=1)")


def show(name: str, light: "Any") -> None:
    if hasattr(light, "backlight"):
        _run(name + ".backlight", light.backlight, _LEVELS + _EFFECTS)
        _run(name + ".flash", light.flash, (".brightness = 0.3", ".off()", ".strobe(%d)" % _strobe_ms(light.flash)))
    else:
        _run(name, light, _LEVELS + (_COLORS if hasattr(light, "color") else ()) + _EFFECTS)


def _strobe_ms(flash: "Any") -> int:
    return min(100, flash._max_strobe_ms)


def _run(name: str, light: "Any", lines: tuple) -> None:
    for line in lines:
        print(name + line)
        exec("light" + line, {"light": light})
        if light.busy:
            light.wait()
        time.sleep_ms(300)
