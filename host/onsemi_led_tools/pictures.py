"""Picture files, drawn by matplotlib if it is installed."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .errors import ToolError
from .files import require_new, write_new

MARK = "Drawn by the onsemi-led command"  # in each file's metadata, so that `flash` can leave it out

_FORMATS = (".png", ".svg", ".pdf")
_LIBRARIES = {"--plot": ("matplotlib",), "--schematic": ("matplotlib", "schemdraw")}


def require_picture(path: Path, force: bool | None = None, option: str = "--plot") -> None:
    """Refuse before the work if the picture could not be saved."""
    if missing := [name for name in _LIBRARIES[option] if find_spec(name) is None]:
        raise ToolError(
            f"{option} needs {' and '.join(missing)}: run pip install {' '.join(missing)}, "
            'or pip install ".[plot]" in the folder that you installed onsemi-led from'
        )
    if path.suffix.lower() not in _FORMATS:
        raise ToolError(f"cannot draw {path}: end its name in one of {', '.join(_FORMATS)}")
    require_new(path, force)


def new_figure(rows: int, row_inches: float = 1.7) -> tuple[Any, list[Any]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 0.6 + row_inches * rows), dpi=100, layout="constrained")
    return figure, list(figure.subplots(rows, 1, sharex=True, squeeze=False)[:, 0])


def save(figure: Any, path: Path, force: bool = False, **options: Any) -> None:
    data = io.BytesIO()
    options["metadata"] = {"Creator": MARK, **(options.get("metadata") or {})}
    figure.savefig(data, format=path.suffix[1:].lower(), **options)
    write_new(path, data.getvalue(), force)
