"""The __import__ function that a program gets on CPython."""

import sys
from typing import Any

from ..portable import unsimulated
from ..portable.runtime.added_modules import ADDED
from .finders import ASIDE, ProgramFinder
from .lacking import ON_A_BOARD, Lacking
from .origins import has_stand_in, is_hosts


class Imports:
    """Looks for a module in four places, in this order.

    First comes a stand-in that the test gave. Next is the board's form of a standard module, such as `time`. Then come
    the project's own modules, and last the host's.
    """

    def __init__(self, simulated: dict[str, object], finder: ProgramFinder, lacking: Lacking) -> None:
        self._simulated = simulated
        self._finder = finder
        self._lacking = lacking

    def __call__(self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
        package = name.partition(".")[0]
        if level:
            return _import(name, globals, locals, fromlist, level)
        if name in ADDED and (fromlist or package in ADDED):
            return ADDED[name if fromlist else package]
        if name.removeprefix("u") in self._simulated:
            return self._simulated_or_own(name)
        if package not in ON_A_BOARD and is_hosts(package) and not has_stand_in(name, name):
            if self._finder.has(package):
                return _import((ASIDE if package in sys.modules else "") + name, globals, locals, fromlist, 0)
            if package in unsimulated.LIBRARIES:
                raise ImportError(unsimulated.advice(package))
        module = _import(name, globals, locals, fromlist, 0)
        caller = sys._getframe(1)
        while caller.f_back and caller.f_globals.get("__name__", "").startswith("onsemi_led_sim."):
            caller = caller.f_back
        self._lacking.check(name, caller.f_code.co_filename, caller.f_lineno)
        return module

    def _simulated_or_own(self, name: str) -> object:
        """The board's form of a standard module, unless the test gave its own.

        A test's `socket` serves as `usocket` too.
        """
        plain = name.removeprefix("u")
        for each in (name, plain):
            if each in ADDED:
                return ADDED[each]
            if has_stand_in(each, plain):
                return __import__(each)
        return self._simulated[plain]


def _import(name: str, *details: Any) -> Any:
    try:
        return __import__(name, *details)
    except ModuleNotFoundError as error:
        if error.name in unsimulated.MODULES:
            raise ImportError(unsimulated.advice(error.name)) from None
        if error.name and "add_module" not in error.msg:  # a nested import may have added the advice already
            error.msg += ". " + unsimulated.missing_advice(error.name)
            error.args = (error.msg,)
        raise
