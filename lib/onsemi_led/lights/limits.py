"""configure(): new limits for a light that is running. It is imported on first use."""

from ..core import const, late
from ..core.lightness import FULL
from ..state import OFF_TRIES
from ..state.output import Given, Limits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.patterns import Pattern
    from ..state.output import Output


def configure(outputs: "list[Output]", given: dict) -> None:
    """Give those outputs the new limits. Every value is checked first, so that a bad one changes nothing."""
    for name in given:
        if not any(name in output.limits.values for output in outputs):
            raise TypeError(no_such_limit(outputs, name))
    checked = {}
    for output in outputs:
        checked.update(updated(output.limits, given).values)
    first = outputs[0].chip.first_open(outputs)
    first.chip.change(_apply, first, {name: checked[name] for name in given})


def updated(limits: Limits, given: dict) -> Limits:
    """A copy with the given values. A list becomes a tuple, so that the program cannot change it later."""
    values = {name: given.get(name, value) for name, value in limits.values.items()}
    limits = Limits(limits.derive, **values)
    limits.values = {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}
    return limits


def no_such_limit(outputs: "list[Output]", name: str) -> str:
    for other in outputs[0].chip.outputs:
        if name in other.limits.values:
            return "%s has no limit %s: set that on the %s light" % (outputs[0].name, name, other.name)
    names = sorted(each for other in outputs[0].chip.outputs for each in other.limits.values)
    return "there is no limit %s: this chip's limits are %s" % (name, ", ".join(names))


def _apply(first: "Output", given: dict) -> None:
    # First work everything out, which can run out of memory. Only then change anything, which cannot.
    refits: list[Refit] = []
    for output in first.chip.outputs:
        # A callback may have changed another limit since configure() checked these, so update them again.
        limits = updated(output.limits, given)
        if limits.values != output.limits.values:
            loader = type(output).refits_loader
            refits += late(loader)(output, limits) if loader else [Refit(output, limits)]
    try:
        _adopt(refits)
    except KeyboardInterrupt:  # set all the limits before stopping, since a mix of old and new limits may be unsafe
        _adopt(refits)
        raise
    first.chip.flush(OFF_TRIES)  # try as often as off() does, since a lost frame would leave the LEDs over a new limit


def _adopt(refits: "list[Refit]") -> None:
    for refit in refits:
        refit.adopt()
    for refit in refits:
        refit.show()


class Refit:
    """What new limits make of one light. Building this changes nothing.

    A value in mA or in steps keeps its current as far as the limits allow, so the level that stands for it moves.
    A brightness needs nothing of the kind, since it is a share of whatever the limits allow.
    """

    def __init__(self, output: "Output", limits: Limits) -> None:
        self.output, self.limits = output, limits
        request, old = output.request, output.request.given
        output.set_layers(request, output.effect, output.notification)  # the first call allocates, and adopt() must not
        new = self._fitted(old)
        lit_level = self.level_for(old, new, request.lit_level, request.color) if old and new else request.lit_level
        self._request = request.copy(
            given=new,
            lit_level=lit_level,
            level=lit_level if request.level == request.lit_level else request.level,
            stay_code=None if request.level else request.stay_code,
        )
        self._moves = [self._moved(pattern, old, new) for pattern in (output.effect, output.notification) if pattern]

    def within_limits(self, code: int, color: int | None, ma: float | None) -> "tuple[int, int]":
        """The code and the level that the new limits make of a value. This version is for a light with a Scale."""
        scale = self.limits.derived
        code = min(code, scale.highest)
        return code, scale.level_of(code)

    def level_for(self, old: Given, new: Given, level: int, color: int | None) -> int:
        """What becomes of a level that has stood for the value `old`, and that shows in this colour."""
        return new.level

    def adopt(self) -> None:
        output = self.output
        output.adopt(self.limits)
        if output.player.blender is not None:
            output.player.blender.use(self.limits.derived)
        output.set_layers(self._request, output.effect, output.notification)
        for pattern, levels, from_level in self._moves:
            if from_level != pattern.from_level:
                pattern.exact_from = pattern.from_level = from_level
            pattern.levels, pattern.to_level = levels, levels[pattern.index]
            pattern.level = from_level + (pattern.to_level - from_level) * pattern.progress // FULL

    def show(self) -> None:
        output = self.output
        if output.needs_pwm and output.chip.is_unfinished:
            output.chip.forget()  # a duty from the old limits is on its way, and must not show
        output.show(output.top)

    def _fitted(self, given: Given | None) -> Given | None:
        if given is None or given.asked is None:
            return None
        code, level = self.within_limits(given.asked[0], given.color, given.asked[1])
        return Given(code, level, given.color, given.asked)

    def _moved(self, pattern: "Pattern", old: Given | None, new: Given | None) -> "tuple[Pattern, list[int], int]":
        """Move those of a pattern's levels that stand for a current: the light's last lit level, and where it began."""
        levels, from_level = pattern.levels, pattern.from_level
        if old and new and pattern.goes_to_last_lit:
            if from_level and from_level in levels:
                from_level = self.level_for(old, new, from_level, pattern.from_color)
            colors = [color or pattern.to_color for color in pattern.colors]
            levels = [level and self.level_for(old, new, level, colors[index]) for index, level in enumerate(levels)]
        old, new = pattern.from_given, self._fitted(pattern.from_given)
        if old and new:
            from_level = self.level_for(old, new, pattern.from_level, pattern.from_color)
        return pattern, levels, from_level
