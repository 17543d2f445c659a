"""What the plugin does at each step of pytest's run, in a project that uses this package."""

import sys
from pathlib import Path

import pytest

from onsemi_led_sim.cpython.booting import add_note
from onsemi_led_sim.cpython.finders import ProjectFinder

from .drivers import DriverFinder
from .layout import Layout
from .modules import Modules


class Hooks:
    def __init__(self, config: pytest.Config, layout: Layout) -> None:
        self.layout = layout
        self.modules = Modules(layout)
        self._project_finder = ProjectFinder()
        for finder in (DriverFinder(), self.modules, self._project_finder):
            finder.install()
            config.add_cleanup(finder.remove)
        self._look_near(config.invocation_params.dir / "conftest.py")

    def pytest_plugin_registered(self, plugin: object) -> None:
        file = getattr(plugin, "__file__", None)
        if isinstance(file, str) and Path(file).name == "conftest.py":
            self.modules.end_conftest(Path(file))

    def pytest_collectstart(self, collector: pytest.Collector) -> None:
        if isinstance(collector, pytest.Module):
            self._look_near(collector.path)
        # With --doctest-modules, pytest collects the program's own modules too. They are not test files.
        if isinstance(collector, pytest.Module) and type(collector).__name__ != "DoctestModule":
            self.modules.begin_test_file(collector.path)
        else:
            self.modules.begin_step(collector.path)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_setup(self, item: pytest.Item) -> None:
        self._look_near(item.path)
        self.modules.begin_step(item.path)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo) -> None:
        """If a bench test has failed, and its file holds something from a mock, add that to the error."""
        if call.excinfo and "led_bench" in getattr(item, "fixturenames", ()):
            if names := self.modules.mocked_imports_of(item.path):
                note = (
                    f"{item.path.name} imports {' and '.join(names)} at its top, where your own mock was in place. "
                    "What it got there is not connected to the simulated board. Import it inside the test instead."
                )
                add_note(call.excinfo.value, note)

    def _look_near(self, file: Path) -> None:
        """Let the tests in that file import their project's modules, from lib/ too."""
        on_path = [folder for folder in map(Path, sys.path) if folder.is_absolute() and self.layout.holds(folder)]
        self._project_finder.look_in(dict.fromkeys([*self.layout.folders_above(file), *on_path]))
