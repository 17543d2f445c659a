# ESP32-C6, with one of each chip. No strapping pin is used.
# /CS and STBY are on pins that the chip pulls up in reset. Effects need MicroPython 1.26 or later.
MCU = "esp32c6"
I2C = {"id": 0, "sda": 22, "scl": 23, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 48_000},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 18, "clk": 1, "r_ref": 30_000},
    "panel": {"chip": "NCS29001", "pwm": 2, "stby": 19},
}
