"""What a light was asked for, and the way from that, or from a pattern over it, to a chip's state.

A method that changes something runs inside Chip.change(), which then sends the result.
"""

from ..core import const
from ..core.lightness import FULL, ROUNDING, level_for
from .chip import ALL_BITS, Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol

    from ..core.ncp5623_blend import Blender
    from ..core.patterns import Pattern

    class Player(Protocol):
        """The class in player.py."""

        effect: Pattern | None
        notification: Pattern | None
        due: int | None
        error: Exception | None

        def top(self) -> Pattern | None: ...
        def is_endless(self) -> bool: ...
        def new_color(self) -> int | None: ...
        def stop(self) -> None: ...
        def end(self) -> None: ...
        def freeze(self) -> None: ...
        def thaw(self) -> None: ...
        def retire(self) -> None: ...
        def raise_error(self) -> None: ...

    class Sharing(Protocol):
        """The class in lights/ncp5623_sharing.py."""

        def is_overwritten(self, output: "Output") -> bool: ...
        def is_owner(self, output: "Output") -> bool: ...
        def is_endless_on(self, output: "Output") -> bool: ...
        def shown_for(self, output: "Output") -> tuple[int, int | None]: ...
        def request_of(self, output: "Output") -> "Request": ...
        def requests_of(self, output: "Output") -> "list[Request]": ...
        def setting_beneath(self) -> int: ...
        def take(self, output: "Output") -> None: ...
        def borrow(self, output: "Output") -> None: ...
        def give_back(self) -> None: ...
        def give_back_if_done(self) -> bool: ...


class Limits:
    """A light's limits by name. `derive` checks them, and returns what the light works with, such as a Scale."""

    def __init__(self, derive: "Callable[..., Any]", **values: object) -> None:
        self._derive = derive
        self.derived = derive(**values)
        self.values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}

    def updated(self, given: dict) -> "Limits":
        return Limits(self._derive, **{name: given.get(name, value) for name, value in self.values.items()})


class Request:
    """The lowest layer of a light. It shows while nothing plays."""

    # What the user gave for `exact`, which lower limits may have reduced since.
    given_code = 0
    given_ma: float | None = None

    def __init__(self, color: int | None) -> None:
        self.level = 0
        self.lit_level = FULL  # where on() goes
        self.color = color  # the last lit one, or None on a light that has no colours
        self.is_black = False
        self.exact = 0  # the code for lit_level in that colour, if one was given
        self.ignores_dimmer = False  # as a code that the user gave does, until an effect has dimmed it
        self.unlit: int | None = None  # registers that the user wrote, and that give no light
        self.stay_code = self.stay_dimmer = 0  # the code at which the LEDs were left, and the dimmer that it is for

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        """None leaves a value as it is. Without `on`, this lights the light."""
        if on or color is not None:
            self.is_black = color == 0
        if level or color:
            self.lit_level = level or self.lit_level
            self.color = color or self.color
            self.exact, self.ignores_dimmer = 0, False
        self.level = 0 if on is False or level == 0 or self.is_black else self.lit_level
        self.unlit, self.stay_code = None, 0

    def stay_at(self, level: int, code: int = 0, dimmer: int = FULL) -> None:
        """Stay at a level, and at a code if one is given, without making it the last lit one."""
        self.level, self.ignores_dimmer, self.unlit = level, False, None
        self.stay_code, self.stay_dimmer = code, dimmer

    def copy(self) -> "Request":
        copy = Request(None)
        for name, value in self.__dict__.items():
            setattr(copy, name, value)
        return copy


