"""Deals with an assignment to a light's limit, or to a name that the light lacks. It is imported on first use.

A program may keep attributes of its own on a light. So an assignment is judged by its value as well as its name.
"""

from ..core.spelling import is_slip_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..state.output import Output

_NUMBERS = (bool, int, float)
_COLORS = (str, bytes, bytearray, memoryview, tuple, list)

_SETTINGS = ("brightness", "color", "current_ma", "dimmer", "duty", "photo_ua", "pwm", "step")
# The names that picozero and gpiozero have for our settings.
_FOREIGN = {"value": "brightness", "red": "color", "green": "color", "blue": "color"}
# What display drivers assign to a PWM, and the call that does the same here.
_PWM_WORDS = {"duty_cycle": "duty_u16(n)", "duty_u16": "duty_u16(n)", "level": "duty_u16(n)", "freq": "freq(hz)"}
# The constructors' arguments, by the start of the chip's name: those that describe the circuit, and then the limits.
# They only improve the advice. Which limits a light has is read from the light.
_ARGUMENTS = {
    "NCP500": ("cs clk dac dac_volts r_ref v_bat v_load efficiency", "max_ma"),
    "NCP5008Local": ("freq", ""),
    "NCP5608": ("i2c address r_backlight r_flash backlight_leds", "max_ma torch_ma flash_ma max_strobe_ms"),
    "NCP5623": ("i2c address enable r_set order", "max_ma max_total_ma balance"),
    "NCS29001": ("stby freq r_sense v_fbp vref", "max_ma max_duty"),
}


def assign(device: object, outputs: "list[Output]", name: str, value: object) -> None:
    """Set a limit, refuse a likely typing mistake, or keep the value as the program's own attribute."""
    limits = sorted(each for other in outputs[0].chip.outputs for each in other.limits.values)
    if name in limits and _suits_limit(name, value):
        from .limits import configure, no_such_limit

        if not any(name in output.limits.values for output in outputs):
            raise AttributeError(no_such_limit(outputs, name))
        configure(outputs, {name: value})
        # The program once stored a value of its own under that name, which would hide the limit.
        if name in device.__dict__:
            delattr(device, name)
        return
    _refuse_slip(type(device), name, value)
    hint = "" if name in device.__dict__ else _hint(type(device), outputs[0].name, limits, name, value)
    if hint:
        print("%s keeps %s as an attribute of yours, which has no effect: %s" % (type(device).__name__, name, hint))
    object.__setattr__(device, name, value)


def _suits_limit(name: str, value: object) -> bool:
    if value is None:
        return name == "max_ma"
    return isinstance(value, _NUMBERS) or (name == "balance" and isinstance(value, (tuple, list)))


def _refuse_slip(kind: type, name: str, value: object) -> None:
    """Raise for a value that was surely meant to change the light."""
    chip = kind.__name__
    if hasattr(kind, name):
        if not callable(value):
            raise AttributeError("%s is a method: call %s() instead of assigning to it" % (name, name))
        return
    for setting in _SETTINGS:
        if not _is_meant_for(setting, name, value):
            continue
        if hasattr(kind, "backlight"):
            raise AttributeError("an %s has two lights: use .backlight or .flash" % chip)
        if hasattr(kind, setting):
            raise AttributeError("%s has no %s: did you mean %s?" % (chip, name, setting))
        error = TypeError if setting == "color" else AttributeError
        hint = ", or as_pin() for a PWM's duty()" if setting == "duty" else ""
        raise error("%s has no %s: use brightness or current_ma%s" % (chip, setting, hint))


def _is_meant_for(setting: str, name: str, value: object) -> bool:
    """`rgb.red = rgb.channels[0]` gives a channel a name, but `rgb.red = 255` is a slip."""
    if _FOREIGN.get(name) == setting:
        return isinstance(value, _NUMBERS) or (name == "value" and isinstance(value, tuple))
    return isinstance(value, _NUMBERS + _COLORS) and is_slip_for(name, setting)


def _hint(kind: type, light: str, limits: "list[str]", name: str, value: object) -> str:
    """Advice for an assignment that may have been meant to change the light, or "" for any other."""
    hints = []
    if any(light.startswith(chip) and name in names[0].split() for chip, names in _ARGUMENTS.items()):
        hints.append("give %s to the constructor or the board file, and build the light again" % name)
    if name in _PWM_WORDS and isinstance(value, _NUMBERS):
        bank = "backlight." if hasattr(kind, "backlight") else ""
        other = "" if name == "freq" else " or %sbrightness" % bank
        hints.append("did you mean %sas_pin().%s%s?" % (bank, _PWM_WORDS[name], other))
    is_some_limit = any(name in names[1].split() for names in _ARGUMENTS.values())
    if name in limits and (value is None or _holds_numbers(value)):
        hints.append("that limit takes %s" % ("a tuple or a list" if name == "balance" else "one number"))
    elif _holds_numbers(value) and (is_some_limit or any(is_slip_for(name, limit) for limit in limits)):
        hints.append("this chip's limits are " + ", ".join(limits))
    return "; or ".join(hints)


def _holds_numbers(value: object) -> bool:
    """Whether the value is a number, or seems to hold numbers, as "5" and (5, 5, 5) do."""
    if isinstance(value, (tuple, list)):
        return len(value) > 0 and isinstance(value[0], _NUMBERS)
    return isinstance(value, _NUMBERS) or (isinstance(value, str) and value.strip(" ([")[:1].isdigit())
