"""A light in words, for repr(). Most programs never ask, so this loads late."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def describe(light: "Any", output: "Any") -> str:
    words = ["closed" if output.closed else "brightness %.3g" % light.brightness if light.is_on else "off"]
    if light.is_on and output.request.color:
        words.append("#%06x" % output.shown()[1])
    if light.dimmer != 1:
        words.append("dimmer %.3g" % light.dimmer)
    if light.current_ma is not None:
        words.append("%.2f mA" % light.current_ma)
    elif hasattr(light, "peak_ma"):
        words.append("%.1f mA peak" % light.peak_ma)
    if light.busy:
        words.append("busy")
    if output.chip.suspended:
        words.append("suspended")
    error = output.player and output.player.error
    if error:
        words.append("effect ended by a fault: %s" % (error.args or (repr(error),))[-1])
    return "<%s %s>" % (output.name, ", ".join(words))
