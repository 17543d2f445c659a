"""A light in the place of a Pin or a PWM, for drivers of displays. This loads late."""

from machine import Pin

from .core import const, number
from .core.lightness import FULL, fraction

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    from .output import Output

    class Light(Protocol):
        """The public members, of the class in light.py, that a pin uses."""

        @property
        def brightness(self) -> float: ...
        @brightness.setter
        def brightness(self, value: float) -> None: ...
        def on(self) -> None: ...
        def off(self) -> None: ...


class LightPin:
    """What as_pin() returns. Each change is an ordinary one: it ends an effect, and obeys the limits and the dimmer."""

    IN, OUT = Pin.IN, Pin.OUT  # drivers write pin.init(pin.OUT)

    def __init__(self, light: "Light", output: "Output") -> None:
        self._light = light
        self._output = output
        self._freq = 0
        self._share = self._brightness = 0.0  # the last duty as a fraction, and the brightness that it led to

    def init(self, *_: object, value: object = None, duty_u16: int | None = None, **__: object) -> None:
        """Takes whatever a Pin's or a PWM's init() does, and acts on `value` and `duty_u16` alone."""
        if duty_u16 is not None:
            self.duty_u16(duty_u16)
        elif value is not None:
            self.value(value)

    def value(self, value: object = None) -> int | None:
        """The light's on() or off(). Without a value, 1 if it is on and 0 if not."""
        if value is None:
            return int(self._light.brightness > 0)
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
        """As duty_u16(), from 0 to 1023."""
        return self._duty("a pin's duty", duty, 1023)

    def freq(self, hz: int | None = None) -> int | None:
        """It is only kept and read back: the chip's own frequency stays."""
        if hz is None:
            return self._freq
        self._freq = hz
        return None

    def __repr__(self) -> str:
        return "%r.as_pin()" % self._light

    def _duty(self, name: str, duty: int | None, top: int) -> int | None:
        if duty is None:
            share = self._share_now()
            return round(share * top) or int(share > 0)
        share = number(name, duty, 0, top, True) / top
        brightness = fraction("brightness", self._nearest_level(share) / FULL) if duty else 0.0
        self._light.brightness = brightness
        self._share, self._brightness = share, brightness
        return None

    def _share_now(self) -> float:
        if self._light.brightness == self._brightness:
            return self._share
        level = self._output.shown_level()
        return level and self._size_at(level) / self._size_at(FULL)

    def _nearest_level(self, share: float) -> int:
        """Halve the way to the two levels between which the current passes that share of the highest."""
        wanted = share * self._size_at(FULL)
        below, above = 1, FULL
        while above - below > 1:
            middle = (below + above) // 2
            if self._size_at(middle) <= wanted:
                below = middle
            else:
                above = middle
        return below if wanted - self._size_at(below) < self._size_at(above) - wanted else above

    def _size_at(self, level: int) -> float:
        output = self._output
        return output.size_of(output.code_for(level, output.color_beneath()))
