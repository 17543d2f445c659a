"""A picture of each LED's current over time."""

from pathlib import Path

from onsemi_led_sim.child.link import GLIMPSE_NS

from ..pictures import new_figure, save
from .trace import Trace

_COLORS = {"red": "#d62728", "green": "#2ca02c", "blue": "#1f5fd6"}
_WHITES = ("#444444", "#e69500")


def plot_leds(trace: Trace, path: Path, force: bool = False) -> None:
    """One panel for each light that was lit, or for all if none was."""
    times = [ns for ns, _ in trace.leds] + [max(trace.end_ns, trace.leds[-1][0]) + GLIMPSE_NS]
    lasting = [index for index in range(len(trace.leds)) if times[index + 1] - times[index] >= GLIMPSE_NS]
    seconds = [times[index] / 1e9 for index in [*lasting, -1]]
    curves = [[trace.leds[index][1][led] for index in [*lasting, -1]] for led in range(len(trace.outputs))]
    lit = [output.light for output, curve in zip(trace.outputs, curves, strict=True) if any(curve)]
    lights = list(dict.fromkeys(lit or [output.light for output in trace.outputs]))
    figure, panels = new_figure(len(lights))
    for light, panel in zip(lights, panels, strict=True):
        own = [(output, curve) for output, curve in zip(trace.outputs, curves, strict=True) if output.light == light]
        for index, (output, curve) in enumerate(own):
            color = _COLORS.get(output.color) or _WHITES[index]
            panel.step(seconds, curve, where="post", color=color, linewidth=1.2, label=output.label)
        panel.set_ylabel(f"{light}\n{own[0][0].unit}")
        panel.grid(alpha=0.3)
        panel.margins(x=0.005)
        if len(own) > 1:
            panel.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    panels[-1].set_xlabel("seconds")
    save(figure, path, force)
