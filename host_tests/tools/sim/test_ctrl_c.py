"""Ctrl-C is the simulated board's."""

import time

import pytest


@pytest.mark.parametrize("endless", ["rgb.wait()", "while True: pass", "input()"])
def test_ctrl_c_leaves(start_sim, press_ctrl_c, endless):
    run = start_sim("-c", f"rgb.pulse()\ntry:\n print('waiting')\n {endless}\nfinally:\n print('left')")
    assert "waiting\n" in iter(run.stdout.readline, "")
    press_ctrl_c(run)
    assert "left\n" in run.stdout.read() and "KeyboardInterrupt" in run.stderr.read() and run.wait() == 1


@pytest.mark.parametrize(
    "endless",
    [
        "gc.collect()",
        # The bench calls this inside a pin write, so Ctrl-C nearly always comes in mid-call.
        "mcu.interruptions = [slow_write]; machine.Pin(20).off()",
    ],
)
def test_ctrl_c_cuts_into_neither_the_collector_nor_the_hardware(start_sim, press_ctrl_c, endless):
    program = f"""
import gc, machine
from onsemi_led_sim.portable.machine.microcontroller import current
mcu, heap, writing = current(), [[n] for n in range(50_000)], []
def slow_write():
    writing.append(True); [n for n in range(20_000)]; writing.pop()
try:
    print('waiting')
    while True: {endless}
except KeyboardInterrupt:
    print(list(writing))
"""
    run = start_sim("-c", program)
    assert run.stdout.readline() == "waiting\n"
    time.sleep(0.1)
    press_ctrl_c(run)
    assert (run.stdout.read(), run.wait()) == ("[]\n", 0)
