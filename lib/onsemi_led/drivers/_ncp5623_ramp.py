"""The NCP5623's own gradual dimming, kept from lapping through full current."""

import time

import onsemi_led.effects as effects

from .._faults import flush, located
from ..core import const, number
from ..core._ncp5623_settings import PWM_BITS
from ._ncp5623_raw import go, read, with_step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .ncp5623b import NCP5623B, _Chip

_ILED = const(0x20)
_PWM_COMMANDS = (0x40, 0x60, 0x80)
_UPWARD = const(0xA0)
_DWNWRD = const(0xC0)
_GRAD = const(0xE0)
_MS_PER_CODE = const(8)


def ramp(light: "NCP5623B", step: int, ms_per_step: int) -> None:
    time_code = round(number("ms_per_step", ms_per_step, _MS_PER_CODE, 30 * _MS_PER_CODE) / _MS_PER_CODE)
    light._chip.change(_start, light, (step, time_code))


def _start(light: "NCP5623B", request: "tuple[int, int]") -> None:
    step, time_code = request
    chip = light._chip
    target = with_step(light, step)
    start = max(1, read(light)[0])  # a dark chip is shut down: wake it at its lowest step
    distance = abs(step - start)
    if distance < 2 or not target & PWM_BITS:  # the chip laps over a distance of 0 or 1
        go(light, target)
        return
    go(light, start << 15 | target & PWM_BITS)
    flush(light)
    time.sleep_ms(chip.held_ms())
    chip.sent = -1
    try:
        chip.write(_ILED | start)  # again: from any other step, as after a power cut, it could lap
        chip.write((_UPWARD if step > start else _DWNWRD) | step)
        try:
            chip.write(_GRAD | time_code)
        finally:  # a frame that seems to fail may still have started the ramp
            chip.held = distance * time_code * _MS_PER_CODE * 5 // 4 + 1  # its clock may be 20 % slow
            chip.end = time.ticks_add(time.ticks_ms(), chip.held)
    except OSError as error:
        raise located(light, error)  # noqa: B904 - MicroPython warns at "from"
    go(light, target)
    chip.sent = chip.wanted = target
    if not step:
        _ShutDown(light).schedule()


def interrupt(chip: "_Chip", sent: int) -> bool:
    """A change in mid-ramp. Only PWM writes are allowed: switch off with those, or else wait."""
    if chip.wanted:
        time.sleep_ms(chip.held_ms())
        return False
    _ShutDown(chip.lights[0]).schedule()
    if sent < 0 or sent & PWM_BITS:
        for command in _PWM_COMMANDS:
            chip.write(command)
    return True


def deinit(chip: "_Chip") -> None:
    time.sleep_ms(chip.held_ms())
    _ShutDown.advance(chip.lights[0], 0)
    flush(chip.lights[0])
    if chip.enable:
        chip.enable.value(0)


class _ShutDown:
    """A job for the effects' timer, which holds it back until the ramp is over."""

    pending: "dict[object, _ShutDown]" = {}  # noqa: RUF012 - one for all, by chip

    def __init__(self, light: "Any") -> None:
        self.light = light

    def schedule(self) -> None:
        if not self.pending.get(self.light._chip):
            self.pending[self.light._chip] = self
            effects._add(self)

    @staticmethod
    def advance(light: "Any", _: int) -> None:
        if light._chip in _ShutDown.pending:
            _ShutDown.pending[light._chip].end()
        if not light.is_on:
            light._chip.wanted = 0

    def end(self) -> None:
        self.pending.pop(self.light._chip, None)
        effects._remove(self)
