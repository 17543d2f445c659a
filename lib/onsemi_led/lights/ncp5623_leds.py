"""The NCP5623 below its colours: currents, registers, the chip's own ramps and the three LEDs as lights.

Few programs use these, so they load late.
"""

from math import ceil

from ..chip import DARK, pause
from ..core import const
from ..core.checks import SLACK, is_zero, number, refusal
from ..core.ncp5623 import (
    LOWEST_DRIVE,
    MAX_PWM,
    UNIT,
    Mixer,
    drive,
    one_count,
    pack,
    pwm_of,
    pwms_of,
    step_of,
    strongest_drive,
)
from ..core.ncp5623_raw import breach, check_ma, hue_at, pwm_at_most, separate, setting_at_most, steps
from ..core.scale import Scale
from ..effects import Job
from ..light import Light
from ..sharing import Sharing
from .ncp5623_chip import ColorOutput, Pump
from .scaled import ScaleOutput

_SLICE_MS = const(20)
_DARK_BUT_AWAKE = pack(31, 0, 0, 0)  # at a step that is never wanted, so that the next change writes its own


def set_current(output: ColorOutput, ma: float) -> None:
    _show(output, setting_at_most(_mixer_of(output), ma))


def set_step(output: ColorOutput, step: int) -> None:
    _show(output, _with_step(output, step))


def checked_pwm(pwm: "tuple[int, int, int]") -> "list[float]":
    if not isinstance(pwm, (tuple, list)) or len(pwm) != 3:
        raise refusal("pwm values", pwm)
    return [number("pwm", value, 0, MAX_PWM, True) for value in pwm]


def set_pwm(output: ColorOutput, pwm: "list[int]") -> None:
    _show(output, _checked(output, step_of(_registers_beneath(output)), pwm))


def ramp(output: ColorOutput, request: "tuple[int, int]") -> None:
    step, time_code = request
    chip = output.chip
    target = _with_step(output, step)
    pwm = pwms_of(target or DARK)
    start = max(1, step_of(_registers_beneath(output)))  # a dark chip is shut down: wake it at its lowest step
    distance = abs(step - start)
    if distance < 2 or not any(pwm) or chip.suspended:  # the chip laps over a distance of 0 or 1
        _show(output, target)
        return
    pause(chip.driver.held_ms())
    _show(output, pack(start, *pwm))
    chip.flush()
    chip.forget()
    chip.ramp = watch = chip.ramp if isinstance(chip.ramp, _Ramp) else _Ramp()
    chip.driver.start_ramp(step, time_code)
    _show(output, target)
    chip.sent = chip.wanted = pack(step, *pwm)
    if not step:
        watch.shut_down_later(chip)


class _Ramp(Job):
    """Sees a chip through its ramps. As a job, it shuts down one that went dark in a ramp, once that is over."""

    def send(self, chip: Pump, sent: int | None, wanted: int) -> int | None:
        """LEDs go dark at once. Anything else waits for the ramp's end."""
        lit = [led for led in range(3) if sent is None or pwm_of(sent, led)]
        to_be_lit = [led for led in range(3) if pwm_of(wanted, led)]
        if len(to_be_lit) < len(lit) and all(led in lit for led in to_be_lit):
            for led in lit:
                if led not in to_be_lit:
                    chip.driver.darken(led)
            sent = None
        if not to_be_lit:
            self.shut_down_later(chip)
            return _DARK_BUT_AWAKE
        while chip.driver.held_ms():
            pause(min(chip.driver.held_ms(), _SLICE_MS))
            if chip.turns.waiting:  # a callback's call, which may be off(), goes first. What is left is sent after it.
                chip.turns.waiting.append((lambda *_: None, chip.users[0], None))
                return sent
        return chip.send(sent, wanted)

    def shut_down_later(self, chip: Pump) -> None:
        self._chip = chip
        self.due = chip.driver.held_until
        self.enlist()

    def settle(self, chip: Pump) -> None:
        if self.due is not None:
            pause(chip.driver.held_ms())
            self.end(chip)
            chip.flush()
        self.retire()

    def advance(self) -> None:
        chip = self._chip
        user = chip.open_user()
        if chip.turns.taken or chip.driver.held_ms():
            self.come_back_in(chip.driver.held_ms() or _SLICE_MS)
        elif not user:
            self.due = None
        else:
            try:
                chip.change(_end_ramp, user, self)
            except OSError:  # it is dark already, and the next change sends everything
                pass

    def end(self, chip: Pump) -> None:
        self.due = None
        if not step_of(chip.wanted):
            chip.wanted = DARK


def _end_ramp(output: ColorOutput, ramp: _Ramp) -> None:
    ramp.end(output.chip)


def _mixer_of(output: ColorOutput) -> Mixer:
    """In the colour under any notification."""
    if output.sharing is not None and not output.sharing.is_owner(output):
        color = output.read_back(output.sharing.setting_beneath())[1] or output.state().color
    else:
        color = output.color_in(output.effect())
    return Mixer(output.chip.circuit, color or 0)


