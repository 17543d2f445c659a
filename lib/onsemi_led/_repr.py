"""A light as the REPL shows it."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .light import Light


def text(light: "Light") -> str:
    words = ["closed" if light._closed else "brightness %.3g" % light.brightness if light.is_on else "off"]
    if light.is_on and hasattr(light, "color"):
        words.append("#%02x%02x%02x" % light.color)
    if light.current_ma is not None:
        words.append("%.2f mA" % light.current_ma)
    elif hasattr(light, "peak_ma"):
        words.append("%.1f mA peak" % light.peak_ma)
    if light.busy:
        words.append("busy")
    return "<%s %s>" % (light._name, ", ".join(words))
