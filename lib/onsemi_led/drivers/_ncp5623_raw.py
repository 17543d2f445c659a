"""The NCP5623's step, pwm and current_ma."""

from ..core import const, number, refusal
from ..core._ncp5623_settings import (
    MAX_PWM,
    breach,
    color_of,
    drive,
    hue_pwm,
    is_lit,
    level_in,
    pack,
    setting_at_most,
    unpack,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .ncp5623b import NCP5623B

_WRITTEN = const(1 << 20)  # keeps chip.raw above 0 when the user wrote all zeros


def read(light: "NCP5623B") -> "tuple[int, tuple[int, int, int]]":
    return unpack(light._chip.wanted or light._chip.raw)


def current_ma(light: "NCP5623B") -> float:
    step, pwm = unpack(light._chip.wanted)
    return drive(step, max(pwm)) * light._mixer.unit_ma


def go_ma(light: "NCP5623B", ma: float) -> None:
    mixer = light._rival.mixer() if light._rival else light._mixer
    go(light, 0 if ma == 0 and ma is not False else setting_at_most(mixer, ma))


def go_step(light: "NCP5623B", step: int) -> None:
    go(light, with_step(light, step))


def with_step(light: "NCP5623B", step: int) -> int:
    """The present PWMs at another step. A light that is off has none, and takes its colour's."""
    number("step", step, 0, light._mixer.step, True)
    if light._chip.wanted or light._chip.raw:
        return _checked(light, step, read(light)[1])
    return step and pack(step, hue_pwm(light._mixer, step, MAX_PWM))


def write(light: "NCP5623B", pwm: "tuple[int, int, int]") -> None:
    if not isinstance(pwm, (tuple, list)) or len(pwm) != 3:
        raise refusal("pwm values", pwm)
    light._chip.change(_go_pwm, light, [number("pwm", value, 0, MAX_PWM, True) for value in pwm])


def _go_pwm(light: "NCP5623B", pwm: "list[int]") -> None:
    go(light, _checked(light, read(light)[0], pwm))


def _checked(light: "NCP5623B", step: int, pwm: "tuple | list") -> int:
    problem = breach(light._mixer, step, pwm)
    if problem:
        raise ValueError("step %d with pwm %r would be %s: lower one of them first" % (step, tuple(pwm), problem))
    return pack(step, pwm) or _WRITTEN


def go(light: "NCP5623B", setting: int) -> None:
    light._claim()
    if is_lit(setting):
        adopt(light, setting)
    else:
        light._show(0)
        light._chip.raw = setting


def adopt(light: "NCP5623B", setting: int) -> None:
    """Show a lit setting. The light's colour follows it, unless that colour can give it."""
    mixer = light._mixer
    step, pwm = unpack(setting)
    if list(pwm) != hue_pwm(mixer, step, max(pwm)) or drive(step, max(pwm)) > mixer.top + 1:
        mixer.tint(color_of(mixer, setting))
    level = level_in(mixer, setting)
    mixer.exact = setting
    mixer.exact_level = light._lit_level = level
    light._show(level)
