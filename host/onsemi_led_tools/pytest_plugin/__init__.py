"""The led_bench fixture. Loading this also makes `import machine` work in test modules."""

import importlib.util
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest

from onsemi_led_sim import Bench
from onsemi_led_sim.cpython.finders import ProjectFinder
from onsemi_led_sim.portable import runtime

_FINDER = pytest.StashKey[ProjectFinder]()


def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    if "machine" not in sys.modules and importlib.util.find_spec("machine") is None:
        runtime.install()
    _look_near(early_config, early_config.invocation_params.dir / "conftest.py")


def pytest_collectstart(collector: pytest.Collector) -> None:
    if isinstance(collector, pytest.Module):
        _look_near(collector.config, collector.path)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    _look_near(item.config, item.path)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "led_board(name_or_file, **options): the board that led_bench simulates")


@pytest.fixture
def led_bench(
    request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[Bench]:
    """A simulated board, as the led_board mark or the project's board file describes.

    A broken chip rule fails the test.
    """
    # Imported late, since pytest loads this plugin for every project in its environment.
    from onsemi_led_sim.cpython.booting import BootingBench

    from ..board.check import checked_board
    from ..board.mcu import simulated
    from ..files import BOARD_FILE, FIRMWARE, shipped_boards
    from ..project import DEFAULT_BOARD, board_file_in

    mark = request.node.get_closest_marker("led_board")
    near = _folders_near(request.config, request.path)

    def locate(name: str | Path) -> Path:
        """Find a file in the current folder, or else in the test's folder or one above it."""
        return next((folder / name for folder in (Path(), *near) if (folder / name).is_file()), Path(name))

    name = str(mark.args[0] if mark and mark.args else board_file_in(*near) or DEFAULT_BOARD)
    board = checked_board(name if name.lower() in shipped_boards() else str(locate(name)))
    folder = tmp_path_factory.mktemp("led_board")
    (folder / BOARD_FILE).write_text(board.rewritten())
    monkeypatch.setattr(sys, "path", list(sys.path))  # boot() adds to it
    options = {"mcu": simulated(board.mcu), "i2c": board.buses, **(mark.kwargs if mark else {})}
    imported = set(sys.modules)
    try:
        with BootingBench(board.lights, FIRMWARE, folder, locate, **options) as bench:
            yield bench
    finally:
        _forget_own_modules(set(sys.modules) - imported, request.config.rootpath)


def _folders_near(config: pytest.Config, file: Path) -> list[Path]:
    """The file's own folder, and the folders above it up to the project's root."""
    return [folder for folder in file.parents if folder.is_relative_to(config.rootpath)] or [file.parent]


def _look_near(config: pytest.Config, file: Path) -> None:
    """Let the tests in that file import their project's modules, from lib/ too."""
    if _FINDER not in config.stash:
        finder = config.stash[_FINDER] = ProjectFinder()
        finder.install()
        config.add_cleanup(finder.remove)
    on_path = [folder for folder in map(Path, sys.path) if _is_in(config.rootpath, folder)]
    config.stash[_FINDER].look_in(dict.fromkeys([*_folders_near(config, file), *on_path]))


def _is_in(project: Path, path: Path) -> bool:
    """Whether a path belongs to the project. A virtual environment inside the project does not."""
    return path.is_relative_to(project) and not path.is_relative_to(sys.prefix)


def _forget_own_modules(names: set[str], project: Path) -> None:
    """The user's modules may hold this board's pins and timers, so the next test must import them afresh."""
    for name in names:
        file = Path(getattr(sys.modules[name], "__file__", None) or "/")
        if _is_in(project, file) and not name.startswith("onsemi_"):
            del sys.modules[name]
