"""The pytest plugin, which has the led_bench fixture.

pytest loads this for every project in its environment. So it imports little, and does nothing more until it knows that
the project uses this package. Only then does it load hooks.py, which does the work.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

from .layout import Layout, names_us

if TYPE_CHECKING:
    from onsemi_led_sim import Bench

    from .hooks import Hooks

_HOOKS = "onsemi_led_hooks"


def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    if _layout(early_config).uses_us():
        _hooks(early_config)


def pytest_collectstart(collector: pytest.Collector) -> None:
    """In a very large project, the search at the start may not have reached this file."""
    config = collector.config
    if isinstance(collector, pytest.Module) and not config.pluginmanager.has_plugin(_HOOKS):
        if names_us(collector.path):
            _hooks(config).pytest_collectstart(collector)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "led_board(name_or_file, **options): the board that led_bench simulates")


@pytest.fixture
def led_bench(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Iterator["Bench"]:
    """A simulated board, as the led_board mark or the project's board file describes.

    A broken chip rule fails the test.
    """
    hooks = _hooks(request.config)
    with hooks.modules.mocks_set_aside() as own_machine:
        from .bench import bench_for  # only now, since a mock of `time` must not get into what this imports

        with bench_for(request.node, hooks.layout, tmp_path_factory.mktemp("led_board"), own_machine) as bench:
            yield bench


def _layout(config: pytest.Config) -> Layout:
    return Layout(config.rootpath, config.getini("pythonpath"))


def _hooks(config: pytest.Config) -> "Hooks":
    from .hooks import Hooks

    hooks = config.pluginmanager.get_plugin(_HOOKS)
    if not isinstance(hooks, Hooks):
        hooks = Hooks(config, _layout(config))
        config.pluginmanager.register(hooks, _HOOKS)
    return hooks
