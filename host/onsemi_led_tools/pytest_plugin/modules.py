"""Keeps a project's own mocks and the simulator's modules apart, although both go through sys.modules.

A *step* is the loading of one conftest.py or test file, or the run of one test. A step that imports `machine`, and has
no other, gets the simulator's. When that step ends, `machine` leaves sys.modules again, and the project's modules that
imported it go on a *shelf*. A later step that has a mock therefore imports its own copies of them. A step without a
mock gets those on the shelf back.
"""

import inspect
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from onsemi_led_sim.cpython.additions import ATTRIBUTES, BOARD_MODULES, LastResort
from onsemi_led_sim.portable.machine.microcontroller import has_current

from .drivers import is_loading_a_driver
from .imports import ABSENT, exchange, imported_at_the_top, importers, lines_with_a_fallback, namespace_of
from .layout import Layout, source_of

_OUR_PACKAGES = ("onsemi_led", "onsemi_repl")
_MACHINE = {"machine", "umachine"}
_STANDARD = {module.__name__: added for module, added in ATTRIBUTES.items()}


class _Loaded(NamedTuple):
    """What a test file found as it was loaded."""

    given: dict[str, ModuleType]  # the simulator's modules, which its tests find in sys.modules too
    mocked: set[str]


class _Step:
    def __init__(self, place: Path) -> None:
        self.place = place  # a test file, or the folder of a conftest.py
        self.before = set(sys.modules)
        self.given: set[str] = set()  # the modules that the last resort gave, or gave a name of
        self.mocked: set[str] = set()
        self.has_shelf = False
        self.undo: dict[str, object] = {}

    def cover(self, modules: dict[str, object]) -> None:
        """Change sys.modules until the step ends."""
        self.undo = exchange(modules) | self.undo
        self.before -= modules.keys()


