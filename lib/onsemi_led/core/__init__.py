"""Currents, limits, colours and patterns, with no hardware and no clock.

This file has what the whole package needs: the check of a number, and late(), which imports on demand.
A feature that few programs use is a module of its own, which is imported only when it is first used. A small
*loader* function has the import statement, and late(loader) calls that function once.
End its name in `_loader`, since that is how preload() finds it.
"""

from gc import collect

try:
    from micropython import const as const
    from micropython import schedule
except ImportError:  # CPython

    def const(value: int) -> int:  # type: ignore[misc,unused-ignore]
        return value

    def schedule(function: object, argument: object) -> None:  # type: ignore[misc,unused-ignore]
        pass


try:
    from _thread import get_ident
except ImportError:  # a build without threads
    get_ident = int


TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    from .wording import Refusals

    Feature = TypeVar("Feature")

QUEUE_PASSES = const(20)  # each pass of a loop lets one queued callback run, and up to eight can be queued
_IMPORT_CALLS = const(15)  # this many nested calls take as much stack as our deepest import on an ESP32-C3
MORE_STACK = "too little stack: call _thread.stack_size(12 * 1024) before you start any thread"

_loaded: "dict[Callable[[], object], Any]" = {}


def late(load: "Callable[[], Feature]") -> "Feature":
    """What the loader returns. Only the first call runs the loader, and callbacks wait while it does."""
    if load not in _loaded:
        _load_undisturbed(load)
    return _loaded[load]


def load_early(loaders: "list[Callable[[], object]]") -> None:
    """Run loaders ahead of their use, and let callbacks run meanwhile. late() then finds their results ready."""
    for load in loaders:
        if load not in _loaded:
            prepare_import()
            _loaded[load] = load()


def prepare_import() -> None:
    """Check that there is enough stack for an import, and collect the garbage.

    An import that runs out of stack reboots an ESP32, but plain calls raise an error. So try plain calls first.
    """
    from sys import platform

    try:
        if platform == "esp32":  # on rp2 the import itself raises, and it needs less stack than these calls
            _nest(_IMPORT_CALLS)
    except RuntimeError:
        raise RuntimeError(MORE_STACK)  # noqa: B904 - MicroPython warns at "from"
    collect()  # without this, the garbage of several imports would leave the heap in small pieces


def _nest(calls: int) -> None:
    if calls > 1:
        _nest(calls - 1)


def _load_undisturbed(load: "Callable[[], object]") -> None:
    """Run the loader as a callback. No other callback can then start, and find a module that is only half imported."""
    thread, ticket, errors = get_ident(), iter((True,)), []

    def run(_: object) -> None:
        try:
            if get_ident() == thread:  # another thread may have too little stack, and the caller would not wait for it
                # The ticket has one item, so only the first call of run() loads. A Ctrl-C during the import is raised
                # as this loop ends, which is still inside the try.
                for _ in ticket:
                    _loaded[load] = _loaded.get(load) or load()
        except BaseException as error:  # MicroPython would only print a callback's error
            errors.append(error)

    prepare_import()
    is_queued = False
    for _ in range(QUEUE_PASSES):
        try:
            if not is_queued:
                schedule(run, None)
                is_queued = True
        except RuntimeError:  # the queue is full
            pass
    run(None)  # in a callback or on the second core, MicroPython has not run the scheduled call, so load here
    if errors:
        raise errors[0]


def number(name: str, value: float, low: float, high: float, integer: bool = False) -> float:
    """Return the value if it is a number from `low` to `high`. If not, raise an error that names the argument."""
    if (type(value) is int or (not integer and isinstance(value, float))) and low <= value <= high:
        return value
    raise refusals().out_of_range(name, value, low, high, integer)


def refusal(name: str, value: object) -> Exception:
    """The error for a value that does not have the form which that argument takes."""
    return refusals().wrong_form(name, value)


def refusals() -> "type[Refusals]":
    """The class that words the errors. Its texts are long, so it loads with the first error."""
    return late(_wording_loader)


def _wording_loader() -> "type[Refusals]":
    from .wording import Refusals

    return Refusals
