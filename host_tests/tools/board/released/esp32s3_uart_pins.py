MCU = "esp32s3"
I2C = None
LIGHTS = {"panel": {"chip": "NCS29001", "pwm": 43, "stby": 44}}
