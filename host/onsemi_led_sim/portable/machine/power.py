"""Sleep, resets, the watchdog, the system clock and the interrupt mask."""

from ..clock import MS, SECOND
from ..heap import unlocked
from ..interpreter import whole
from .microcontroller import Microcontroller, current

_RP2_RESET_CAUSES = {"PWRON_RESET": 1, "WDT_RESET": 3}
_ESP32_RESET_CAUSES = {"PWRON_RESET": 1, "HARD_RESET": 2, "WDT_RESET": 3, "DEEPSLEEP_RESET": 4, "SOFT_RESET": 5}
_ESP32_CAUSE_NAMES = {"power": "PWRON", "hard": "HARD", "watchdog": "WDT", "deepsleep": "DEEPSLEEP", "soft": "SOFT"}
_ESP32_WAKE_MODES = {"SLEEP": 2, "DEEPSLEEP": 4}
_ESP32_MHZ = (20, 40, 80, 160, 240)
_RP2_LONGEST_SLEEP_MS = (1 << 32) // 1000 - 1
_RP2_LONGEST_WATCHDOG_MS = 8388
_FOR_EVER_NS = 10**9 * SECOND


def constants() -> "dict[str, int]":
    """The names that only this port's machine module has."""
    return _RP2_RESET_CAUSES if current().rp2 else _ESP32_RESET_CAUSES | _ESP32_WAKE_MODES


def idle() -> None:
    current().clock.sleep(MS)


def lightsleep(ms: "int | None" = None) -> None:
    mcu = current()
    with unlocked:
        _sleep(mcu, ms, deep=False)
    mcu.clock.run_callbacks()


def deepsleep(ms: "int | None" = None) -> None:
    mcu = current()
    with unlocked:
        _sleep(mcu, ms, deep=not mcu.rp2)  # on rp2 it is a light sleep and a reset
        mcu.reset("deepsleep")


def reset() -> None:
    with unlocked:
        current().reset("hard")


def soft_reset() -> None:
    with unlocked:
        current().clock.spend(MS)
        current().soft_reset()
        current().end_program("soft")


def reset_cause() -> int:
    mcu = current()
    if mcu.rp2:  # an rp2 makes every other reset through its watchdog
        return _RP2_RESET_CAUSES["PWRON_RESET" if mcu.reset_cause == "power" else "WDT_RESET"]
    return _ESP32_RESET_CAUSES[_ESP32_CAUSE_NAMES[mcu.reset_cause] + "_RESET"]


def unique_id() -> bytes:
    return b"onsemled" if current().rp2 else b"onsemi"


def freq(hz: "int | None" = None, peripheral_hz: "int | None" = None) -> "int | None":
    mcu = current()
    if hz is None:
        return mcu.hz
    whole(hz)
    if mcu.rp2:
        if not _pll_reaches(hz // 1000):
            raise ValueError("cannot change frequency")
    else:
        allowed = [mhz for mhz in _ESP32_MHZ if mhz <= mcu.spec.highest_mhz]
        if hz // 1_000_000 not in allowed:
            raise ValueError("frequency must be one of %s MHz" % ", ".join(map(str, allowed)))
        hz -= hz % 1_000_000
    mcu.clock.spend(MS // 10)
    mcu.set_hz(hz)
    mcu.clock.run_callbacks()
    return None


def disable_irq() -> int:
    clock = current().clock
    was_masked, clock.masked = clock.masked, True
    return int(was_masked)


def enable_irq(state: int) -> None:
    clock = current().clock
    clock.masked = bool(state)
    clock.run_callbacks()


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        mcu = self._mcu = current()
        if id != 0:
            raise ValueError("WDT(%r) doesn't exist" % (id,))
        if mcu.rp2 and not 0 <= timeout <= _RP2_LONGEST_WATCHDOG_MS:
            raise ValueError("timeout exceeds %d" % _RP2_LONGEST_WATCHDOG_MS)
        if not mcu.rp2 and timeout <= 0:
            raise ValueError("WDT timeout too short")
        mcu.watchdog_ns = timeout * MS
        self.feed()

    def feed(self) -> None:
        self._mcu.clock.poll()
        with unlocked:
            self._mcu.watchdog.start(self._mcu.watchdog_ns)


def _pll_reaches(khz: int) -> bool:
    """Whether an rp2 can make this clock. Its PLL multiplies 12 MHz to 750-1600 MHz, then divides twice by 1 to 7."""
    vcos = [khz * first * second for first in range(1, 8) for second in range(1, 8)]
    return any(750_000 <= vco <= 1_600_000 and vco % 12_000 == 0 for vco in vcos)


def _sleep(mcu: Microcontroller, ms: "int | None", deep: bool) -> None:
    if ms is None:
        if not mcu.run_is_limited:
            raise NotImplementedError("a sleep without a time never ends: waking by a pin is not simulated")
    elif whole(ms) > _RP2_LONGEST_SLEEP_MS and mcu.rp2:
        raise ValueError("sleep too long")
    elif mcu.rp2 and ms <= 1:  # the port makes it an ordinary delay
        mcu.clock.sleep(ms * MS)
        return
    mcu.clock.spend(0)
    for watcher in mcu.circuit.sleep_watchers:
        watcher()
    if deep:
        mcu.power_down(keeps_holds=True)
    _doze(mcu, ms)
    if mcu.rp2:  # waking puts the clock back to its default speed
        mcu.set_hz(mcu.default_hz)


def _doze(mcu: Microcontroller, ms: "int | None") -> None:
    """Stop the core and PWM for a while. An rp2's timers and watchdog go on counting, and an esp32's pause."""
    channels = [channel for channel in mcu.channels.values() if channel.frozen is None]
    standing = [timer.countdown for timer in mcu.timers.running if timer.id is not None or ms is None]
    if not mcu.rp2 or ms is None:
        standing.append(mcu.watchdog)
    timer_wakes_it = mcu.rp2 and mcu.version >= (1, 26)
    ns = _FOR_EVER_NS if ms is None else ms * MS
    if timer_wakes_it and ms is not None and mcu.clock.stray_alarm_ns > mcu.clock.now_ns:
        ns = min(ns, mcu.clock.stray_alarm_ns - mcu.clock.now_ns)
    wakes, was_masked = mcu.timers.wakes, mcu.clock.masked
    mcu.clock.masked = True
    for channel in channels:
        channel.freeze()
    mcu.float_pads(mcu.spec.floats_asleep)
    for countdown in standing:
        countdown.hold()
    try:
        mcu.clock.sleep(ns, lambda: timer_wakes_it and mcu.timers.wakes > wakes)
    finally:
        if mcu.clock.masked:  # if not, the watchdog reset the board during the sleep, and nothing resumes
            mcu.clock.masked = was_masked
            for channel in channels:
                channel.start(channel.duty)
            mcu.float_pads(False)
            for countdown in standing:
                countdown.release()
