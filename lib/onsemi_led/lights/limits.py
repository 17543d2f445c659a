"""configure(): new limits for a light that is running. This loads late."""

from ..core import const
from ..core.lightness import FULL
from ..state.chip import UNFINISHED

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ..core.patterns import Pattern
    from ..core.scale import Scale
    from ..state.chip import User
    from ..state.output import Output, Request

    Changes = list[tuple[Output, dict]]

_TRIES = const(3)  # a lower limit matters as much as switching off


def configure(outputs: "list[Output]", given: dict) -> None:
    """Check every value first, so that a bad one changes nothing."""
    for name in given:
        if not any(name in output.limits.values for output in outputs):
            raise TypeError(no_such_limit(outputs, name))
    changes = []
    for output in outputs:
        checked = output.limits.updated(given).values
        changes.append((output, {name: checked[name] for name in checked if name in given}))
    first = next((output for output in outputs if not output.closed), outputs[0])
    first.chip.change(_apply, first, changes)


def owner_of(name: str, outputs: "list[Output]") -> "User | None":
    """The light on the same chip that has that limit."""
    return next((other for other in outputs[0].chip.users if name in other.limits.values), None)


def no_such_limit(outputs: "list[Output]", name: str) -> str:
    owner = owner_of(name, outputs)
    if owner is not None:
        return "%s has no limit %s: set that on the %s light" % (outputs[0].name, name, owner.name)
    names = sorted(each for other in outputs[0].chip.users for each in other.limits.values)
    return "there is no limit %s: this chip's limits are %s" % (name, ", ".join(names))


def _apply(first: "Output", changes: "Changes") -> None:
    try:
        _adopt(changes)
    except KeyboardInterrupt:  # a light that is left between two limits could break both
        _adopt(changes)
        raise
    first.chip.flush(_TRIES)


def _adopt(changes: "Changes") -> None:
    for output, given in changes:
        limits = output.limits.updated(given)  # again, since a callback may have changed another limit meanwhile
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
    """Give a request the code that now stands for the user's mA, step or duty. With 0, it keeps its brightness."""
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
    if not output.is_overwritten():
        output.show(output.top())
