"""Pictures, drawn by matplotlib if it is installed."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ..errors import ToolError
from ..files import require_new, write_new
from .trace import Trace

_FORMATS = (".png", ".svg", ".pdf")
_COLORS = {"red": "#d62728", "green": "#2ca02c", "blue": "#1f5fd6"}
_WHITES = ("#444444", "#e69500")
_GLIMPSE_NS = 500_000  # a state between two frames of one change is shorter than this


def require_picture(path: Path) -> None:
    """Refuse before the work if the picture could not be saved."""
    if find_spec("matplotlib") is None:
        raise ToolError("--plot needs matplotlib: run pip install matplotlib")
    if path.suffix.lower() not in _FORMATS:
        raise ToolError(f"cannot draw {path}: end its name in one of {', '.join(_FORMATS)}")
    require_new(path)


def new_figure(rows: int, row_inches: float = 1.7) -> tuple[Any, list[Any]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 0.6 + row_inches * rows), dpi=100, layout="constrained")
    return figure, list(figure.subplots(rows, 1, sharex=True, squeeze=False)[:, 0])


def save(figure: Any, path: Path) -> None:
    data = io.BytesIO()
    figure.savefig(data, format=path.suffix[1:].lower())
    write_new(path, data.getvalue())


def plot_leds(trace: Trace, path: Path) -> None:
    """One panel for each light that was lit, or for all if none was."""
    times = [ns for ns, _ in trace.leds] + [max(trace.end_ns, trace.leds[-1][0]) + _GLIMPSE_NS]
    lasting = [index for index in range(len(trace.leds)) if times[index + 1] - times[index] >= _GLIMPSE_NS]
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
    save(figure, path)
