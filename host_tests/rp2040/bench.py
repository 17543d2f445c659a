"""`make bench`: heap, time and CPU share of whole programs on the emulated RP2040. docs/cost.md has the method.

Arguments choose parts: heap, change, cpu, edges.
"""

import contextlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import stock_image
from emulator import Pico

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
suspend()
resume()
repr(rgb), rgb.state
try:
    rgb.brightness = 50
except ValueError:
    pass
"""

OTHER_CHIPS = """
from onsemi_led import NCP5008, NCP5608, NCS29001
duo, lcd, panel = NCP5608(i2c), NCP5008(2, 3), NCS29001(8, 9)
for light in (duo.backlight, lcd, panel):
    light.blink()
duo.flash.strobe(5)
"""

# name: (program, target in KB)
PROGRAMS = {
    "an NCP5008 that blinks": ("from onsemi_led import NCP5008\nlcd = NCP5008(2, 3)\nlcd.blink()", None),
    "the README's example": (README_EXAMPLE, 24),
    "every feature of one NCP5623": (RGB + EVERY_FEATURE, 40),
    "that and the other three chips": (RGB + EVERY_FEATURE + OTHER_CHIPS, 56),
    "boot.py with the Pico's board file": ("from onsemi_repl import start\nstart(globals())", None),
}

HEAP = """
import gc
gc.collect()
before = gc.mem_alloc()
import program
gc.collect()
print(gc.mem_alloc() - before)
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

CPU = """
import gc, time

def spin(ms):
    turns = 0
    end = time.ticks_add(time.ticks_us(), 1000 * ms)
    while time.ticks_diff(end, time.ticks_us()) > 0:
        turns += 1
    return turns

def share(start):
    rgb.set(on=False, color="orange")
    idle = spin(200) * 10
    start()
    time.sleep_ms(30)
    before = gc.mem_alloc()
    turns = spin(2000)
    allocated = gc.mem_alloc() - before
    assert rgb.busy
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


def heap(pico):
    for name, (source, target) in PROGRAMS.items():
        pico.soft_reset()
        pico.run(f"with open('program.mpy', 'wb') as file: file.write({compiled(source)!r})")
        kb = numbers(pico, HEAP)[0] / 1000
        yield f"{name}: {kb:.1f} KB", target and kb > target and f"{target} KB"


def change(pico):
    plain, _, color, color_bytes, brightness, brightness_bytes = numbers(pico, RGB + CHANGE)
    yield f"three plain frames: {plain:.0f} us", None
    yield f"a colour change: {color:.0f} us, {color / plain:.1f} x plain", color > 5.05 * plain and "5.0 x"
    yield f"a colour change: {color_bytes:.0f} bytes", color_bytes and "0"
    yield f"a brightness change: {brightness:.0f} us, {brightness / plain:.1f} x, {brightness_bytes:.0f} bytes", None


def cpu(pico):
    for effect, target in (("blink(1000)", 0.5), ("pulse()", None), ("cycle()", None)):
        share, allocated = numbers(pico, RGB + CPU + f"share(lambda: rgb.{effect})")
        yield f"{effect}: {share:.2f} % of the CPU", target and share > target and f"{target} %"
        yield f"{effect}: {allocated:.0f} bytes", allocated and "0"


def edges(pico):
    numbers(pico, RGB + EDGES)
    latched = [ns / 1e6 for ns, level in pico.edges[_CS] if level][-42:]
    errors = [ms - latched[0] - index // 2 * 147 - index % 2 * 10 for index, ms in enumerate(latched)]
    worst = max(map(abs, errors))
    yield f"blink(10, 137) beside a pulse: 42 edges, the worst {worst:.2f} ms off", worst > 2 and "2 ms"


def main(parts):
    with tempfile.TemporaryDirectory() as folder:
        image = Path(folder, "bench.uf2")
        with contextlib.redirect_stdout(io.StringIO()):
            write_image(checked_board("pico"), stock_image.path(), image)
        with Pico(image) as pico:
            pico.run("import os; os.remove('boot.py')")
            for part in (heap, change, cpu, edges):
                for figure, missed in part(pico) if part.__name__ in parts or not parts else ():
                    print(figure + (f" (misses the target of {missed})" if missed else ""), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
