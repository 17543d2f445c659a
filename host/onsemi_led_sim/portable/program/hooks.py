"""The built-in functions that rewriting.py makes a program call."""

ASSEMBLER = "_sim_assembler"
LOOP_TURN = "_sim_loop_turn"
STILL_RUNNING = "_sim_still_running"
SHOW_LEDS = "_sim_show_leds"
