"""The inside of a light: what it was asked for, and the way from there to the chip's `wanted` state.

A *level* is a brightness as an integer from 0 to FULL. A *code* is the chip's own value for one light.
A light has three layers, and the highest that is there shows: a notification, an effect, and at the bottom the
*request*, which is what the program set. The first two are patterns. Where a method takes a pattern, None means the
request.
"""

from ..core import const
from ..core.lightness import FULL, ROUNDING, level_for
from .chip import ALL_BITS, Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..core.ncp5623_blend import Blender
    from ..core.patterns import Pattern
    from ..playback.player import Player


class Limits:
    """A light's limits by name. `derive` checks them, and returns what the light works with, such as a Scale."""

    def __init__(self, derive: "Callable[..., Any]", **values: object) -> None:
        self.derive, self.values, self.derived = derive, values, derive(**values)


class Request:
    """What the program has set a light to. It shows while no pattern plays."""

    # If the program gave a current or a step instead of a brightness, configure() works lit_level out again from these.
    given_code = 0
    given_color: int | None = None
    given_ma: float | None = None

    def __init__(self, color: int | None) -> None:
        self.level = 0
        self.lit_level = FULL  # the last level above 0, which is where on() goes
        self.color = color  # the last colour other than black, or None on a light that has no colours
        self.is_black = False  # whether the light is dark because its colour was set to black
        self.exact = 0  # the code to show for lit_level, if the program gave a current or a step instead of a level
        self.ignores_dimmer = False  # true while `exact` shows, unless a fade has led there
        self.unlit: int | None = None  # register values that the program wrote, if they give no light
        self.stay_code = self.stay_dimmer = 0  # the code at which a pattern left the LEDs, and the dimmer at that time

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        """A level or colour of None stays as it is. The light ends up lit, unless one of the three says dark."""
        if on or color is not None:
            self.is_black = color == 0
        if level:
            self.lit_level, self.given_code = level, 0
        if level or color:
            self.color = color or self.color
            self.exact, self.ignores_dimmer = 0, False
        self.level = 0 if on is False or level == 0 or self.is_black else self.lit_level
        self.unlit, self.stay_code = None, 0

    def stay_at(self, level: int, code: int = 0, dimmer: int = FULL) -> None:
        """Stay at a level, and at a code if one is given, without changing where on() goes."""
        self.level, self.ignores_dimmer, self.unlit = level, False, None
        self.stay_code, self.stay_dimmer = code, dimmer

    def copy(self) -> "Request":
        copy = Request(None)
        for name, value in self.__dict__.items():
            setattr(copy, name, value)
        return copy


