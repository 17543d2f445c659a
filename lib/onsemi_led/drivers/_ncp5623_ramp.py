"""The NCP5623's own gradual dimming, kept from lapping through full current."""

import onsemi_led.effects as effects

from .._faults import flush, located
from .._pause import hold, pause
from ..core import const, number
from ..core._ncp5623_settings import PWM_BITS, unpack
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
_SLICE_MS = const(20)
_DARK_BUT_AWAKE = const(31 << 15)  # no PWM, at a step that is never wanted: the next change writes its own


def ramp(light: "NCP5623B", step: int, ms_per_step: int) -> None:
    time_code = round(number("ms_per_step", ms_per_step, _MS_PER_CODE, 30 * _MS_PER_CODE) / _MS_PER_CODE)
    light._chip.change(_start, light, (step, time_code))


def _start(light: "NCP5623B", request: "tuple[int, int]") -> None:
    step, time_code = request
    chip = light._chip
    target = with_step(light, step)
    light._error = None
    start = max(1, read(light)[0])  # a dark chip is shut down: wake it at its lowest step
    distance = abs(step - start)
    if distance < 2 or not target & PWM_BITS:  # the chip laps over a distance of 0 or 1
        go(light, target)
        return
    pause(chip.held_ms())
    go(light, start << 15 | target & PWM_BITS)
    flush(light)
    chip.sent = -1
    try:
        chip.write(_ILED | start)  # again: from any other step, as after a power cut, it could lap
        chip.write((_UPWARD if step > start else _DWNWRD) | step)
        try:
            chip.write(_GRAD | time_code)
        finally:  # a frame that seems to fail may still have started the ramp
            hold(chip, distance * time_code * _MS_PER_CODE * 5 // 4 + 1)  # its clock may be 20 % slow
    except OSError as error:
        raise located(light, error)  # noqa: B904 - MicroPython warns at "from"
    go(light, target)
    chip.sent = chip.wanted = target
    if not step:
        _shut_down_later(chip)


def interrupt(chip: "_Chip", sent: int) -> int:
    """A change in mid-ramp, when only PWM writes are allowed. Return the state that it leaves."""
    wanted = unpack(chip.wanted)[1]
    shown = unpack(sent)[1]  # all lit, if unknown
    going_dark = [led for led in range(3) if shown[led] and not wanted[led]]
    if going_dark and all(shown[led] for led in range(3) if wanted[led]):  # and none is being lit
        for led in going_dark:
            chip.write(_PWM_COMMANDS[led])
        sent = -1
    if not chip.wanted:
        _shut_down_later(chip)
        return _DARK_BUT_AWAKE
    while chip.held_ms():
        if chip.deferred:  # a callback's newer call takes this one's place, and may be off()
            return sent
        pause(min(chip.held_ms(), _SLICE_MS))
    chip.held = 0
    return chip.send(sent, chip.wanted)


def deinit(chip: "_Chip") -> None:
    pause(chip.held_ms())
    for job in _shut_downs(chip):
        job.advance()
    flush(chip.lights[0])
    if chip.enable:
        chip.enable.value(0)


def _shut_down_later(chip: "_Chip") -> None:
    if not _shut_downs(chip):
        effects._add(_ShutDown(chip.lights[0]))


def _shut_downs(chip: "_Chip") -> "list[_ShutDown]":
    return [job for job in effects._jobs if isinstance(job, _ShutDown) and job.light._chip is chip]


class _ShutDown:
    """A job for the effects' timer, which holds it back until the ramp is over."""

    def __init__(self, light: "Any") -> None:
        self.light = light

    def advance(self) -> None:
        if not self.light.is_on:
            self.light._chip.wanted = 0
        self.end()

    def end(self) -> None:
        effects._remove(self)
