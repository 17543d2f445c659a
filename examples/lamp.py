"""A warm lamp on a Pico: a knob on GP26 dims it, and a button from GP14 to ground switches it."""

import time

from machine import ADC, I2C, Pin

from onsemi_led import NCP5623B, kelvin

JITTER = 0.01  # of the knob's travel

lamp = NCP5623B(I2C(0, sda=Pin(4), scl=Pin(5)))
knob = ADC(Pin(26))
button = Pin(14, Pin.IN, Pin.PULL_UP)

lamp.set(on=False, brightness=1, color=kelvin(2700))
lit = was_pressed = False
while True:
    position = knob.read_u16() / 65535
    if abs(position - lamp.dimmer) > JITTER:
        lamp.dimmer = position
    pressed = not button.value()
    if pressed and not was_pressed:
        lit = not lit
        lamp.set(on=lit, ms=300)
    was_pressed = pressed
    time.sleep_ms(20)  # outlasts the button's bounce
