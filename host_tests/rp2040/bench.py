"""`make bench`: what whole programs cost on the emulated RP2040. docs/cost.md has the method.

Arguments choose parts: heap, change, cpu, crowd, edges.
"""

import contextlib
import io
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import stock_image
from emulator import Pico
from test_crowd import CROWD, SPIN

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.flash.image import write_image
from recipes import README_EXAMPLE

RGB = """
from machine import I2C, Pin
from onsemi_led import NCP5623B
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
rgb = NCP5623B(i2c)
"""

EVERY_FEATURE = """
from onsemi_led import hsv, kelvin, resume, suspend
rgb.set(color="teal", brightness=0.5, ms=100)
rgb.color = hsv(30)
rgb.fade_color(kelvin(2700), 20)
rgb.wait()
rgb.current_ma = 5
rgb.ramp(20, 8)
rgb.wait()
rgb.channels[0].blink()
rgb.cycle()
rgb.notify([(1, 100, "red")])
rgb.dimmer = 0.5
rgb.max_ma = 10
suspend()
resume()
repr(rgb), rgb.state
try:
    rgb.brightness = 50
except ValueError:
    pass
"""

OTHER_CHIPS = """
from onsemi_led import NCP5008, NCP5008Dac, NCP5608, NCS29001
duo, lcd, panel = NCP5608(i2c), NCP5008(2, 3), NCS29001(8, 9)
for light in (duo.backlight, lcd, panel):
    light.blink()
duo.flash.strobe(5)
with duo.flash.firing():
    lcd.as_pin().duty_u16(30_000)
NCP5008Dac(6, bool).on()
"""

BARE = """
from machine import I2C, Pin
from onsemi_led import BareNCP5623
BareNCP5623(I2C(0, sda=Pin(4), scl=Pin(5))).write(20, 31, 12, 0)
"""

PROGRAMS = {
    "a bare NCP5008": "from onsemi_led import BareNCP5008\nBareNCP5008(2, 3).write(4)",
    "a bare NCP5623": BARE,
    "a steady NCP5008": "from onsemi_led import NCP5008\nNCP5008(2, 3).brightness = 0.5",
    "a steady NCP5623": RGB + "rgb.color = (255, 160, 0)",
    "the README's example": README_EXAMPLE,
    "that example with preload()": README_EXAMPLE + "from onsemi_led import preload\npreload()",
    "boot.py with the Pico's board file": "from onsemi_repl import start\nstart(globals())",
    "every feature, on all four chips": RGB + EVERY_FEATURE + OTHER_CHIPS,
}

# The ballast leaves as much free as a Pico W has.
HEAP = """
import gc, time
gc.collect()
ballast = bytearray(gc.mem_free() - 170_000)
gc.collect()
before, began = gc.mem_alloc(), time.ticks_ms()
import program
ms = time.ticks_diff(time.ticks_ms(), began)
gc.collect()
heap, free = gc.mem_alloc() - before, gc.mem_free()
for block in range(free, 0, -1000):
    try:
        bytearray(block)
        break
    except MemoryError:
        pass
print(heap, ms, block, free)
"""

# From each colour to the next, and from each level to the next, the step and all three PWMs change.
CHANGE = """
import gc, time
COLORS = [(255, 128, 60), (40, 200, 180)] * 10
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
    loop(rgb, values[-2:])
    gc.collect()
    before = gc.mem_alloc()
    began = time.ticks_us()
    loop(rgb, values)
    took = time.ticks_diff(time.ticks_us(), began)
    allocated = gc.mem_alloc() - before
    print(took / len(values), allocated / len(values))

rgb.step = 1  # raw frames at a low step cannot break a limit
rgb.off()
measure(plain, COLORS)
rgb.brightness = 1
measure(color, COLORS)
measure(brightness, [0.3, 0.9] * 10)
"""

