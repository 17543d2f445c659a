"""Refuses an output file before the run, if writing it would fail or would lose one of the run's inputs."""

import ast
import os
from collections.abc import Iterator
from pathlib import Path

from onsemi_led_sim.source.decoding import decode
from onsemi_led_sim.source.parsing import parsed_with_mixed_indents

from ..errors import ToolError
from ..files import require_new
from ..pictures import require_picture
from ..project import read_file
from .folders import modules_of
from .options import Run
from .vcd import holds_a_trace


def require_outputs(run: Run, plot: Path | None, vcd: Path | None, force: bool) -> None:
    if plot and vcd and _is_same(plot, vcd):
        raise ToolError(f"--plot and --vcd both name {vcd}. Give each its own file.")
    for option, path in (("--plot", plot), ("--vcd", vcd)):
        if path and os.path.isfile(path):
            _require_no_input(option, path, run)
    if plot:
        require_picture(plot, force)
    if vcd:
        require_new(vcd, force)


def _require_no_input(option: str, path: Path, run: Run) -> None:
    if any(_is_same(path, each) for each in _inputs(run)):
        raise ToolError(f"{option} would replace {path}, which this run reads. Choose another name.")
    # A program can also work out a file's name as it runs. So a file of another kind than the output is never replaced.
    suffix = ".vcd" if option == "--vcd" else path.suffix.lower()
    if path.resolve().suffix.lower() != suffix and path.stat().st_size and not holds_a_trace(path):
        raise ToolError(f"{option} would replace {path}, which is not a {suffix} file. Choose another name.")


def _inputs(run: Run) -> Iterator[Path]:
    """The run's code, and each path that a string in that code could stand for."""
    yield run.board.path
    for source in filter(None, (run.program, run.boot, run.setup)):
        modules = list(modules_of(source))
        yield from (Path(source.name), *modules)
        for text in (source.text, *(decode(read_file(module)) for module in modules if module.suffix == ".py")):
            for node in ast.walk(parsed_with_mixed_indents(text) or ast.Module([], [])):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    yield from (source.folder / node.value.lstrip("/"), Path(node.value))


def _is_same(one: Path, other: Path) -> bool:
    """Also through a link, and for files that do not exist yet."""
    if os.path.exists(one):
        return os.path.exists(other) and os.path.samefile(one, other)
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))
