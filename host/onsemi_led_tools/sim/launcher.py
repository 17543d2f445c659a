"""A script that starts unix MicroPython, and makes the signal SIGUSR1 act as a board's Ctrl-C.

SIGINT cannot serve. On that signal the unix port jumps out of whatever it is doing, even its allocator, and can then
hang.
"""

import ctypes
import signal
import sys

if __name__ == "__main__":
    import micropython_run

    interrupt_at_next_jump = getattr(ctypes.CDLL(micropython_run.__file__), "mp_sched_keyboard_interrupt", None)
    if interrupt_at_next_jump:  # if the build does not export this function, the signal ends the run
        ctypes.CDLL(None).signal(signal.SIGUSR1, interrupt_at_next_jump)
        signal.siginterrupt(signal.SIGUSR1, True)  # so that it leaves input() too
    sys.exit(micropython_run.run_main(sys.argv))
