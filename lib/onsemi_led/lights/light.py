"""The interface that every light has. Each member checks its arguments, and hands the rest to the light's Output.

No public member calls another, but for `with`: a user's subclass may give any of them a meaning of its own.
"""

from ..core import const, late, number, refusal
from ..core.lightness import FULL, fraction, level_for, milliseconds
from ..state.output import Output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Awaitable, Callable, Sequence
    from typing import Any

    from typing_extensions import Self

    from ..core.color import Color
    from ..core.patterns import Pattern, Segments
    from ..playback.player import Player
    from ..state.chip import User, V
    from .pin import LightPin

_NO_PIN = ": for a Pin or a PWM, use its as_pin()"


class _Limit:
    """A limit that reads back. It has no __set__, so a user's subclass can keep its own attribute under that name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, device: "Device | None", _: object) -> object:
        for output in () if device is None else device._outputs:
            if self._name in output.limits.values:
                return output.limits.values[self._name]
        return self


def limit(name: str) -> "Any":
    """The class attribute by which that limit is read. Device.__setattr__() takes the assignments."""
    return _Limit(name)


class Device:
    """What a constructor returns: one light, or a chip with several."""

    def __init__(self, outputs: "list[User]") -> None:
        self._outputs = outputs

    def configure(self, **limits: "float | Sequence[float] | None") -> None:
        """Change any of the constructor's limits, such as `max_ma`, at once. Effects go on within the new ones."""
        late(_configure)(outputs_of(self), limits)

    def refresh(self) -> None:
        """Send the whole state again, as for a chip that lost power."""
        outputs = outputs_of(self)
        output = next((output for output in outputs if not output.closed), outputs[0])
        output.chip.change(Output.refresh, output, None)

    def deinit(self) -> None:
        """End any effect, go dark and park the pins. After this, a change raises RuntimeError."""
        self._outputs[0].chip.close(self._outputs)

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    if not TYPE_CHECKING:  # which would then accept any name

        def __setattr__(self, name: str, value: object) -> None:
            kind = type(self)
            is_member = name[0] == "_" or isinstance(getattr(kind, name, None), property)
            if is_member or not kind.__module__.startswith("onsemi_led."):  # a user's subclass may have any attribute
                object.__setattr__(self, name, value)
            else:
                late(_assign)(self, outputs_of(self), name, value)


def outputs_of(device: object) -> "list[Output]":
    """The inside of each of a device's lights. Any other object has none."""
    return [user for user in device._outputs if isinstance(user, Output)] if isinstance(device, Device) else []


