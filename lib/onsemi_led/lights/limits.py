"""configure(): new limits for a light that is running. It is imported on first use."""

from ..core import const
from ..core.lightness import FULL
from ..state.output import Limits
from ..state.turns import OFF_TRIES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..core.patterns import Pattern
    from ..core.scale import Scale
    from ..state.output import Output, Request

    # Takes a code with its colour and any mA that it came from. Returns the code that the limits allow, and its level.
    WithinLimits = Callable[[int, int | None, float | None], tuple[int, int]]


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


def owner_of(name: str, outputs: "list[Output]") -> "Output | None":
    """The light on the same chip that has that limit."""
    return next((other for other in outputs[0].chip.outputs if name in other.limits.values), None)


def no_such_limit(outputs: "list[Output]", name: str) -> str:
    owner = owner_of(name, outputs)
    if owner is not None:
        return "%s has no limit %s: set that on the %s light" % (outputs[0].name, name, owner.name)
    names = sorted(each for other in outputs[0].chip.outputs for each in other.limits.values)
    return "there is no limit %s: this chip's limits are %s" % (name, ", ".join(names))


def _apply(first: "Output", given: dict) -> None:
    try:
        _adopt(first.chip.outputs, given)
    except KeyboardInterrupt:  # set all the limits before stopping, since a mix of old and new limits may be unsafe
        _adopt(first.chip.outputs, given)
        raise
    first.chip.flush(OFF_TRIES)  # try as often as off() does, since a lost frame would leave the LEDs over a new limit


def _adopt(outputs: "list[Output]", given: dict) -> None:
    for output in outputs:
        # Work the limits out again, since a callback may have changed another limit after configure() checked them.
        limits = updated(output.limits, given)
        if limits.values != output.limits.values:
            output.adopt(limits.derived)
            output.limits = limits


def fit_to_scale(output: "Output", request: "Request", scale: "Scale") -> None:
    def within_limits(code: int, *_: object) -> "tuple[int, int]":
        code = min(code, scale.highest)
        return code, scale.level_of(code)

    refit(output, request, within_limits)


def refit(output: "Output", request: "Request", within_limits: "WithinLimits") -> None:
    """Keep the current that the program gave in mA, or as a step or duty, as far as the new limits allow it.

    A brightness needs nothing of the kind, since it is a share of whatever the limits allow.
    """
    old_level = level = request.lit_level
    code = 0
    if request.given_code:
        code, level = within_limits(request.given_code, request.given_color, request.given_ma)
    if request is output.request:
        for pattern in (output.effect(), output.top()):
            if pattern is not None:
                _refit_pattern(pattern, old_level, level, within_limits)
    shown = level if request.level == old_level else request.level
    request.exact, request.stay_code = request.exact and code, 0
    request.level, request.lit_level = shown, level


def _refit_pattern(pattern: "Pattern", old_level: int, level: int, within_limits: "WithinLimits") -> None:
    """Move those of a pattern's levels that stand for a current: the light's last lit level, and where it began."""
    from_level = pattern.from_level
    if pattern.goes_to_last_lit and level != old_level:
        pattern.levels = [each and level for each in pattern.levels]
        pattern.to_level = pattern.levels[pattern.index]
        from_level = level if from_level == old_level else from_level
    if pattern.from_code:
        from_level = within_limits(pattern.from_code, pattern.from_color, None)[1]
    if from_level != pattern.from_level:
        pattern.exact_from = pattern.from_level = from_level
    pattern.level = from_level + (pattern.to_level - from_level) * pattern.progress // FULL


def show_again(output: "Output") -> None:
    if (
        output.needs_pwm and output.chip.is_unfinished
    ):  # a duty from the old limits is on its way to the pin, and must not show
        output.chip.forget()
    if not output.is_hidden:
        output.show(output.top())
