"""`make bench`: heap, time and allocation on the emulated RP2040. docs/cost.md has the method."""

import contextlib
import io
import sys
import tempfile
from pathlib import Path

import stock_image
from emulator import Pico

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.flash.image import write_image

BUS = """
import gc, time
from machine import I2C, Pin
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
"""

CHIPS = {
    "NCP5623B": "NCP5623B(i2c)",
    "NCP5608": "NCP5608(i2c).backlight",
    "NCP5008": "NCP5008(2, 3)",
    "NCP5008Local": "NCP5008Local(6)",
    "NCS29001": "NCS29001(8, 9)",
}

HEAP = """
gc.collect()
before = gc.mem_alloc()
from onsemi_led import {chip}
led = {build}
gc.collect()
print(gc.mem_alloc() - before)
"""

# From each colour to the next, and from each level to the next, the step and all three PWMs change.
TOOLS = """
COLORS = [(255, 128, 60), (40, 200, 180)] * 10
LEVELS = [0.3, 0.9] * 10
frame = bytearray(1)

def three_frames(color):
    frame[0] = 0x40 | color[0] >> 3
    i2c.writeto(0x38, frame)
    frame[0] = 0x60 | color[1] >> 3
    i2c.writeto(0x38, frame)
    frame[0] = 0x80 | color[2] >> 3
    i2c.writeto(0x38, frame)

def plain(led, values):
    for value in values:
        three_frames(value)

def color(led, values):
    for value in values:
        led.color = value

def brightness(led, values):
    for value in values:
        led.brightness = value

def measure(loop, values):
    loop(led, values[-2:])
    gc.collect()
    before = gc.mem_alloc()
    began = time.ticks_us()
    loop(led, values)
    took = time.ticks_diff(time.ticks_us(), began)
    allocated = gc.mem_alloc() - before
    print(took / len(values), allocated / len(values))

def running(effect):
    effect(400)
    time.sleep_ms(60)
    before = gc.mem_alloc()
    time.sleep_ms(500)
    print(gc.mem_alloc() - before, int(led.busy))
    led.off()
"""

TICK = """
from onsemi_led import NCP5623B, effects
effects.use_timer(None)

def tick(count):
    for address in range(0x40, 0x40 + count):
        NCP5623B(i2c, address=address).cycle(600)
    gc.collect()
    total = 0
    start = time.ticks_ms()
    for turn in range(1, 11):
        time.sleep_ms(time.ticks_diff(time.ticks_add(start, 40 * turn), time.ticks_ms()))
        began = time.ticks_us()
        effects.poll()
        total += time.ticks_diff(time.ticks_us(), began)
    print(total / 10)
"""


def numbers(pico, code):
    return [float(word) for word in pico.run(code).split()]


def fresh(pico):
    pico.soft_reset()
    pico.run(BUS)


def measure_chip(pico, chip):
    fresh(pico)
    found = {"heap": numbers(pico, HEAP.format(chip=chip, build=CHIPS[chip]))[0]}
    pico.run(TOOLS)
    if chip == "NCP5623B":
        pico.run("led.step = 1; led.off()")  # raw frames at a low step cannot break a limit
        found["plain"] = numbers(pico, "measure(plain, COLORS)")[0]
        found["color"], found["color bytes"] = numbers(pico, "led.brightness = 1; measure(color, COLORS)")
    found["brightness"], found["brightness bytes"] = numbers(pico, "measure(brightness, LEVELS)")
    found["effect bytes"] = 0
    for effect in ("pulse", "cycle") if chip == "NCP5623B" else ("pulse",):
        allocated, still_running = numbers(pico, f"running(led.{effect})")
        assert still_running
        found["effect bytes"] += allocated
    return found


@contextlib.contextmanager
def bare_pico(image, wire_time):
    with Pico(image, wire_time=wire_time) as pico:
        pico.run("import os; os.remove('boot.py')")
        yield pico


def main():
    with tempfile.TemporaryDirectory() as folder:
        image = Path(folder, "bench.uf2")
        with contextlib.redirect_stdout(io.StringIO()):
            write_image(checked_board("pico"), stock_image.path(), image)
        with bare_pico(image, wire_time=True) as pico:
            chips = {chip: measure_chip(pico, chip) for chip in CHIPS}
            for address in range(0x40, 0x4A):
                pico.bench.add(hex(address), "NCP5623B", address=address)
            ticks = {}
            for count in (1, 10):
                fresh(pico)
                ticks[count] = numbers(pico, TICK + f"tick({count})")[0]
        with bare_pico(image, wire_time=False) as pico:
            no_wire = measure_chip(pico, "NCP5623B")
    return report(chips, ticks, no_wire)


def report(chips, ticks, no_wire):
    rgb = chips["NCP5623B"]
    print(f"{'':14}{'heap':>8}{'brightness':>12}{'x plain':>9}{'bytes':>7}{'effect bytes':>14}")
    for chip, found in chips.items():
        print(
            f"{chip:14}{found['heap']:8.0f}{found['brightness']:9.0f} us{found['brightness'] / rgb['plain']:9.1f}"
            f"{found['brightness bytes']:7.0f}{found['effect bytes']:14.0f}"
        )
    for bus, found in (("400 kHz bus", rgb), ("no wire time", no_wire)):
        print(
            f"{bus}: plain {found['plain']:.0f} us, colour {found['color']:.0f} us "
            f"({found['color'] / found['plain']:.1f} x, {found['color bytes']:.0f} bytes), "
            f"brightness {found['brightness']:.0f} us ({found['brightness'] / found['plain']:.1f} x)"
        )
    print(f"tick: {ticks[1]:.0f} us with 1 light, {ticks[10]:.0f} us with 10 ({ticks[10] / ticks[1]:.1f} x)")
    targets = {
        "heap within 12 KB": rgb["heap"] <= 12 * 1024,
        "a change within 6 x plain": max(rgb["color"], rgb["brightness"]) <= 6 * rgb["plain"],
        "a colour allocates nothing": rgb["color bytes"] == 0,
        "effects allocate nothing": not any(found["effect bytes"] for found in chips.values()),
        "a tick grows no faster than the lights": ticks[10] <= 10 * ticks[1],
    }
    missed = [target for target, met in targets.items() if not met]
    return "missed: " + "; ".join(missed) if missed else 0


if __name__ == "__main__":
    sys.exit(main())
