"""Picture files, drawn by matplotlib if it is installed."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .errors import ToolError
from .files import require_new, write_new

_FORMATS = (".png", ".svg", ".pdf")


def require_picture(path: Path, force: bool | None = None) -> None:
    """Refuse before the work if the picture could not be saved."""
    if find_spec("matplotlib") is None:
        raise ToolError("--plot needs matplotlib: run pip install matplotlib")
    if path.suffix.lower() not in _FORMATS:
        raise ToolError(f"cannot draw {path}: end its name in one of {', '.join(_FORMATS)}")
    require_new(path, force)


def new_figure(rows: int, row_inches: float = 1.7) -> tuple[Any, list[Any]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 0.6 + row_inches * rows), dpi=100, layout="constrained")
    return figure, list(figure.subplots(rows, 1, sharex=True, squeeze=False)[:, 0])


def save(figure: Any, path: Path, force: bool = False) -> None:
    data = io.BytesIO()
    figure.savefig(data, format=path.suffix[1:].lower())
    write_new(path, data.getvalue(), force)