# Nothing is collected between the program and the count: a user's program would not do that either.
CPU = """
import gc, time

def spin(ms):
    turns = 0
    end = time.ticks_add(time.ticks_us(), 1000 * ms)
    while time.ticks_diff(end, time.ticks_us()) > 0:
        turns += 1
    return turns

idle = spin(200) * 10
before = turns = 0  # a new global could allocate
import program
before = gc.mem_alloc()
turns = spin(2000)
allocated = gc.mem_alloc() - before
assert program.rgb.busy
print(100 - 100 * turns / idle, allocated)
"""

EDGES = """
import time
from onsemi_led import NCP5008
lcd = NCP5008(2, 3)
rgb.pulse(700)
lcd.blink(10, 137)
time.sleep_ms(3000)
lcd.stop()
"""
_CS = 2


def numbers(pico, code):
    pico.soft_reset()
    return [float(word) for word in pico.run(code).split()]


def compiled(source):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.py").write_text(source)
        subprocess.run([sys.executable, "-m", "mpy_cross", "program.py"], cwd=folder, check=True)
        return Path(folder, "program.mpy").read_bytes()


def run_program(pico, source, harness):
    pico.soft_reset()
    pico.run(f"with open('program.mpy', 'wb') as file: file.write({compiled(source)!r})")
    return numbers(pico, harness)


def heap(pico):
    for name, source in PROGRAMS.items():
        used, ms, block, free = run_program(pico, source, HEAP)
        yield f"{name}: {used / 1000:.1f} KB, {ms:.0f} ms, largest block {block / 1000:.0f} of {free / 1000:.0f} KB"


def change(pico):
    plain, _, color, color_bytes, brightness, brightness_bytes = numbers(pico, RGB + CHANGE)
    yield f"three plain frames: {plain:.0f} us"
    yield f"a colour change: {color:.0f} us, {color / plain:.1f} x plain, {color_bytes:.0f} bytes"
    yield f"a brightness change: {brightness:.0f} us, {brightness / plain:.1f} x plain, {brightness_bytes:.0f} bytes"


def cpu(pico):
    for effect in ("blink(1000)", "pulse()", "cycle()"):
        share, allocated = run_program(pico, RGB + f"rgb.set(on=False, color='orange')\nrgb.{effect}", CPU)
        yield f"{effect}: {share:.1f} % of the CPU, {allocated:.0f} bytes"


def crowd(pico):
    program = """
for light in crowd:
    light.pulse(700)
share = spin(1000) / idle
lcd = NCP5008(2, 3)
for _ in range(8):
    lcd.play([(1, 0), (0, 200)])
    time.sleep_ms(437)
print(100 * share)
"""
    for count in (8, 16, 48):
        (share,) = numbers(pico, "from onsemi_led import NCP5008" + CROWD % count + SPIN + program)
        changes = itertools.groupby(pico.bench["lcd"].history, key=lambda change: any(change[1]))
        edges = [next(run)[0] for _, run in changes][-16:]
        late_ms = max(dark - lit - 200 for lit, dark in zip(edges[::2], edges[1::2], strict=True))
        yield f"{count} lights pulsing: the program keeps {share:.0f} %, a fade ends up to {late_ms:.0f} ms late"


def edges(pico):
    numbers(pico, RGB + EDGES)
    latched = [ns / 1e6 for ns, level in pico.edges[_CS] if level][-42:]
    errors = [ms - latched[0] - index // 2 * 147 - index % 2 * 10 for index, ms in enumerate(latched)]
    yield f"blink(10, 137) beside a pulse: 42 edges, the worst {max(map(abs, errors)):.2f} ms off"


def main(parts):
    with tempfile.TemporaryDirectory() as folder:
        image = Path(folder, "bench.uf2")
        with contextlib.redirect_stdout(io.StringIO()):
            write_image(checked_board("pico"), stock_image.path(), image)
        with Pico(image) as pico:
            pico.run("import os; os.remove('boot.py')")
            for part in (heap, change, cpu, crowd, edges):
                for figure in part(pico) if part.__name__ in parts or not parts else ():
                    print(figure, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
