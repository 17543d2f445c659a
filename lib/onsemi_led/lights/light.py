"""The members that every light has. Each checks its arguments, and hands the work to the light's Output.

No public member calls another, except that `with` ends in deinit(). That leaves a user's subclass free to give any of
them a meaning of its own.
"""

from ..core import const, late, number, refusal, refusals
from ..core.lightness import FULL, fraction, level_for, milliseconds
from ..state.output import Output

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    from typing_extensions import Self

    from ..core.color import Color
    from ..core.patterns import Pattern, Segments
    from ..playback.player import Player
    from ..state import Value
    from .pin import LightPin

_NO_PIN = ": for a Pin or a PWM, use its as_pin()"


class Device:
    """What a constructor returns: one light, or a chip with several."""

    def __init__(self, outputs: "list[Output]") -> None:
        self._outputs = outputs

    def configure(self, **limits: "float | Sequence[float] | None") -> None:
        """Change any of the constructor's limits, such as `max_ma`, at once. Effects continue within the new ones."""
        late(_configure_loader)(self._outputs, limits)

    def refresh(self) -> None:
        """Send the whole state again. Call this after the chip has lost its power."""
        output = self._outputs[0].chip.first_open(self._outputs)
        output.chip.change(Output.refresh, output, None)

    def deinit(self) -> None:
        """End any effect, go dark, and leave the pins at safe levels. After this, a change raises RuntimeError."""
        self._outputs[0].chip.close(self._outputs)

    def __dir__(self) -> "list[str]":
        """MicroPython's own dir() would try each name on the light, which is slow and reads every property."""
        return dir(type(self)) + list(self.__dict__) + [name for each in self._outputs for name in each.limits.values]

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    if not TYPE_CHECKING:  # with this method, a type checker would accept any name

        def __setattr__(self, name: str, value: object) -> None:
            kind = type(self)
            is_member = name[0] == "_" or isinstance(getattr(kind, name, None), property)
            if is_member or not kind.__module__.startswith("onsemi_led."):  # a user's subclass may have any attribute
                object.__setattr__(self, name, value)
            else:
                late(_assign_loader)(self, self._outputs, name, value)


def outputs_of(device: object) -> "list[Output]":
    """The inside of each of a device's lights. For any other object, the list is empty."""
    return device._outputs if isinstance(device, Device) else []