class Output:
    """The inside of a light. A subclass supplies the way from a level to its chip's `wanted`."""

    is_part = False  # one of several lights on its chip
    needs_pwm = False
    bits = ALL_BITS  # its share of the chip's state
    paused = 0  # the code for dark, while a pattern may light it again
    blender: "Blender"  # on a colour light, from the first pattern that mixes two colours

    def __init__(self, chip: Chip, name: str, limits: Limits, color: int | None = None) -> None:
        self.chip = chip
        self.name = name
        self.limits = limits
        self.closed = False
        self.request = Request(color)
        self.given_brightness = 1.0  # the last one, before it was rounded to a level
        self.dimmer = FULL
        self.player: Player | None = None  # from the first effect on
        self.sharing: Sharing | None = None  # where other lights have the same LEDs

    if TYPE_CHECKING:  # what a subclass supplies

        def code_for(self, level: int, color: int | None) -> int:
            """The chip's own value for a lit level."""

        def put(self, code: int) -> None:
            """Write that value, or 0 for dark, into the chip's `wanted`."""

        def strength(self) -> float:
            """A figure that grows with the current which `wanted` gives this light."""

        def size_of(self, code: int) -> float:
            """A figure in proportion to the current that a lit code gives."""

        def current_ma(self) -> float | None: ...

        def set_current(self, ma: float) -> None: ...

        def adopt(self, derived: "Any") -> None:
            """Work with what new limits have given, and show the light within them."""

    def expect(self, pattern: "Pattern") -> None:
        """Load what that pattern needs, since a tick must not."""

    def prepare(self) -> int:
        """Get the chip ready for an effect, and return the ms until a level can show."""
        return self.chip.driver.held_ms()

    # Reading. Where a pattern is wanted, None stands for the request.

    def top(self) -> "Pattern | None":
        return None if self.player is None else self.player.top()

    def effect(self) -> "Pattern | None":
        return None if self.player is None else self.player.effect

    def level_in(self, pattern: "Pattern | None") -> int:
        return self.request.level if pattern is None else pattern.level

    def color_in(self, pattern: "Pattern | None") -> int | None:
        if pattern is None:
            return self.request.color
        if pattern.mixes and pattern.progress:
            return self.blender.mix(pattern, pattern.progress / FULL)[0]
        return pattern.from_color

    def code_in(self, pattern: "Pattern | None", dimmer: int) -> int:
        if pattern is None:
            request = self.request
            if request.stay_code and request.stay_dimmer == dimmer:
                return request.stay_code
            return self._code(request.level, request.color, FULL if request.ignores_dimmer else dimmer)
        if pattern.mixes:
            return dimmer and self.blender.setting(pattern, dimmer)
        return self._code(pattern.level, pattern.from_color, dimmer)

    def shown(self) -> "tuple[int, int | None]":
        """The top layer's level, before the dimmer, and its colour."""
        if self.sharing is not None and self.sharing.is_overwritten(self):
            return self.sharing.shown_for(self)
        return self.level_in(self.top()), self.color_in(self.top())

    def shown_level(self) -> int:
        return self.shown()[0] if self.is_overwritten() else self.level_in(self.top())

    def brightness_of(self, level: int) -> float:
        given = self.given_brightness  # it reads back as it was given, so that `+=` gathers no error
        return given if level_for(given) == level else level / FULL

    def color_beneath(self) -> int | None:
        """The colour that a new level would keep."""
        return (self.player is not None and self.player.new_color()) or self.request.color

    def state(self) -> Request:
        return self.request if self.sharing is None else self.sharing.request_of(self)

    def is_overwritten(self) -> bool:
        """Whether another light wrote this one's LEDs last."""
        return self.sharing is not None and self.sharing.is_overwritten(self)

    def is_endless(self) -> bool:
        effect = self.effect()
        return effect is not None and effect.laps is None

    def is_dark(self) -> bool:
        return not (self.dimmer and self.level_in(self.top()))

    def is_busy(self) -> bool:
        chip = self.chip
        if chip.ramps and chip.driver.held_ms() and chip.wanted:
            return True
        return self.player is not None and (self.player.top() is not None or self.player.due is not None)

    # Changing.

    def set(self, values: "tuple[bool | None, int | None, int | None]") -> None:
        self.ask(*values)
        self.show_request()

    def switch(self, on: bool) -> None:
        self.ask(on, None, None)
        self.show_request()

    def set_level(self, level: int) -> None:
        self.ask(None, level, None)
        self.show_request()

    def set_exact(self, code: int, level: int, color: int | None = None) -> None:
        """Show a code, which stands for that level and colour."""
        self.ask(level > 0, level, color)
        if level:
            request = self.request
            request.exact = request.given_code = code
            request.ignores_dimmer, request.given_ma = True, None
        self.show_request()

    def toggle(self, _: None) -> None:
        effect = self.effect()
        is_fading_in = effect is not None and effect.is_fade() and effect.to_level > 0  # from its start, however dark
        self.switch(not (self._take_level_beneath() or is_fading_in))

    def nudge(self, delta: int) -> None:
        near, end = self._take_level_beneath(), FULL if delta > 0 else 0
        far = near + delta
        if (end - far) * delta <= 0 or abs(end - far) < ROUNDING * FULL:
            far = end
        color = self.color_beneath()
        try:
            self.put(self.code_in(self.effect(), FULL) or self._code(near, color, FULL))
            before = self.strength()
            if (self._strength_at(far, color) - before) * delta <= 0:
                # Too little to show: halve the way to the end of the scale, down to the nearest level that does.
                near, far = far, end
                while abs(far - near) > 1:
                    middle = (near + far) // 2
                    if (self._strength_at(middle, color) - before) * delta > 0:
                        far = middle
                    else:
                        near = middle
        finally:
            self.show(self.top())
        self.set((far > 0, far, None))

    def set_dimmer(self, dimmer: int) -> None:
        self.dimmer = dimmer
        if self.player is not None and self.top() is not None:
            shows = self.player.due is None or not self.chip.driver.held_ms()  # or else it does when the pattern starts
        else:
            shows = self.request.level > 0 and not self.request.ignores_dimmer
        if shows and not self.is_overwritten():
            self.show(self.top())

    def stop(self, _: None) -> None:
        if self.player is not None:
            self.player.stop()

    def refresh(self, _: None) -> None:
        self.chip.forget()
        if self.player is not None:
            self.player.error = None

    def close(self) -> None:
        if self.player is not None:
            self.player.end()
            self.player.retire()
        self.closed = True

    def take_leds(self) -> None:
        if self.sharing is not None:
            self.sharing.take(self)

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        self.take_leds()
        self.write_request(on, level, color)

    def write_request(self, on: bool | None, level: int | None, color: int | None) -> None:
        """A level alone ends a pattern in the colour that it has reached."""
        if self.player is not None and level and color is None and on is not False:
            color = self.player.new_color()
        self.request.ask(on, level, color)

    def show_request(self) -> None:
        if self.player is not None:
            self.player.end()
        self.put(self.code_in(None, self.dimmer))

    def show(self, pattern: "Pattern | None") -> None:
        self.put(self.code_in(pattern, self.dimmer) or (0 if pattern is None else self.paused))

    def _take_level_beneath(self) -> int:
        """The level under any notification. An endless effect is on in its dark phases too."""
        is_endless = self.is_endless() if self.sharing is None else self.sharing.is_endless_on(self)
        self.take_leds()
        return self.level_in(self.effect()) or (self.request.lit_level if is_endless else 0)

    def _code(self, level: int, color: int | None, dimmer: int) -> int:
        request = self.request
        if request.exact and level == request.lit_level and dimmer == FULL and color == request.color:
            return request.exact
        return level and dimmer and self.code_for(level * dimmer // FULL or 1, color)

    def _strength_at(self, level: int, color: int | None) -> float:
        self.put(self._code(level, color, FULL))
        return self.strength()
