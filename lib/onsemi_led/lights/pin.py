"""Makes a light act as a Pin or a PWM, for a display's driver. It is imported on first use."""

from ..core import const, number
from ..core.lightness import FULL
from ..drivers import machine

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..state.output import Output
    from .light import Light


class LightPin:
    """What as_pin() returns. Like any change of the light, each call ends an effect and obeys limits and dimmer."""

    IN, OUT = machine.Pin.IN, machine.Pin.OUT  # display drivers write pin.init(pin.OUT)

    def __init__(self, light: "Light", output: "Output") -> None:
        self._light = light
        self._output = output
        self._freq = 0
        # The last duty, from 0 to 1, and the light's level for it. The duty reads back as given while that level shows.
        self._share, self._level = 0.0, 0

    def init(self, *_: object, value: object = None, duty_u16: int | None = None, **__: object) -> None:
        """Takes whatever a Pin's or a PWM's init() does, and acts on `value` and `duty_u16` alone."""
        if duty_u16 is not None:
            self.duty_u16(duty_u16)
        elif value is not None:
            self.value(value)

    def value(self, value: object = None) -> int | None:
        """The light's on() or off(). Without a value, 1 if it is on and 0 if not."""
        if value is None:
            return int(self._light.is_on)
        if value:
            self.on()
        else:
            self.off()
        return None

    def on(self) -> None:
        """Go to the light's last lit level."""
        self._light.on()

    def off(self) -> None:
        """Go dark. The light stays open."""
        self._light.off()

    __call__, high, low, deinit = value, on, off, off

    def duty_u16(self, duty: int | None = None) -> int | None:
        """From 0 to 65535, in proportion to the current, up to the highest that the limits allow."""
        return self._duty("a pin's duty_u16", duty, 65535)

    def duty(self, duty: int | None = None) -> int | None:
        """The same as duty_u16(), but from 0 to 1023."""
        return self._duty("a pin's duty", duty, 1023)

    def freq(self, hz: int | None = None) -> int | None:
        """The value is only kept, so that it reads back. The chip's own frequency does not change."""
        if hz is None:
            return self._freq
        self._freq = hz
        return None

    if not TYPE_CHECKING:  # with this method, a type checker would accept any name

        def __setattr__(self, name: str, value: object) -> None:
            if name[0] != "_":
                raise AttributeError("assigning to %s changes no LED: call value(x) or duty_u16(n)" % name)
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        return "%r.as_pin()" % self._light

    def _duty(self, name: str, duty: int | None, top: int) -> int | None:
        output = self._output
        if duty is not None:
            if type(duty) is int and duty == top + 1:  # some display drivers pass 65536 or 1024 for full brightness
                duty = top
            output.chip.change(self._set_share, output, number(name, duty, 0, top, True) / top)
            return None
        level = output.shown().level
        share = self._share if level == self._level else level and _size_at(output, level) / _size_at(output, FULL)
        return round(share * top) or int(share > 0)

    def _set_share(self, output: "Output", share: float) -> None:
        self._share, self._level = share, _nearest_level(output, share) if share else 0
        output.set((share > 0, self._level, None))


def _nearest_level(output: "Output", share: float) -> int:
    """The level whose current is nearest to that share of the highest current. It searches by halves."""
    wanted = share * _size_at(output, FULL)
    below, above = 1, FULL
    while above - below > 1:
        middle = (below + above) // 2
        if _size_at(output, middle) <= wanted:
            below = middle
        else:
            above = middle
    return below if wanted - _size_at(output, below) < _size_at(output, above) - wanted else above


def _size_at(output: "Output", level: int) -> float:
    return output.size_of(output.code_for(level, output.color_beneath()))
