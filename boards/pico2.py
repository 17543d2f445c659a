# Raspberry Pi Pico 2 or Pico 2 W, with one of each chip.
# Some other RP2350 boards give pin 8 to their PSRAM. On those, move the panel's pwm.
MCU = "rp2350"
I2C = {"id": 0, "sda": 4, "scl": 5, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 48_000},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 2, "clk": 3, "r_ref": 30_000},
    "panel": {"chip": "NCS29001", "pwm": 8, "stby": 9},
}
