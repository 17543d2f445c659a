# onsemi_led: parks the LED drivers' pins, then makes each light in led_board.py a global.
from onsemi_repl import start

start(globals())
