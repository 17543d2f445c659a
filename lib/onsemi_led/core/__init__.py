"""Currents, limits, colours and patterns, with no hardware and no clock.

Here is what every floor needs: the check of a number, and the way in which a part loads late.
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

    Part = TypeVar("Part")

QUEUE_TURNS = const(20)  # of a loop, each of which lets one of the 8 queued callbacks run
_IMPORT_CALLS = const(15)  # nested calls that take as much stack as our deepest import, by measurement on an ESP32-C3
MORE_STACK = "too little stack: call _thread.stack_size(12 * 1024) before you start any thread"

_parts: "dict[Callable[[], object], Any]" = {}


def late(load: "Callable[[], Part]") -> "Part":
    """The part that `load` imports and returns. Only the first call loads it."""
    if load not in _parts:
        _load_undisturbed(load)
    return _parts[load]


def early(load: "Callable[[], object]") -> None:
    """Load a part by a plain import, which delays no callback, so that late() finds it there."""
    if load not in _parts:
        prepare_import()
        _parts[load] = load()


def prepare_import() -> None:
    """Calls that run out of stack raise an error, but an import that does so reboots an ESP32. So try calls first."""
    from sys import platform

    try:
        if platform == "esp32":  # on rp2 the import itself raises, and it needs less stack than these calls
            _nest(_IMPORT_CALLS)
    except RuntimeError:
        raise RuntimeError(MORE_STACK)  # noqa: B904 - MicroPython warns at "from"
    collect()  # or the garbage of one import after another would leave the heap in small pieces


def _nest(calls: int) -> None:
    if calls > 1:
        _nest(calls - 1)


def _load_undisturbed(load: "Callable[[], object]") -> None:
    """Run the import as a callback, since no other can then cut in and find a module half run."""
    thread, ticket, errors = get_ident(), iter((True,)), []

    def run(_: object) -> None:
        try:
            if get_ident() == thread:  # another core would run beside the caller, and another thread on its own stack
                for _ in ticket:  # only one run gets it. The loop's last jump brings a waiting Ctrl-C into this try.
                    _parts[load] = _parts.get(load) or load()
        except BaseException as error:  # a callback's would only be printed
            errors.append(error)

    prepare_import()
    is_queued = False
    for _ in range(QUEUE_TURNS):
        try:
            if not is_queued:
                schedule(run, None)
                is_queued = True
        except RuntimeError:  # the queue is full
            pass
    run(None)  # in a callback, or on a second core, it has not run yet
    if errors:
        raise errors[0]


def number(name: str, value: float, low: float, high: float, integer: bool = False) -> float:
    if (type(value) is int or (not integer and isinstance(value, float))) and low <= value <= high:
        return value
    raise refusals().out_of_range(name, value, low, high, integer)


def refusal(name: str, value: object) -> Exception:
    """The error for a value that does not have the form which that argument takes."""
    return refusals().wrong_form(name, value)


def refusals() -> "type[Refusals]":
    """The wording of the errors is long, so it loads with the first one."""
    return late(_wording)


def _wording() -> "type[Refusals]":
    from .wording import Refusals

    return Refusals
