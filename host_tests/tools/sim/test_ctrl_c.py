"""Ctrl-C is the simulated board's."""

import signal
import sys
import time

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")


def press_ctrl_c(run, after_line, seconds=0):
    assert after_line in iter(run.stdout.readline, "")
    time.sleep(seconds)
    run.send_signal(signal.SIGINT)


@pytest.mark.parametrize("endless", ["rgb.wait()", "while True: pass", "input()"])
def test_ctrl_c_leaves(start_sim, endless):
    run = start_sim("-c", f"rgb.pulse()\ntry:\n print('waiting')\n {endless}\nfinally:\n print('left')")
    press_ctrl_c(run, "waiting\n")
    assert "left\n" in run.stdout.read() and "KeyboardInterrupt" in run.stderr.read() and run.wait() == 1


@pytest.mark.parametrize(
    "endless",
    [
        "gc.collect()",
        # The bench calls this inside a pin write, so Ctrl-C nearly always comes in mid-call.
        "mcu.interruptions = [slow_write]; machine.Pin(20).off()",
    ],
)
def test_ctrl_c_cuts_into_neither_the_collector_nor_the_hardware(start_sim, endless):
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
    press_ctrl_c(run, "waiting\n", 0.1)
    assert (run.stdout.read(), run.wait()) == ("[]\n", 0)
