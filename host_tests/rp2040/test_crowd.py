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