def _registers_beneath(output: ColorOutput) -> int:
    """What `step` and `pwm` would read without any notification."""
    if output.sharing is None:
        setting = output.code_in(output.effect(), output.dimmer)
    else:
        setting = output.sharing.setting_beneath()
    return setting or output.state().unlit or DARK


def _with_step(output: ColorOutput, step: int) -> int | None:
    """The present PWMs at another step. A light that is off has none: it takes its colour's, or stays so."""
    chip = output.chip
    number("step", step, 0, chip.circuit.max_step, True)
    registers = _registers_beneath(output)
    if registers or output.state().unlit is not None:
        return _checked(output, step, pwms_of(registers))
    return hue_at(_mixer_of(output), step, MAX_PWM) if step else None


def _checked(output: ColorOutput, step: int, pwm: "tuple | list") -> int:
    problem = breach(output.chip.circuit, step, pwm)
    if problem:
        raise ValueError("step %d with pwm %r would be %s: lower one of them first" % (step, tuple(pwm), problem))
    return pack(step, *pwm)


def _show(output: ColorOutput, setting: int | None) -> None:
    """The light's colour follows a setting, unless that colour can give it."""
    chip = output.chip
    if not setting or not strongest_drive(setting):
        output.switch(False)
        output.request.unlit = setting
        return
    mixer = _mixer_of(output)
    if setting != hue_at(mixer, step_of(setting), max(pwms_of(setting))) or strongest_drive(setting) > mixer.top + 1:
        mixer = Mixer(chip.circuit, chip.circuit.hue_of(setting))
    output.set_exact(setting, mixer.level_of(setting), mixer.color)


def split(whole: ColorOutput) -> "tuple[Channel, Channel, Channel]":
    one, two, three = outputs = [_ChannelOutput(whole, led) for led in range(3)]
    users = whole.chip.users
    whole.sharing = one.sharing = two.sharing = three.sharing = Sharing(whole, outputs)
    users[1:] = outputs
    return Channel(one, whole), Channel(two, whole), Channel(three, whole)


class Channel(Light):
    """One of the NCP5623's three LEDs as a light."""

    def __init__(self, output: "_ChannelOutput", whole: ColorOutput) -> None:
        super().__init__(output)
        self._whole = whole

    @property
    def step(self) -> int:
        """The current step that all three LEDs share, from 0 to 30."""
        return step_of(self._whole.registers())

    @step.setter
    def step(self, step: int) -> None:
        self._whole.chip.change(set_step, self._whole, step)


class _ChannelOutput(ScaleOutput):
    """Its codes are drives. It keeps the one asked of it, since the shared step may round that."""

    is_part = True
    chip: Pump

    def __init__(self, whole: ColorOutput, led: int) -> None:
        circuit = whole.chip.circuit
        scale = Scale(LOWEST_DRIVE, circuit.max_drive, circuit.unit_ma)
        self.led = led
        self.asked = 0
        self._assigned = self._assigned_at = 0  # the last current_ma as a code, and the step that it met
        self.bits = pack(31, 0, 0, 0) + MAX_PWM * one_count(led)
        super().__init__(whole.chip, "%s LED%d" % (whole.name, led + 1), scale)
        self.closed = whole.closed

    def code(self) -> int:
        return self.read_back(self.sharing.setting_beneath())[2] if self.is_overwritten() else self.asked

    def read_back(self, setting: int) -> "tuple[int, None, int]":
        code = min(self.scale.highest, ceil(drive(step_of(setting), pwm_of(setting, self.led)) / SLACK))
        return self.scale.level_of(code), None, code

    def put(self, code: int) -> None:
        self.asked = code
        _, one, two, three = self.chip.users
        self.chip.wanted = self._setting(one.asked, two.asked, three.asked)

    def setting_for(self, codes: "list[int]") -> int:
        return self._setting(*codes)

    def _setting(self, one: int, two: int, three: int) -> int:
        setting = separate(self.chip.circuit, one, two, three)
        users = self.chip.users
        return setting - users[1].excess(one, setting) - users[2].excess(two, setting) - users[3].excess(three, setting)

    def excess(self, code: int, setting: int) -> int:
        """A current rounds down at the step where it was assigned, and to the nearest count at the others."""
        step, pwm = step_of(setting), pwm_of(setting, self.led)
        if step != self._assigned_at or code != self._assigned or pwm < 2:
            return 0
        return one_count(self.led) if pwm * UNIT > code * (31 - step) else 0

    def strength(self) -> float:
        setting = self.chip.wanted
        return drive(step_of(setting), pwm_of(setting, self.led))

    def set_current(self, ma: float) -> None:
        if is_zero(ma):
            self.switch(False)
            return
        circuit = self.chip.circuit
        others = separate(circuit, *[DARK if led is self else led.code() for led in self.chip.users[1:]])
        step = step_of(others)
        left = circuit.max_total - drive(step, sum(pwms_of(others)))
        check_ma(circuit, ma, drive(step or 1, 1), min(circuit.max_drive, left))
        best = max(drive(step, pwm_at_most(circuit, step, ma)) for step in steps(circuit))
        self._assigned = min(circuit.max_drive, ceil(best / SLACK))
        self.set_code(self._assigned)
        self._assigned_at = step_of(self.chip.wanted)
        self.show_request()
