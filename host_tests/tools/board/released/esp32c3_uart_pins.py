# The REPL's UART pins, on a board whose REPL is on USB.
MCU = "ESP32-C3"
I2C = {"sda": 20, "scl": 21}
LIGHTS = {"bus": {"chip": "ncp5623c", "enable": None, "balance": (1, 0.8, 0.9)}}
