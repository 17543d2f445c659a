"""Ties the virtual clock to the real one."""

import time

from ..portable.clock import MS, SECOND, Clock

# The real functions, saved before a bench replaces them.
real_sleep = time.sleep
real_ns = time.time_ns


class RealTime:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.start()

    def start(self) -> None:
        """Keep the two clocks in step from this moment on."""
        self._lead_ns = self._clock.now_ns - real_ns()

    def hold_back(self) -> None:
        early_ns = self._clock.now_ns - self._lead_ns - real_ns()
        if early_ns > MS:
            real_sleep(early_ns / SECOND)

    def catch_up(self) -> None:
        self._clock.sleep(real_ns() + self._lead_ns - self._clock.now_ns)
