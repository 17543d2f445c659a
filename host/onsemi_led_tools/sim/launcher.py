"""A script that starts unix MicroPython, with SIGUSR1 as a board's Ctrl-C.

On SIGINT that port jumps out of whatever it is doing, even its allocator, and can then hang.
"""

import ctypes
import signal
import sys

if __name__ == "__main__":
    import micropython_run

    interrupt_at_next_jump = getattr(ctypes.CDLL(micropython_run.__file__), "mp_sched_keyboard_interrupt", None)
    if interrupt_at_next_jump:  # in a build that hides it, the signal ends the run
        ctypes.CDLL(None).signal(signal.SIGUSR1, interrupt_at_next_jump)
        signal.siginterrupt(signal.SIGUSR1, True)  # so that it leaves input() too
    sys.exit(micropython_run.run_main(sys.argv))
