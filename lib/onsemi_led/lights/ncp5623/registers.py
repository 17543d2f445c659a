"""An NCP5623's colour light, set by current or by register. It is imported on first use."""

from ...core import const, number, refusal
from ...core.ncp5623 import MAX_PWM, Mixer, pack, pwms_of, step_of, strongest_drive
from ...core.ncp5623_raw import breach, hue_at, hue_of, level_at, read_back, setting_at_most
from ...state.chip import DARK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .chip import ColorOutput


class Registers:
    """What the light's `current_ma`, `step` and `pwm` do."""

    @staticmethod
    def set_current(output: "ColorOutput", ma: float) -> None:
        show(output, setting_at_most(_mixer_of(output), ma), ma)

    @staticmethod
    def set_step(output: "ColorOutput", step: int) -> None:
        show(output, with_step(output, step))

    @staticmethod
    def checked_pwm(pwm: "tuple[int, int, int]") -> "list[int]":
        if not isinstance(pwm, (tuple, list)) or len(pwm) != 3:
            raise refusal("pwm values", pwm)
        return [int(number("pwm", value, 0, MAX_PWM, True)) for value in pwm]

    @staticmethod
    def set_pwm(output: "ColorOutput", pwm: "list[int]") -> None:
        show(output, _checked(output, step_of(registers_beneath(output)), pwm))


def _mixer_of(output: "ColorOutput") -> Mixer:
    """Return a Mixer that is set to the colour which the LEDs would have without any notification."""
    sharing = output.chip.sharing
    if sharing is not None and not sharing.is_owner(output):
        color = read_back(output.circuit, sharing.setting_beneath())[1] or output.state().color
    else:
        color = output.color_in(output.effect or output.request)
    return Mixer(output.circuit, color or 0)


def registers_beneath(output: "ColorOutput") -> int:
    """What `step` and `pwm` would read without any notification."""
    sharing = output.chip.sharing
    setting = output.code_in(output.effect, output.dimmer) if sharing is None else sharing.setting_beneath()
    return setting or output.unlit() or DARK


def with_step(output: "ColorOutput", step: int) -> int | None:
    """Return the present PWM values and the new current `step`, packed into one integer.

    A light that is off takes the PWM values of its colour. If such a light is asked for step 0, this returns None.
    """
    number("step", step, 0, output.circuit.max_step, True)
    registers = registers_beneath(output)
    if registers or output.unlit() is not None:
        return _checked(output, step, pwms_of(registers))
    return hue_at(_mixer_of(output), step, MAX_PWM) if step else None


def _checked(output: "ColorOutput", step: int, pwm: "tuple | list") -> int:
    problem = breach(output.circuit, step, pwm)
    if problem:
        raise ValueError("step %d with pwm %r would be %s: lower one of them first" % (step, tuple(pwm), problem))
    return pack(step, *pwm)


def show(output: "ColorOutput", setting: int | None, ma: float | None = None) -> None:
    """Show exactly this setting. The light keeps its `color` if that fits the setting, or else reads it back."""
    if not setting or not strongest_drive(setting):
        output.switch(False)
        if setting is not None:
            output.request.stay_at(0, setting)
        return
    circuit, mixer = output.circuit, _mixer_of(output)
    if setting != hue_at(mixer, step_of(setting), max(pwms_of(setting))) or strongest_drive(setting) > mixer.top + 1:
        mixer = Mixer(circuit, hue_of(circuit, setting))
    output.set_exact(setting, level_at(mixer, setting), mixer.color, ma)
