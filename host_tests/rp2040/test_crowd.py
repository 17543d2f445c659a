"""More lights than the emulated RP2040 can move at their full rate."""

import pytest

# The chips are on buses of the program's own, which take every frame.
CROWD = """
import time
from onsemi_led import NCP5623B

class Bus:
    frames = 0

    def writeto(self, address, frame):
        self.frames += 1

buses = [Bus() for _ in range(%d)]
crowd = [NCP5623B(bus) for bus in buses]
"""


@pytest.mark.parametrize("flash", ["duo.flash.strobe(20)", "with duo.flash.firing(): time.sleep_ms(200)"])
def test_a_flash_ends_on_time_beside_16_pulsing_lights(pico, flash):
    pico.run(CROWD % 16 + "duo.max_strobe_ms = 20\nfor light in crowd: light.pulse()\n" + flash)
    (began, lit), (ended, dark) = pico.bench["duo"].history[-2:]
    assert (lit[4], dark[4]) == pytest.approx((100, 0)) and 19 < ended - began < 25


SPIN = """
def spin(ms):
    turns, end = 0, time.ticks_add(time.ticks_ms(), ms)
    while time.ticks_diff(end, time.ticks_ms()) > 0:
        turns += 1
    return turns

idle = spin(100) * 10
"""


@pytest.mark.parametrize("count", [7, 16, 48])
def test_the_program_keeps_a_quarter_and_every_light_moves(pico, count):
    pico.run(CROWD % count + SPIN)
    for effect in ("pulse(700)", "blink(50 + index % 7)", "blink(10)"):
        printed = pico.run(f"""
for index, light in enumerate(crowd):
    light.{effect}
before = [bus.frames for bus in buses]
print(spin(1000) / idle, min(bus.frames - frames for bus, frames in zip(buses, before)))
for light in crowd:
    light.off()
""")
        share, fewest_frames = map(float, printed.split())
        assert share >= 0.25 and fewest_frames >= 5, (effect, printed)


def test_the_program_keeps_a_quarter_beside_patterns_of_very_short_steps(pico):
    program = """
for light in crowd:
    light.play(((step % 2, 1) for step in range(1000)), n=None)
print(spin(1000) / idle)
"""
    assert float(pico.run(CROWD % 4 + SPIN + program)) >= 0.25


def test_effects_end_on_time_in_a_crowd(pico):
    program = """
for light in crowd:
    light.pulse()
lcd.on()
lcd.play([(1, 0), (1, 500), (0, 0)])
rgb.fade(1, 700)
time.sleep_ms(1500)
"""
    pico.run(CROWD % 16 + program)
    (lit, _), (dark, _) = pico.bench["lcd"].history[-2:]
    assert 500 <= dark - lit < 560 and sum(pico.bench["rgb"].ma) > 70
