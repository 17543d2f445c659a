"""A light or an error in words. Most programs never ask, so this loads late."""

from ..core.lightness import FULL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from ..state.output import Output


def describe(output: "Output", peak_ma: "Callable[[], float] | None", fault: "Callable[[], object] | None") -> str:
    if fault and fault():
        return "<%s dark, stopped by a fault: find its cause, and then call restart()>" % output.name
    layer = output.shown()
    level, color = layer.level, output.color_in(layer)
    words = ["closed" if output.closed else "brightness " + _figure(output.brightness_of(level)) if level else "off"]
    if level and color:
        words.append("#%06x" % color)
    if output.dimmer != FULL:
        words.append("dimmer " + _figure(output.dimmer / FULL))
    ma = output.current_ma()
    if ma is not None:
        words.append("%.2f mA" % ma)
    elif peak_ma is not None:
        words.append("%.1f mA peak" % peak_ma())
    if output.is_busy():
        words.append("busy")
    if output.chip.suspended:
        words.append("suspended")
    if output.player.error:
        fate = "held up" if output.player.is_endless() else "ended"
        words.append("effect %s by a fault: %s" % (fate, in_words(output.player.error)))
    return "<%s %s>" % (output.name, ", ".join(words))


def _figure(fraction: float) -> str:
    return ("%.7f" if 0 < fraction < 0.0001 else "%.3g") % fraction  # %g would show a very small value as 3.33e-05


def in_words(error: BaseException) -> str:
    """The error's message. An OSError from the port has only a number, so that gets its type's name too."""
    if error.args and isinstance(error.args[-1], str):
        return error.args[-1]
    return "%s: %s" % (type(error).__name__, error) if error.args else type(error).__name__
