"""A tally on a Pico's 84 by 48 pixel LCD, whose backlight an NCP5008 drives.

A button from GP14 to ground adds one and lights the display. The backlight fades out when nobody presses.
"""

import time

import framebuf
from machine import SPI, Pin

from onsemi_led import NCP5008

WIDTH, HEIGHT = 84, 48
AWAKE_MS = 2000
FADE_MS = 500


class PCD8544(framebuf.FrameBuffer):
    """Like most displays' drivers, it knows nothing of lights, and takes its backlight as a pin."""

    SET_UP = b"\x21\xb8\x04\x13\x20\x0c"  # extended commands, contrast, temperature, bias, basic commands, show
    TOP_LEFT = b"\x40\x80"

    def __init__(self, spi: SPI, cs: Pin, dc: Pin, reset: Pin, backlight: Pin) -> None:
        self.spi, self.cs, self.dc, self.backlight = spi, cs, dc, backlight
        self.buffer = bytearray(WIDTH * HEIGHT // 8)
        super().__init__(self.buffer, WIDTH, HEIGHT, framebuf.MONO_VLSB)
        for pin in (cs, dc, reset):
            pin.init(Pin.OUT, value=pin is cs)
        time.sleep_ms(1)
        reset(1)
        self.send(self.SET_UP, is_data=False)

    def wake(self) -> None:
        self.backlight(1)

    def show(self) -> None:
        self.send(self.TOP_LEFT, is_data=False)
        self.send(self.buffer, is_data=True)

    def send(self, data: bytes, is_data: bool) -> None:
        self.dc(is_data)
        self.cs(0)
        self.spi.write(data)
        self.cs(1)


light = NCP5008(cs=2, clk=3)
button = Pin(14, Pin.IN, Pin.PULL_UP)
spi = SPI(0, 2_000_000, sck=Pin(18), mosi=Pin(19))
screen = PCD8544(spi, cs=Pin(17), dc=Pin(20), reset=Pin(21), backlight=light.as_pin())

count = 0
was_pressed = False
dims_at = time.ticks_add(time.ticks_ms(), AWAKE_MS)
screen.wake()
while True:
    pressed = not button.value()
    if pressed and not was_pressed:
        count += 1
        print("count:", count)
        dims_at = time.ticks_add(time.ticks_ms(), AWAKE_MS)
        screen.wake()
    was_pressed = pressed

    left_ms = 0 if dims_at is None else time.ticks_diff(dims_at, time.ticks_ms())
    if dims_at is not None and left_ms <= 0:
        dims_at = None
        light.fade(0, FADE_MS)  # returns at once, and goes on while the loop draws

    screen.fill(0)
    screen.text(str(count), 0, 16)
    screen.fill_rect(0, HEIGHT - 4, WIDTH * left_ms // AWAKE_MS, 4, 1)
    screen.show()
    time.sleep_ms(50)  # outlasts the button's bounce
