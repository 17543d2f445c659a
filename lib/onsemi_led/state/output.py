"""The inside of a light: what it was asked for, and the code that follows from that.

A *level* is a brightness as an integer from 0 to FULL. A *code* is the chip's own value for one light.
A light has three layers, and the highest that is there shows: a notification, an effect, and at the bottom the
*request*, which is what the program set. The first two are patterns. Where a method takes a pattern, None means the
request. The dimmer acts on whichever layer shows.
"""

from ..core import const
from ..core.lightness import FULL, ROUNDING, fraction, level_for
from .chip import ALL_BITS, Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from ..core.patterns import Origin, Pattern
    from ..playback.player import Player


class Limits:
    """A light's limits by name. `derive` checks them, and returns what the light works with, such as a Scale."""

    def __init__(self, derive: "Callable[..., Any]", **values: object) -> None:
        self.derive, self.values, self.derived = derive, values, derive(**values)


class Given:
    """A value that the program gave in mA or in steps. Its `code` shows whenever the light has its level and colour.

    New limits make a new Given from `asked`, which is the code as it was first given and any mA that it came from.
    """

    def __init__(self, code: int, level: int, color: int | None, asked: "tuple[int, float | None] | None") -> None:
        self.code, self.level, self.color, self.asked = code, level, color, asked


class Request:
    """What the program has set a light to. It shows while no pattern plays. Only its own methods assign its fields."""

    def __init__(self, color: int | None) -> None:
        self.level = 0
        self.lit_level = FULL  # the last level above 0, which is where on() goes
        self.color = color  # the last colour other than black, or None on a light that has no colours
        self.is_black = False  # whether the light is dark because its colour was set to black
        self.given: Given | None = None  # what lit_level stands for, unless the program gave a brightness
        self.ignores_dimmer = False  # true while `given` shows, unless a fade has led there
        self.stay_code: int | None = None  # the code at which the LEDs were left, if no level gives just that code
        self.stay_dimmer = FULL  # the dimmer at that time

    def ask(self, on: bool | None, level: int | None, color: int | None) -> None:
        """A level or colour of None stays as it is. The light ends up lit, unless one of the three says dark."""
        if on or color is not None:
            self.is_black = color == 0
        if level:
            self.lit_level, self.given = level, None
        if level or color:
            self.color, self.ignores_dimmer = color or self.color, False
        self.level = 0 if on is False or level == 0 or self.is_black else self.lit_level
        self.stay_code = None

    def stay_at(self, level: int, code: int | None = None, dimmer: int = FULL) -> None:
        """Stay at a level, and at a code if there is one, until the next change. on() still goes where it did."""
        self.level, self.stay_code, self.stay_dimmer = level, code, dimmer
        if level or code is None:
            self.ignores_dimmer = False

    def copy(self, **changes: object) -> "Request":
        """A new request that is like this one, apart from the given fields."""
        copy = Request(None)
        for name, value in self.__dict__.items():
            setattr(copy, name, changes.get(name, value))
        return copy


class _NoPlayer:
    """Stands in for a light's Player until its first effect, so that a steady light never loads that code."""

    due = error = blender = None

    def end(self, _: object = None) -> None:
        pass

    freeze = thaw = pause = stop = retire = end


