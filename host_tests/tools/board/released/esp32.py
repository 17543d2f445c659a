# ESP32, with one of each chip. No strapping pin is used.
MCU = "esp32"
I2C = {"id": 0, "sda": 21, "scl": 22, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 48_000},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 25, "clk": 26, "r_ref": 30_000},
    "panel": {"chip": "NCS29001", "pwm": 32, "stby": 33},
}
