"""The Bode plot of the control-to-output function."""

from cmath import phase
from math import degrees, log10
from pathlib import Path

from ...errors import ToolError
from ...pictures import new_figure, save
from ..sheet import Sheet
from ..values import show

_CORNERS = ("f_p", "f_z", "f_rhpz")
_POINTS = 400


def response(sheet: Sheet, hertz: float) -> complex:
    """Equation 28, and the right-half-plane zero of equation 33."""
    pole, zero, rhp_zero = (1j * hertz / sheet[name] for name in _CORNERS)
    return sheet["h_0"] * (1 + zero) * (1 - rhp_zero) / (1 + pole)


def plot_bode(sheet: Sheet, path: Path) -> None:
    missing = sorted({option for name in ("h_0", *_CORNERS) for option in sheet.needs.get(name, ())})
    if missing:
        raise ToolError(f"--plot needs {', '.join(missing)}: we have no value to assume")
    high = sheet["fsw"] / 2  # an averaged model says nothing beyond
    low = min(sheet["f_p"], high) / 100
    hertz = [low * (high / low) ** (point / _POINTS) for point in range(_POINTS + 1)]
    gains = [response(sheet, each) for each in hertz]

    figure, (top, bottom) = new_figure(2, row_inches=2.6)
    top.semilogx(hertz, [20 * log10(abs(gain)) for gain in gains])
    bottom.semilogx(hertz, [degrees(phase(gain)) for gain in gains])
    for name, color in zip(_CORNERS, ("C1", "C2", "C3"), strict=True):
        label = f"{name} = {show(sheet[name], 'Hz')}" + (" (off the scale)" if sheet[name] > high else "")
        for panel in (top, bottom):
            panel.axvline(sheet[name], color=color, linestyle="--", linewidth=1, label=label)
    for panel in (top, bottom):
        panel.grid(which="both", alpha=0.3)
    top.set(title="NCS29001 control to output, up to half the switching frequency", ylabel="gain (dB)")
    top.legend(loc="lower left")
    bottom.set(xlim=(low, high), xlabel="frequency (Hz)", ylabel="phase (degrees)")
    save(figure, path)
