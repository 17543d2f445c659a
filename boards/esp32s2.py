# ESP32-S2, with one of each chip. No strapping pin is used.
MCU = "esp32s2"
I2C = {"id": 0, "sda": 8, "scl": 9, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 48_000},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 38, "clk": 4, "r_ref": 30_000},
    "panel": {"chip": "NCS29001", "pwm": 5, "stby": 21},
}
