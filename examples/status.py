"""A status light on a Pico, beside a TMP102 thermometer on the same bus.

It is green, or red when it is hot, and pulses blue while the sensor is silent. A button on GP14 prints the temperature.
"""

import asyncio
import struct

from machine import I2C, Pin

from onsemi_led import NCP5623B

SENSOR, TEMPERATURE_REGISTER = 0x48, 0
HOT_CELSIUS = 30

i2c = I2C(0, sda=Pin(4), scl=Pin(5))
light = NCP5623B(i2c)
pressed = asyncio.ThreadSafeFlag()
Pin(14, Pin.IN, Pin.PULL_UP).irq(lambda pin: pressed.set(), Pin.IRQ_FALLING)


def celsius() -> float | None:
    try:
        return struct.unpack(">h", i2c.readfrom_mem(SENSOR, TEMPERATURE_REGISTER, 2))[0] / 256
    except OSError:
        return None


async def show_status() -> None:
    shown = None
    while True:
        reading = celsius()
        color = "#00f" if reading is None else "#f00" if reading >= HOT_CELSIUS else "#0f0"
        if color != shown:
            shown = color
            light.set(color=color, brightness=1)
            if reading is None:
                light.pulse()
        await asyncio.sleep_ms(500)


async def answer_button() -> None:
    while True:
        await pressed.wait()
        print("temperature:", celsius())
        light.notify([(1, 0, "white"), (1, 200)])


async def main() -> None:
    await asyncio.gather(show_status(), answer_button())


asyncio.run(main())
