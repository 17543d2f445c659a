"""A sensor on a Pico that wakes each minute, logs its battery's voltage, and shows green or red for a moment.

The battery reaches GP26 through two equal resistors.
"""

import time

import machine

from onsemi_led import NCP5623B, suspend

LOW_VOLTS = 3.4

led = NCP5623B(machine.I2C(0, sda=machine.Pin(4), scl=machine.Pin(5)))
volts = machine.ADC(26).read_u16() / 65535 * 6.6
print("battery %.2f V" % volts)
with open("battery.log", "a") as log:
    log.write("%.2f\n" % volts)

led.color = "#f00" if volts < LOW_VOLTS else "#0f0"
time.sleep_ms(200)
suspend()  # the chip would keep its level through the sleep
machine.deepsleep(60_000)
