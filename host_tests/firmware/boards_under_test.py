from onsemi_led_tools.board.check import checked_board

PICO = checked_board("pico").text
TWO_BUSES = """MCU = "rp2040"
I2C = [{"id": 1, "sda": 6, "scl": 7}, {"id": 0, "sda": 4, "scl": 5}]
LIGHTS = {
    "rgb": {"chip": "NCP5623C"},
    "duo": {"chip": "NCP5608", "bus": 0},
    "left": {"chip": "NCP5008", "cs": 2, "clk": 3},
    "right": {"chip": "NCP5008", "cs": 10, "clk": 3},
}
"""
