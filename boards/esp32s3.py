# ESP32-S3, with one of each chip. No strapping pin is used.
# /CS and STBY avoid pins 1-18, which the chip drives low for 60 us at power-up.
MCU = "esp32s3"
I2C = {"id": 0, "sda": 8, "scl": 9, "freq": 400_000}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 48_000},
    "duo": {"chip": "NCP5608"},
    "lcd": {"chip": "NCP5008", "cs": 39, "clk": 4, "r_ref": 30_000},
    "panel": {"chip": "NCS29001", "pwm": 5, "stby": 21},
}