class Light(Device):
    """The base class of every light: an LED, a string of LEDs, or a group that is set as one."""

    # Where a light has one of these methods, its description includes what the method returns.
    _peak_ma: "Any" = None
    _fault: "Any" = None

    def __init__(self, output: Output) -> None:
        super().__init__([output] if output.closes_alone else output.chip.outputs)
        self._output = output

    @property
    def brightness(self) -> float:
        """From 0 to 1, where 1 is the most that the limits allow. Equal steps look equal. It reads 0.0 while off."""
        return self._output.brightness_of(self._output.shown().level)

    @brightness.setter
    def brightness(self, value: float) -> None:
        self._change(Output.set_level, self._output.level_for(value))

    @property
    def is_on(self) -> bool:
        """Whether `brightness` is above 0."""
        return self._output.shown().level > 0

    @property
    def current_ma(self) -> float | None:
        """The strongest LED's or the string's mean current in mA, or None if unknown. Assigning rounds down."""
        return self._output.current_ma()

    @current_ma.setter
    def current_ma(self, ma: float) -> None:
        self._change(type(self._output).set_current, ma)

    @property
    def dimmer(self) -> float:
        """From 0 to 1. It dims whatever shows, and effects continue. `brightness` still reads as it did."""
        return self._output.dimmer / FULL

    @dimmer.setter
    def dimmer(self, value: float) -> None:
        self._change(Output.set_dimmer, level_for(fraction("dimmer", value)))

    @property
    def state(self) -> "dict[str, Any]":
        """A dict with `on`, the last lit `brightness` and any `color`. It fits JSON, and set(**state) restores it."""
        request = self._output.state()
        state: dict[str, object] = {
            "on": request.level > 0,
            "brightness": self._output.brightness_of(request.lit_level),
        }
        if request.color is not None:
            state["color"] = list(request.color.to_bytes(3, "big"))
        return state

    def on(self) -> None:
        """Go back to the brightness and colour that the light last had. At first, those are 1.0 and white."""
        self._change(Output.switch, True)

    def off(self) -> None:
        """Go dark. Once all its lights are off, a chip is in its lowest-power state."""
        self._change(Output.switch, False)

    def toggle(self) -> None:
        """Switch off if the light is lit or has an endless effect, and otherwise on. A notification does not count."""
        self._change(Output.toggle, None)

    def set(
        self, *, on: bool | None = None, brightness: float | None = None, color: "Color | None" = None, ms: int = 0
    ) -> None:
        """Change any of these in one move, over `ms`. With on=False, the others are kept for the next on()."""
        if on not in (None, True, False):
            raise refusal("on", on)
        self._set(on, brightness, color, ms)

    def nudge(self, delta: float) -> None:
        """Add `delta` to `brightness`, stopping at 0 and 1. However small it is, the LEDs get brighter or dimmer."""
        delta = max(-1, min(1, number("delta", delta, -1e30, 1e30)))
        if delta:
            self._change(Output.nudge, round(delta * FULL) or (1 if delta > 0 else -1))

    def fade(self, brightness: float, ms: int) -> None:
        """Go to that brightness, from 0 to 1, over `ms`. Returns at once."""
        self._set(fraction("brightness", brightness) > 0, brightness, None, ms)

    def blink(self, on_ms: int = 500, off_ms: int | None = None, n: int | None = None) -> None:
        """Blink at the brightness that on() would give, n times or for ever, and end off. Returns at once."""
        self._play(late(_player_loader).patterns.blink(on_ms, off_ms, n))

    def pulse(self, period_ms: int = 2000, n: int | None = None) -> None:
        """Fade up to the brightness that on() would give and down to dark, n times or for ever. Returns at once."""
        self._play(late(_player_loader).patterns.pulse(period_ms, n))

    def play(self, pattern: "Segments", n: int | None = 1) -> None:
        """Fade through up to 2000 (brightness, ms) or (brightness, ms, color) steps, n times. Returns at once."""
        self._play(late(_player_loader).patterns.from_segments(pattern, n, self._as_color))

    def notify(self, pattern: "Segments", n: int | None = 1) -> None:
        """Play a pattern as play() does, and then go back to what the light was doing, even an effect."""
        notification = late(_player_loader).patterns.from_segments(pattern, n, self._as_color)
        notification.is_notification = True
        self._play(notification)

    @property
    def busy(self) -> bool:
        """Whether an effect runs."""
        return self._output.is_busy()

    def stop(self) -> None:
        """End the effect, and stay at its present level. During a notification, end only the notification."""
        self._change(type(self._output).stop, None)

    def wait(self) -> None:
        """Block until the effect has ended. If the effect meets a lasting bus fault, raise that error."""
        if self._output.is_busy() or self._output.player.error:
            late(_waiting_loader).wait(self._output)

    async def done(self) -> None:
        """Wait as wait() does, but let other asyncio tasks run."""
        if self._output.is_busy() or self._output.player.error:
            await late(_waiting_loader).done(self._output)

    def as_pin(self) -> "LightPin":
        """A stand-in for a Pin or a PWM, to give to a display's driver as its backlight."""
        return late(_pin_loader)(self, self._output)

    def __repr__(self) -> str:
        return late(_describe_loader)(self._output, self._peak_ma, self._fault)

    if not TYPE_CHECKING:  # with these methods, a type checker would accept any name, and a call

        def __getattr__(self, name: str) -> object:
            # Limits are read here. As properties, they would keep a user's subclass from using those names itself.
            if name != "_output" and name in self._output.limits.values:
                return self._output.limits.values[name]
            if name in ("value", "init", "high", "low", "duty", "duty_u16", "freq"):
                raise AttributeError("%s has no %s%s" % (type(self).__name__, name, _NO_PIN))
            # Tab at the REPL tries some 2000 names. Building a message for each would make it four times as slow.
            raise AttributeError(name)

        def __call__(self, *_: object) -> None:
            raise TypeError("a light cannot be called" + _NO_PIN)

    def _change(self, function: "Callable[[Any, Value], None]", value: "Value") -> None:
        output = self._output
        output.chip.change(function, output, value)

    def _set(self, on: bool | None, brightness: float | None, color: "Color | None", ms: int) -> None:
        ms = milliseconds("ms", ms)
        rgb = self._as_color(color)
        level = None if brightness is None else self._output.level_for(brightness)
        values = (None if on is None else bool(on), level, rgb)
        if values == (None, None, None):
            return
        if ms:
            self._play(late(_player_loader).patterns.fade(values, ms))
        else:
            self._change(Output.set, values)

    def _play(self, pattern: "Pattern") -> None:
        output = self._output  # not through _change(), since a first effect's imports need all the stack there is
        output.chip.change(type(output).play, output, (late(_player_loader), pattern))

    def _as_color(self, color: "Color | None") -> int | None:
        if color is not None:
            raise refusals().no_colors()
        return None


# Each of these imports a feature on its first use: see late() in core/__init__.py.


def _configure_loader() -> "Callable[[list[Output], dict], None]":
    from .limits import configure

    return configure


def _assign_loader() -> "Callable[[Device, list[Output], str, object], None]":
    from .attributes import assign

    return assign


def _player_loader() -> "type[Player]":
    from ..playback.player import Player

    return Player


def _waiting_loader() -> "Any":
    from ..playback import waiting

    return waiting


def _pin_loader() -> "type[LightPin]":
    from .pin import LightPin

    return LightPin


def _describe_loader() -> "Callable[[Output, Any, Any], str]":
    from .describing import describe

    return describe


# What importing `effects` loads ahead of time. A kind of light may add its own.
effect_loaders: "list[Callable[[], object]]" = [_player_loader, _waiting_loader]
