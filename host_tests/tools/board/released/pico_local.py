# Raspberry Pi Pico with an NCP5009, and an NCP5008 whose LOCAL pin is tied low.
# v_bat and v_load let the drivers estimate the LED current, and so keep to max_ma.
MCU = "rp2040"
LIGHTS = {
    "lcd": {"chip": "NCP5009", "cs": 2, "clk": 3, "v_bat": 3.6, "v_load": 10.5, "max_ma": 30},
    "keys": {"chip": "NCP5008Local", "cs": 6, "v_bat": 3.6, "v_load": 7.1},
}
