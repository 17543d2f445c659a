"""Runs on the unix MicroPython, on a copy of the package: every public member, after its folder has been renamed.

With the argument `preload`, preload() is called first. A new member fails here until it has an entry below.
"""

import os
import sys

from onsemi_led_sim import Bench
from onsemi_led_sim.portable import runtime

runtime.install()

import asyncio  # noqa: E402

import onsemi_led  # noqa: E402
from rigs import BARE, KINDS, Bare, Rig, members  # noqa: E402

PATTERN = [(1, 20), (0.5, 20)]
# What each method is called with. A method that is not listed must take no arguments.
ARGUMENTS = {
    "fade": (0.5, 20),
    "fade_color": ("teal", 20),
    "nudge": (0.1,),
    "notify": (PATTERN,),
    "play": (PATTERN,),
    "ramp": (9, 8),
    "strobe": (5,),
}
VALUES = {"color": ("#f80", b"teal", "rgb(1, 2, 3)"), "pwm": ((1, 2, 3),), "step": (2,), "current_ma": (6.5,)}
WRONG = ("rde", -1, None, [()])


def refused(call, *arguments):
    try:
        call(*arguments)
    except (ValueError, TypeError, AttributeError, RuntimeError) as error:
        assert str(error)


def use(thing, name):
    member = getattr(thing, name)
    if not callable(member) or isinstance(member, onsemi_led.Light):
        for value in VALUES.get(name, (member,)) + WRONG:
            refused(setattr, thing, name, value)
        return
    arguments = ARGUMENTS.get(name, ())
    if name in ("wait", "done"):
        thing.fade(1, 20)
    result = member(*arguments)
    if name == "done":
        asyncio.run(result)
    elif name == "firing":
        with result:
            pass
    elif name == "as_pin":
        result.duty_u16(1000)
    for value in WRONG if arguments else ():
        refused(member, *[value] * len(arguments))


def use_all(rig):
    for thing in (rig.light, rig.driver):
        for name in members(thing):
            if name != "deinit":
                use(thing, name)
        for name, value in (("colour", "red"), ("r_set", 1), ("mine", 1)):
            refused(setattr, thing, name, value)
        refused(lambda: thing.configure(nothing=1))  # noqa: B023
        assert repr(thing)
    rig.light.brightness = 1
    rig.light.current_ma /= 2
    rig.driver.configure(max_ma=9)
    if rig.kind == "torch":  # a strobe that cannot be ended needs the timer
        rig.model.check_at_rest = lambda: None
        rig.bench.fail_i2c("nack", after=1, times=200)
        try:
            rig.light.strobe(5)
        except OSError:
            rig.bench.fail_i2c("nack", times=0)
    onsemi_led.suspend(), onsemi_led.resume(), onsemi_led.effects.poll()
    rig.build()
    rig.light.deinit()
    refused(rig.light.on)


def main():
    for name in onsemi_led.__all__:
        if name[0].isupper():
            getattr(onsemi_led, name)
    with Bench(mcu="esp32", version=(1, 27)):  # which has a timer of its own kind
        if sys.argv[1] == "preload":
            onsemi_led.preload()
    os.rename(onsemi_led.__path__, onsemi_led.__path__ + "_gone")
    for name in onsemi_led.__all__:
        getattr(onsemi_led, name)
    refused(getattr, onsemi_led, "NCP5008local")
    refused(onsemi_led.hsv, "red"), refused(onsemi_led.kelvin, 1)
    for kind in KINDS:
        with Bench(mcu="esp32", version=(1, 27)) as bench:
            use_all(Rig(bench, kind))
    for chip in BARE:
        with Bench() as bench:
            bare = Bare(bench, chip)
            bare.driver.write(*bare.high), bare.driver.off()
            refused(bare.driver.write, *[-1] * len(bare.high))


try:
    main()
    print("passed")
except ImportError as error:
    sys.print_exception(error)