class Modules:
    """This is also the first import finder, so that it sees a mock that is in place for only a moment."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._last_resort = LastResort(self._agrees_to_give)
        self._step = _Step(layout.root)
        self._test_code: set[Path] = set()  # the test files and each conftest.py, which pytest imports only once
        self._ever_mocked: set[str] = set()
        self._loaded_beside_mocks: set[str] = set()
        self._loaded: dict[Path, _Loaded] = {}
        self._shelf: dict[str, object] = {}
        self._shelf_needs: set[str] = set()  # what the last resort gave to the modules on the shelf
        self._shelf_users: set[Path] = set()  # the steps at or below these places begin with the shelf's modules
        self._has_overruled_a_fallback = False
        self._real_packages: dict[str, object] = {}  # what a bench imported while the project had a mock of it
        self._set_aside: set[str] = set()  # the project's modules that the latest bench did without

    def install(self) -> None:
        sys.meta_path.insert(0, self)
        self._last_resort.install()

    def remove(self) -> None:
        self._end_step()
        self._last_resort.remove()
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def begin_step(self, place: Path) -> None:
        self._end_step()
        self._step = _Step(place)
        if not self._shelf_users.isdisjoint((place, *place.parents)):
            self._take_shelf()
        if place in self._loaded:
            given = self._loaded[place].given
            self._step.cover({name: given[name] for name in given.keys() - sys.modules.keys()})
            self._step.given.update(given)

    def begin_test_file(self, file: Path) -> None:
        """A file of bench tests must not inherit the modules that an earlier file's fallback or mock has left."""
        self._test_code.add(file)
        self.begin_step(file)
        if self._ever_mocked and not _mocks_in_place() and _wants_a_bench(file):
            self._step.cover(dict.fromkeys(self._built_on_mocks(), ABSENT))

    def end_conftest(self, file: Path) -> None:
        """pytest tells of a conftest.py only once it has loaded it."""
        self._test_code.add(file)
        self._step.place = file.parent
        self.begin_step(file.parent)

    @contextmanager
    def mocks_set_aside(self) -> Iterator[object]:
        """Make room for a bench, and give the project's own `machine`, or None if it has none."""
        self.begin_step(self._step.place)  # an earlier fixture may have imported something for the shelf
        self._note_mocks()
        self._take_shelf()
        mocks = _mocks_in_place()
        self._set_aside = self._built_on_mocks()
        packages = {name: self._real_packages.get(name, ABSENT) for name in mocks.intersection(_OUR_PACKAGES)}
        undo = exchange(dict.fromkeys(self._set_aside | mocks, ABSENT) | packages | BOARD_MODULES)
        before = set(sys.modules)
        try:
            yield undo["machine"] if "machine" in mocks else None
        finally:
            self._real_packages |= {name: sys.modules.get(name, ABSENT) for name in packages}
            # What the test imported may hold this board's pins and timers, so the next test must import it afresh.
            exchange(dict.fromkeys(self._files_of(sys.modules.keys() - before), ABSENT) | undo)

    def mocked_imports_of(self, test_file: Path) -> list[str]:
        """What a file of bench tests imported as it loaded, and the latest bench had to do without."""
        names = self._set_aside | (self._loaded[test_file].mocked if test_file in self._loaded else set())
        return sorted(names & imported_at_the_top(test_file)) if names else []

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        """Give a module from the shelf, unless importing it afresh would find a mock or a fallback."""
        self._note_mocks()
        if name not in self._shelf or self._step.has_shelf or self._step.mocked:
            return None
        if any(map(self._has_its_own, self._shelf_needs)):
            return None
        if self._has_overruled_a_fallback and not any(_wants_a_bench(file) for file, _ in self._callers()):
            return None
        loader: Any = self
        return ModuleSpec(name, loader)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        del sys.modules[module.__name__]
        self._shelf_users.add(self._step.place)
        self._take_shelf()

    def _agrees_to_give(self, name: str) -> bool:
        """Code that has a fallback for a missing module gets its fallback, unless a file of bench tests imports it."""
        callers = [] if has_current() else self._callers()
        if callers and callers[0][1] in lines_with_a_fallback(callers[0][0]):
            # A conftest.py serves all the tests, so its own fallback counts even if it has fixtures for a bench.
            files = [file for file, _ in (callers[1:] if callers[0][0].name == "conftest.py" else callers)]
            if not any(map(_wants_a_bench, files)):
                self._note_mocks({name} & {"time", *_MACHINE})  # other fallbacks, such as json for ujson, do no harm
                return False
            self._has_overruled_a_fallback = True
        self._step.given.add(name)
        return True

    def _end_step(self) -> None:
        step = self._step
        self._note_mocks()
        shelved: dict[str, object] = {}
        if step.mocked:
            self._loaded_beside_mocks |= sys.modules.keys() - step.before
        elif step.given or step.has_shelf:
            new = self._files_of(sys.modules.keys() - step.before - self._shelf.keys())
            shelved = {name: sys.modules[name] for name in importers({*step.given, *self._shelf}, new)}
        if shelved:
            self._shelf |= shelved
            self._shelf_needs |= step.given
            self._shelf_users.add(step.place)
        given = [name for name in step.given - _STANDARD.keys() if not self._has_its_own(name)]
        if step.place in self._test_code and step.place not in self._loaded:
            ours = {name: sys.modules[name] for name in given if name in sys.modules}
            self._loaded[step.place] = _Loaded(ours, step.mocked - _STANDARD.keys())
        exchange(dict.fromkeys([*given, *shelved], ABSENT) | step.undo)

    def _take_shelf(self) -> None:
        self._step.has_shelf = True
        self._step.cover(self._shelf)

    def _note_mocks(self, fallbacks: Iterable[str] = ()) -> None:
        if not has_current() and not is_loading_a_driver():
            self._step.mocked.update(_mocks_in_place(), fallbacks)
            self._ever_mocked |= self._step.mocked

    def _has_its_own(self, name: str) -> bool:
        """Whether an import of this module would now give something of the project's."""
        if name in _STANDARD:
            return name in _mocks_in_place()
        if name in sys.modules:
            return not self._last_resort.gave(name)
        return self._last_resort.is_found_elsewhere(name)

    def _built_on_mocks(self) -> set[str]:
        """The project's modules in sys.modules that may hold something of a mock's."""
        names = self._ever_mocked | ({*_MACHINE, "onsemi_led"} if self._ever_mocked & _MACHINE else set())
        others = sys.modules.keys() - (self._shelf.keys() if self._step.has_shelf else set())
        first = importers(names, self._files_of(others & self._loaded_beside_mocks))
        return first | importers(first, self._files_of(others)) if first else first

    def _files_of(self, names: Iterable[str]) -> dict[str, Path]:
        """The file of each of these modules that is the project's own, and is not test code."""
        files = {name: self._own_file(namespace_of(sys.modules[name])) for name in names}
        return {name: file for name, file in files.items() if file and file not in self._test_code}

    def _callers(self) -> list[tuple[Path, int]]:
        """The file and line of each call on the stack that is in the project's code, the latest first."""
        callers = []
        frame = inspect.currentframe()
        while frame:
            if file := self._own_file(frame.f_globals):
                callers.append((file, frame.f_lineno))
            frame = frame.f_back
        return callers

    def _own_file(self, namespace: dict) -> Path | None:
        file = namespace.get("__file__")
        is_ours = str(namespace.get("__name__")).startswith("onsemi_")
        return Path(file) if isinstance(file, str) and not is_ours and self._layout.holds(file) else None


def _mocks_in_place() -> set[str]:
    """Which of the board's modules, boot.py and our packages the project has replaced, or given its own names."""
    mocks = {name for name, ours in BOARD_MODULES.items() if sys.modules.get(name, ours) is not ours}
    for module, added in ATTRIBUTES.items():
        if any(vars(module).get(name, ours) is not ours for name, ours in added.items()):
            mocks.add(module.__name__)
    others = sys.modules.keys() & {"boot", *_OUR_PACKAGES}
    return mocks | {name for name in others if not namespace_of(sys.modules[name]).get("__spec__")}


@cache
def _wants_a_bench(file: Path) -> bool:
    return bool(re.search(rb"\b(led_bench|onsemi_led_sim)\b", source_of(file)))
