"""The names of the functions that a rewritten program calls.

source/rewriting.py adds the calls to the program, and the simulator supplies the functions as built-ins.
"""

ASSEMBLER = "_sim_assembler"
LOOP_TURN = "_sim_loop_turn"
STILL_RUNNING = "_sim_still_running"
SHOW_LEDS = "_sim_show_leds"