class Output:
    """The inside of a light. A subclass supplies the way from a level to its chip's `wanted`."""

    closes_alone = False  # whether deinit() leaves the chip's other lights open
    is_hidden = False  # true while the LEDs show something that this light did not ask for. Its patterns then wait.
    needs_pwm = False
    bits = ALL_BITS  # the bits of the chip's state that belong to this light
    paused = 0  # the code for the dark phases of a pattern
    blender: "Blender"  # works out fades between two colours. A colour light gets it for its first such fade

    def __init__(self, chip: Chip, name: str, limits: Limits, color: int | None = None) -> None:
        self.chip = chip
        self.name = name
        self.limits = limits
        self.closed = False
        self.request = Request(color)
        self.given_brightness = 1.0  # the last brightness that the program gave, before it was rounded to a level
        self.dimmer = FULL
        self.player: Player | None = None  # None until the light's first effect

    if TYPE_CHECKING:  # a subclass supplies these: ScaleOutput in lights/scaled.py, or an NCP5623's ColorOutput

        def code_for(self, level: int, color: int | None) -> int:
            """The chip's own value for a level above 0."""

        def put(self, code: int) -> None:
            """Write that value, or 0 for dark, into the chip's `wanted`."""

        def strength(self) -> float:
            """A figure that grows with the current which `wanted` gives this light."""

        def size_of(self, code: int) -> float:
            """A figure in proportion to the current that a code above 0 gives."""

        def current_ma(self) -> float | None: ...

        def set_current(self, ma: float) -> None: ...

        def adopt(self, derived: "Any") -> None:
            """Switch to new limits, given as their Scale or Circuit, and show the light within them."""

    # A subclass may override these four.

    def expect(self, pattern: "Pattern") -> None:
        """Load any module that the pattern needs, since the timer's callback must not import."""

    def prepare(self) -> int:
        """Get the chip ready for an effect, and return the ms until a level can show."""
        return self.chip.driver.held_ms()

    def claim(self, for_good: bool) -> None:
        """Take control of the LEDs if this light `is_hidden`. Without `for_good`, do so only for one pattern."""

    def show_beneath(self) -> None:
        """A pattern has ended, so show the layer that was beneath it."""
        self.show(self.top())

    # These read the light.

    def top(self) -> "Pattern | None":
        """The highest layer."""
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
        """The level that shows, before the dimmer acts on it, and its colour."""
        return self.level_in(self.top()), self.color_in(self.top())

    def shown_level(self) -> int:
        return self.shown()[0] if self.is_hidden else self.level_in(self.top())

    def brightness_of(self, level: int) -> float:
        # A brightness reads back as it was given, so that `+=` gathers no rounding errors.
        given = self.given_brightness
        return given if level_for(given) == level else level / FULL

    def color_beneath(self) -> int | None:
        """The colour that the light has beneath any notification. A new level would keep this colour."""
        return (self.player is not None and self.player.new_color()) or self.request.color

    def state(self) -> Request:
        """The request that the light's `state` reports."""
        return self.request

    def is_endless(self) -> bool:
        effect = self.effect()
        return effect is not None and effect.laps is None

    def is_dark(self) -> bool:
        return not (self.dimmer and self.level_in(self.top()))

    def is_busy(self) -> bool:
        chip = self.chip
        if chip.is_busy_when_held and chip.driver.held_ms() and chip.wanted:
            return True
        return self.player is not None and (self.player.top() is not None or self.player.due is not None)

    # These change the light. Each runs inside Chip.change(), which then sends the result.

    def set(self, values: "tuple[bool | None, int | None, int | None]") -> None:
        self.ask(*values)
        self.show_request()

    def switch(self, on: bool) -> None:
        self.ask(on, None, None)
        self.show_request()

    def off(self, _: None) -> None:
        """This is a call of its own, so that a full queue never replaces it by an on()."""
        self.switch(False)

    def set_level(self, level: int) -> None:
        self.ask(None, level, None)
        self.show_request()

    def set_exact(self, code: int, level: int, color: int | None = None) -> None:
        """Show exactly this code. `brightness` and `color` then read as that level and colour."""
        self.ask(level > 0, level, color)
        if level:
            request = self.request
            request.exact = request.given_code = code
            request.ignores_dimmer, request.given_color, request.given_ma = True, color, None
        self.show_request()

    def toggle(self, _: None) -> None:
        effect = self.effect()
        # A light that is fading in counts as on, even while it is still dark.
        is_fading_in = effect is not None and effect.is_fade() and effect.to_level > 0
        self.switch(not (self._claim_level() or is_fading_in))

    def nudge(self, delta: int) -> None:
        near, end = self._claim_level(), FULL if delta > 0 else 0
        far = near + delta
        if (end - far) * delta <= 0 or abs(end - far) < ROUNDING * FULL:
            far = end
        color = self.color_beneath()
        try:
            self.put(self.code_in(self.effect(), FULL) or self._code(near, color, FULL))
            before = self.strength()
            if (self._strength_at(far, color) - before) * delta <= 0:
                # The chip would not show so small a move. Search by halves for the nearest level that it does show.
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
            # If the chip cannot take a new level yet, the effect's next tick will show the new dimmer.
            shows = self.player.due is None or not self.chip.driver.held_ms()
        else:
            shows = self.request.level > 0 and not self.request.ignores_dimmer
        if shows and not self.is_hidden:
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

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        self.claim(True)
        self.write_request(on, level, color)

    def write_request(self, on: bool | None, level: int | None, color: int | None) -> None:
        """If a level comes without a colour, the light keeps the colour that its effect has reached."""
        if self.player is not None and level and color is None and on is not False:
            color = self.player.new_color()
        self.request.ask(on, level, color)

    def show_request(self) -> None:
        """End any pattern, and show the request."""
        if self.player is not None:
            self.player.end()
        self.put(self.code_in(None, self.dimmer))

    def show(self, pattern: "Pattern | None") -> None:
        if pattern is None or pattern.mixes or not pattern.level or self.dimmer != FULL or self.request.exact:
            self.put(self.code_in(pattern, self.dimmer) or (0 if pattern is None else self.paused))
        else:  # a short cut for most frames of a fade
            self.put(self.code_for(pattern.level, pattern.from_color))

    def _claim_level(self) -> int:
        """The level that toggle() and nudge() start from. An endless effect counts as lit in its dark phases too."""
        is_endless = self.is_endless()
        self.claim(True)
        return self.level_in(self.effect()) or (self.request.lit_level if is_endless else 0)

    def _code(self, level: int, color: int | None, dimmer: int) -> int:
        request = self.request
        if request.exact and level == request.lit_level and dimmer == FULL and color == request.color:
            return request.exact
        return level and dimmer and self.code_for(level * dimmer // FULL or 1, color)

    def _strength_at(self, level: int, color: int | None) -> float:
        self.put(self._code(level, color, FULL))
        return self.strength()
