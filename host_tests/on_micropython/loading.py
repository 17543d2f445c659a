"""Runs on the unix MicroPython, in a fresh process: what a program loads, and a callback that cuts into that.

The code comes on standard input, and the first argument is the minor version of an esp32. `floor` prints the package's
modules after that code. `race MODULE` runs it in the main program, and also in a callback as soon as that module is
there, on MicroPython's own scheduler.
"""

import sys

import micropython

from onsemi_led_sim import Bench
from onsemi_led_sim.portable import runtime

runtime.install()
sys.modules["micropython"] = micropython  # and not the bench's stand-in

import machine  # noqa: E402

import onsemi_led  # noqa: E402

LIGHTS = {
    "rgb": {"chip": "NCP5623B"},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 2, "clk": 3},
    "panel": {"chip": "NCS29001", "pwm": 8, "stby": 9},
}


def floor(code):
    exec(code, names)
    print(*sorted(name[11:] for name in sys.modules if name.startswith("onsemi_led.")))


def race(module, code):
    def use(_=None):
        try:
            exec(code, names)
        except ValueError:  # as the code may mean to
            pass
        done.append(True)

    def watch(_):
        if "onsemi_led." + module in sys.modules:
            use()
        else:
            micropython.schedule(watch, None)  # so it runs at every jump

    done = []
    names["rgb"] = onsemi_led.NCP5623B(names["i2c"])
    assert "onsemi_led." + module not in sys.modules
    micropython.schedule(watch, None)
    use()
    for _ in range(10):
        pass
    print(len(done), "calls")


def most_between_callbacks(code):
    def watch(_):
        counts.append(len(sys.modules))
        if not done:
            micropython.schedule(watch, None)

    counts, done = [len(sys.modules)], False
    micropython.schedule(watch, None)
    exec(code, names)
    done = True
    counts.append(len(sys.modules))
    print(max(after - before for before, after in zip(counts, counts[1:])))  # noqa: B905 - MicroPython has no strict


with Bench(LIGHTS, mcu="esp32", version=(1, int(sys.argv[1]))):
    names = {"i2c": machine.I2C(0), "onsemi_led": onsemi_led}
    globals()[sys.argv[2]](*sys.argv[3:], code=sys.stdin.read())