class Output:
    """The inside of a light. It owns the light's layers, and tells its chip whenever they give a new code."""

    closes_alone = False  # whether deinit() leaves the chip's other lights open
    needs_pwm = False
    bits = ALL_BITS  # the bits of the chip's state that belong to this light
    paused = 0  # the code for the dark phases of a pattern
    refits_loader: "Any" = None  # for a light that has its own way to meet new limits: see lights/limits.py

    # These are the values that a light starts with. As attributes of the class they take no memory for each light.
    closed = False
    effect: "Pattern | None" = None
    notification: "Pattern | None" = None
    top: "Pattern | None" = None  # the highest layer
    player: "Player" = _NoPlayer()  # type: ignore[assignment]
    _brightness = 1.0  # the last brightness that the program gave, before it was rounded to a level

    def __init__(self, chip: Chip, name: str, limits: Limits, color: int | None = None) -> None:
        self.chip = chip
        self.name = name
        self.asked = 0  # the code that this light asks its chip for
        self.request = Request(color)
        self.dimmer = FULL
        self.adopt(limits)

    if TYPE_CHECKING:  # a subclass supplies these: ScaleOutput in lights/scaled.py, or an NCP5623's ColorOutput

        def code_for(self, level: int, color: int | None) -> int:
            """The chip's own value for a level above 0."""

        def size_of(self, code: int) -> float:
            """A figure in proportion to the current that a code above 0 gives."""

        def current_ma(self) -> float | None: ...

        def set_current(self, ma: float) -> None: ...

        # Only a colour light has these two: see lights/blending.py.

        blender_loader: "Any"

        def set_color(self, color: int) -> None: ...

    # A subclass may override these.

    def adopt(self, limits: Limits) -> None:
        """Switch to these limits. After the first time, this must not allocate."""
        self.limits = limits

    def prepare(self) -> int:
        """Get the chip ready for an effect, and return the ms until a level can show."""
        return self.chip.driver.held_ms()

    def strength(self, code: int) -> float:
        """A figure that grows with the current which this light would get for that code."""
        return code and self.size_of(code)

    # These read the light, and change nothing.

    def shown(self) -> "Pattern | Request":
        """The layer that shows. Its `level` is the one before the dimmer acts."""
        return self.top or self.request

    def color_in(self, layer: "Pattern | Request") -> int | None:
        if isinstance(layer, Request):
            return layer.color
        if layer.mixes and layer.progress:
            return self.player.blender.mix(layer, layer.progress / FULL)[0]
        return layer.from_color

    def code_in(self, pattern: "Pattern | None", dimmer: int) -> int:
        if pattern is None:
            request = self.request
            if request.stay_code and request.stay_dimmer == dimmer and request.level:
                return request.stay_code
            return self.code_at(request.level, request.color, FULL if request.ignores_dimmer else dimmer)
        if pattern.mixes:
            return dimmer and self.player.blender.setting(pattern, dimmer)
        return self.code_at(pattern.level, pattern.from_color, dimmer)

    def code_at(self, level: int, color: int | None, dimmer: int) -> int:
        given = self.request.given
        if given is not None and level == given.level and color == given.color and dimmer == FULL:
            return given.code
        return level and dimmer and self.code_for(level * dimmer // FULL or 1, color)

    def brightness_of(self, level: int) -> float:
        # A brightness reads back as it was given, so that `+=` gathers no rounding errors.
        return self._brightness if level_for(self._brightness) == level else level / FULL

    def color_beneath(self) -> int | None:
        """The colour that the light has beneath any notification. A new level would keep this colour."""
        effect = self.effect
        return effect.to_color if effect and not effect.colors[-1] else self.color_in(effect or self.request)

    def state(self) -> Request:
        """The request that the light's `state` reports."""
        return self.request

    def is_busy(self) -> bool:
        chip = self.chip
        if chip.is_busy_when_held and chip.driver.held_ms() and chip.wanted:
            return True
        return self.top is not None or self.player.due is not None

    def level_for(self, brightness: float) -> int:
        """Check a brightness, remember it for brightness_of(), and return its level."""
        brightness = fraction("brightness", brightness)
        self._brightness = brightness or self._brightness
        return level_for(brightness)

    # These change the light. Each runs inside Chip.change(), which then sends the result.

    def set(self, values: "tuple[bool | None, int | None, int | None]") -> None:
        self.ask(*values)
        self.show_request()

    def switch(self, on: bool) -> None:
        self.ask(on, None, None)
        self.show_request()

    def set_level(self, level: int) -> None:
        self.ask(None, level, None)
        self.show_request()

    def set_exact(self, code: int, level: int, color: int | None = None, ma: float | None = None) -> None:
        """Show exactly this code, which may stand for `ma`. `brightness` and `color` read as that level and colour."""
        self.ask(level > 0, level, color)
        if level:
            self.request = self.request.copy(given=Given(code, level, color, (code, ma)), ignores_dimmer=True)
        self.show_request()

    def toggle(self, _: None) -> None:
        effect = self.effect
        # A light that is fading in counts as on, even while it is still dark.
        is_fading_in = effect is not None and effect.is_fade() and effect.to_level > 0
        self.switch(not (self.starting_level() or is_fading_in))

    def nudge(self, delta: int) -> None:
        near, end = self.starting_level(), FULL if delta > 0 else 0
        far = near + delta
        if (end - far) * delta <= 0 or abs(end - far) < ROUNDING * FULL:
            far = end
        color = self.color_beneath()
        before = self.strength(self.code_in(self.effect, FULL) or self.code_at(near, color, FULL))
        if (self.strength(self.code_at(far, color, FULL)) - before) * delta <= 0:
            # The chip would not show so small a move. Search by halves for the nearest level that it does show.
            near, far = far, end
            while abs(far - near) > 1:
                middle = (near + far) // 2
                if (self.strength(self.code_at(middle, color, FULL)) - before) * delta > 0:
                    far = middle
                else:
                    near = middle
        self.set((far > 0, far, None))

    def set_dimmer(self, dimmer: int) -> None:
        self.dimmer = dimmer
        if self.top is not None:
            # If the chip cannot take a new level yet, the effect's next tick will show the new dimmer.
            shows = self.player.due is None or not self.chip.driver.held_ms()
        else:
            shows = self.request.level > 0 and not self.request.ignores_dimmer
        if shows:
            self.show(self.top)

    def play(self, start: "tuple[type[Player], Pattern]", origin: "Origin | None" = None) -> None:
        """Start a pattern, from what shows now or else from `origin`. The caller has loaded the Player class."""
        if isinstance(self.player, _NoPlayer):
            self.player = start[0](self)
        self.player.start(start[1], origin)

    def stop(self, _: None) -> None:
        self.player.stop()

    def refresh(self, _: None) -> None:
        self.chip.forget()
        if self.player.error:
            self.player.error = None

    def close(self) -> None:
        self.player.end()
        self.player.retire()
        self.closed = True

    # Those changes are made of these steps.

    def starting_level(self) -> int:
        """The level that toggle() and nudge() start from. An endless effect counts as lit in its dark phases too."""
        effect = self.effect
        return (effect or self.request).level or (self.request.lit_level if effect and effect.laps is None else 0)

    def write_request(self, on: bool | None, level: int | None, color: int | None) -> None:
        """If a level comes without a colour, the light keeps the colour that its effect has reached."""
        if self.effect is not None and level and color is None and on is not False:
            color = self.color_beneath()
            color = None if color == self.request.color else color  # or it would undo a fade to black
        self.request.ask(on, level, color)

    ask = write_request  # for a change that shows at once. A subclass may have more to do then.

    def set_layers(self, request: Request, effect: "Pattern | None", notification: "Pattern | None") -> None:
        self.request, self.effect, self.notification = request, effect, notification
        self.top = effect if notification is None else notification

    def show_request(self) -> None:
        """End any pattern, and show the request."""
        self.player.end()
        self.show(None)

    def show(self, pattern: "Pattern | None") -> None:
        """Ask the chip for that layer's code."""
        if pattern is None:
            self.asked = self.code_in(None, self.dimmer)
        elif pattern.mixes or not pattern.level or self.dimmer != FULL or self.request.given is not None:
            self.asked = self.code_in(pattern, self.dimmer) or self.paused
        else:  # a short cut for most frames of a fade
            self.asked = self.code_for(pattern.level, pattern.from_color)
        self.chip.update(self)
