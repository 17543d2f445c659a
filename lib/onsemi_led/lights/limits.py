"""configure(): new limits for a light that is running. It is imported on first use."""

from ..core import const
from ..core.lightness import FULL
from ..state.chip import UNFINISHED
from ..state.output import Limits
from ..state.turns import OFF_TRIES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.patterns import Pattern
    from ..core.scale import Scale
    from ..state.output import Output, Request

    Changes = list[tuple[Output, dict]]


def configure(outputs: "list[Output]", given: dict) -> None:
    """Give those outputs the new limits. Every value is checked first, so that a bad one changes nothing."""
    for name in given:
        if not any(name in output.limits.values for output in outputs):
            raise TypeError(no_such_limit(outputs, name))
    changes = []
    for output in outputs:
        checked = updated(output.limits, given).values
        changes.append((output, {name: checked[name] for name in checked if name in given}))
    first = outputs[0].chip.first_open(outputs)
    first.chip.change(_apply, first, changes)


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


def _apply(first: "Output", changes: "Changes") -> None:
    try:
        _adopt(changes)
    except KeyboardInterrupt:  # set all the limits before stopping, since a mix of old and new limits may be unsafe
        _adopt(changes)
        raise
    first.chip.flush(OFF_TRIES)  # try as often as off() does, since a lost frame would leave the LEDs over a new limit


def _adopt(changes: "Changes") -> None:
    for output, given in changes:
        # Work the limits out again, since a callback may have changed another limit after configure() checked them.
        limits = updated(output.limits, given)
        if limits.values != output.limits.values:
            output.adopt(limits.derived)
            output.limits = limits


def rescale(output: "Output", scale: "Scale") -> None:
    """Move a light to the Scale that its new limits give."""
    fit_to_scale(output, output.request, scale)
    show_again(output)


def fit_to_scale(output: "Output", request: "Request", scale: "Scale") -> None:
    code = request.exact and min(request.given_code, scale.highest)
    refit(output, request, code, scale.level_of(code))


def refit(output: "Output", request: "Request", code: int, level: int) -> None:
    """Give a request the code that now stands for the mA, step or duty that the program gave, and that code's level.

    A code of 0 means that the program gave a brightness, which then stays as it is.
    """
    old_level, level = request.lit_level, level if code else request.lit_level
    if request is output.request and level != old_level:
        for pattern in (output.effect(), output.top()):
            if pattern is not None:
                _move_last_lit(pattern, old_level, level)
    shown = level if request.level == old_level else request.level
    request.exact, request.stay_code = code, 0
    request.level, request.lit_level = shown, level


def _move_last_lit(pattern: "Pattern", old_level: int, level: int) -> None:
    if pattern.goes_to_last_lit:
        pattern.levels = [each and level for each in pattern.levels]
        pattern.to_level = pattern.levels[pattern.index]
    if pattern.from_level == old_level:
        pattern.from_level = level
    pattern.level = pattern.from_level + (pattern.to_level - pattern.from_level) * pattern.progress // FULL


def show_again(output: "Output") -> None:
    if output.chip.sent == UNFINISHED:  # a duty from the old limits is on its way to the pin, and must not show
        output.chip.forget()
    if not output.is_hidden:
        output.show(output.top())