class Light(Device):
    """One light: an LED, a string or a bank."""

    def __init__(self, output: Output) -> None:
        super().__init__([output] if output.is_part else output.chip.users)
        self._output = output

    @property
    def brightness(self) -> float:
        """From 0 to 1, even to the eye, up to what the limits allow. It reads 0.0 while off."""
        return self._output.brightness_of(self._output.shown_level())

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._change(Output.set_level, self._as_level(value))

    @property
    def is_on(self) -> bool:
        """Whether `brightness` is above 0."""
        return self._output.shown_level() > 0

    @property
    def current_ma(self) -> float | None:
        """The mean current of one LED or string in mA, or None if unknown. Assigning rounds down, and 0 is off."""
        return self._output.current_ma()

    @current_ma.setter
    def current_ma(self, ma: float) -> None:
        self._change(type(self._output).set_current, ma)

    @property
    def dimmer(self) -> float:
        """From 0 to 1. Multiplies the brightness that is shown, without ending an effect or changing what is read."""
        return self._output.dimmer / FULL

    @dimmer.setter
    def dimmer(self, value: float) -> None:
        self._change(Output.set_dimmer, level_for(fraction("dimmer", value)))

    @property
    def state(self) -> "dict[str, Any]":
        """`on`, the last lit `brightness` and any `color`, for set(**state). It survives JSON."""
        request = self._output.state()
        state: dict[str, object] = {
            "on": request.level > 0,
            "brightness": self._output.brightness_of(request.lit_level),
        }
        if request.color is not None:
            state["color"] = list(request.color.to_bytes(3, "big"))
        return state

    def on(self) -> None:
        """Go to the last lit level and colour. At first that is full, and white."""
        self._change(Output.switch, True)

    def off(self) -> None:
        """Go dark. Once all its lights are off, a chip is in its lowest-power state."""
        self._change(Output.switch, False)

    def toggle(self) -> None:
        """off() if it is lit or in an endless effect, and otherwise on(). A notification does not count."""
        self._change(Output.toggle, None)

    def set(
        self, *, on: bool | None = None, brightness: float | None = None, color: "Color | None" = None, ms: int = 0
    ) -> None:
        """Change any of these in one move, over `ms`. With on=False, the others are kept for the next on()."""
        if on not in (None, True, False):
            raise refusal("on", on)
        self._set(on, brightness, color, ms)

    def nudge(self, delta: float) -> None:
        """Add to `brightness`, by at least one of the chip's settings, and stop at off and at 1."""
        delta = max(-1, min(1, number("delta", delta, -1e30, 1e30)))
        if delta:
            self._change(Output.nudge, round(delta * FULL) or (1 if delta > 0 else -1))

    def fade(self, brightness: float, ms: int) -> None:
        """Go to that brightness, from 0 to 1, over `ms`. Returns at once."""
        self._set(fraction("brightness", brightness) > 0, brightness, None, ms)

    def blink(self, on_ms: int = 500, off_ms: int | None = None, n: int | None = None) -> None:
        """Flash at the last lit level, n times or for ever, and end off. Returns at once."""
        self._play(late(_pattern).blink(on_ms, off_ms, n))

    def pulse(self, period_ms: int = 2000, n: int | None = None) -> None:
        """Swell to the last lit level and fade to dark, n times or for ever, and end off. Returns at once."""
        self._play(late(_pattern).pulse(period_ms, n))

    def play(self, pattern: "Segments", n: int | None = 1) -> None:
        """Fade through up to 2000 (brightness, ms) or (brightness, ms, color) steps, n times. Returns at once."""
        self._play(late(_pattern).from_segments(pattern, n, self._as_color))

    def notify(self, pattern: "Segments", n: int | None = 1) -> None:
        """As play(), but then go back to what the light was doing, a running effect included."""
        notification = late(_pattern).from_segments(pattern, n, self._as_color)
        self._change(late(_player).notify, notification)

    @property
    def busy(self) -> bool:
        """Whether an effect runs."""
        return self._output.is_busy()

    def stop(self) -> None:
        """End the effect, and stay at its present level. During a notification, end that alone."""
        self._change(Output.stop, None)

    def wait(self) -> None:
        """Block until the effect has ended, and raise the fault that ended it, if any."""
        if self._output.player is not None or self._output.is_busy():
            late(_wait)(self._output)

    async def done(self) -> None:
        """As wait(), for asyncio."""
        if self._output.player is not None or self._output.is_busy():
            await late(_done)(self._output)

    def as_pin(self) -> "LightPin":
        """A stand-in for a Pin or a PWM, to give to a display's driver as its backlight."""
        return late(_pin)(self, self._output)

    def __repr__(self) -> str:
        return late(_describer)(self._output, self._peak_ma())

    if not TYPE_CHECKING:  # which would then accept any name, and a call

        def __getattr__(self, name: str) -> None:
            hint = _NO_PIN if name in ("value", "init", "high", "low", "duty", "duty_u16", "freq") else ""
            raise AttributeError("%s has no %s%s" % (type(self).__name__, name, hint))

        def __call__(self, *_: object) -> None:
            raise TypeError("a light cannot be called" + _NO_PIN)

    def _change(self, function: "Callable[[Any, V], None]", value: "V") -> None:
        output = self._output
        output.chip.change(function, output, value)

    def _set(self, on: bool | None, brightness: float | None, color: "Color | None", ms: int) -> None:
        ms = milliseconds("ms", ms)
        rgb = self._as_color(color)
        level = None if brightness is None else self._as_level(brightness)
        values = (None if on is None else bool(on), level, rgb)
        if values == (None, None, None):
            return
        if ms:
            self._change(late(_player).move, values + (ms,))
        else:
            self._change(Output.set, values)

    def _peak_ma(self) -> float | None:
        return None

    def _play(self, pattern: "Pattern") -> None:
        self._change(late(_player).play, pattern)

    def _as_color(self, color: "Color | None") -> int | None:
        if color is not None:
            raise TypeError("color is for a colour light, and this one has only a brightness")
        return None

    def _as_level(self, brightness: float) -> int:
        brightness = fraction("brightness", brightness)
        if brightness:
            self._output.given_brightness = brightness
        return level_for(brightness)


# The parts that load late.


def _configure() -> "Callable[[list[Output], dict], None]":
    from .limits import configure

    return configure


def _assign() -> "Callable[[Device, list[Output], str, object], None]":
    from .attributes import assign

    return assign


def _pattern() -> "type[Pattern]":
    from ..core.patterns import Pattern

    return Pattern


def _player() -> "type[Player]":
    from ..playback.player import Player

    return Player


def _wait() -> "Callable[[Output], None]":
    from ..playback.waiting import wait

    return wait


def _done() -> "Callable[[Output], Awaitable[None]]":
    from ..playback.waiting import done

    return done


def _pin() -> "type[LightPin]":
    from .pin import LightPin

    return LightPin


def _describer() -> "Callable[[Output, float | None], str]":
    from .describing import describe

    return describe


effect_parts: "list[Callable[[], object]]" = [_pattern, _player, _wait, _done]  # a chip may add its own
