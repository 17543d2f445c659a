"""The built-ins and modules that a program sees on CPython.

pytest runs in the same process, and needs the real ones. So the program's modules get built-ins of their own, whose
__import__ gives them the board's os, time, gc, asyncio and sockets.
"""

import asyncio
import builtins
import gc
import io
import os
import ssl
import sys
from collections.abc import Callable, Coroutine
from contextlib import suppress
from functools import partial
from types import CodeType
from typing import Any

from ..portable.clock import Reset
from ..portable.machine.microcontroller import current
from ..portable.program.files import OS_FUNCTIONS, Files
from ..portable.runtime import virtual_time
from ..portable.runtime.added_modules import ADDED
from ..portable.runtime.identity import Fields, implementation_fields
from ..portable.runtime.stand_in import StandIn
from ..portable.wifi import select, socket
from ..portable.wifi.stack import current_stack
from ..source.dialect.compiling import NAMES, compiled
from . import host_sockets
from .additions import SUPPLIED, Loop
from .finders import ProgramFinder
from .importer import Imports
from .json_files import open_converting
from .lacking import Lacking
from .modules import streams

_NOMINAL_HEAP_BYTES = 100_000  # reported as both free and in use, since CPython's figures say nothing of a board


class CPythonWorld:
    """`warn` is called with a message, a file and a line for each imported module that a board lacks."""

    def __init__(self, files: Files, warn: Callable[[str, str, int], None]) -> None:
        boards_open = partial(open_converting, files)
        self._builtins = vars(builtins) | NAMES | {"open": boards_open}
        self._finder = ProgramFinder(files, self._builtins)
        self._tasks = _Tasks()
        simulated: dict[str, object] = {
            "asyncio": self._tasks.module(),
            "gc": StandIn(
                gc,
                **dict.fromkeys(("collect", "disable", "enable", "threshold"), lambda *_: None),
                **dict.fromkeys(("mem_alloc", "mem_free"), lambda: _NOMINAL_HEAP_BYTES),
            ),
            "io": StandIn(io, open=boards_open),
            "os": StandIn(os, **{name: getattr(files, name) for name in OS_FUNCTIONS}),
            "select": select,
            "socket": socket,
            "ssl": StandIn(ssl, SSLContext=streams.NO_TLS, wrap_socket=streams.NO_TLS),
            "sys": _Sys(),
            "time": virtual_time.module(),
        }
        self._builtins["__import__"] = Imports(simulated, self._finder, Lacking(self._finder, warn))
        self._imported_before = SUPPLIED.keys() & sys.modules.keys()
        host_sockets.watch()
        self._finder.install()

    def compile(self, source: str, file: str, mode: str) -> CodeType:
        return compiled(source, file, mode)

    def add_builtin(self, name: str, value: object) -> None:
        self._builtins[name] = value

    def start_afresh(self, namespace: dict) -> None:
        namespace["__builtins__"] = self._builtins
        self._finder.forget_modules()
        self._tasks.drop()
        current_stack().close_sockets()

    def close(self) -> None:
        self.start_afresh({})
        self._finder.remove()
        for name in SUPPLIED.keys() - self._imported_before - ADDED.keys():  # so that a later test can give its own
            if sys.modules.get(name) is sys.modules.get(SUPPLIED[name]):
                sys.modules.pop(name, None)


class _Sys:
    """The program's sys module. It is CPython's, except that `implementation` can be indexed, as on a board."""

    def __init__(self) -> None:
        vars(self)["implementation"] = Fields(*implementation_fields(current(), sys.implementation.version))

    def __getattr__(self, name: str) -> object:
        return getattr(sys, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(sys, name, value)

    def __dir__(self) -> list[str]:
        return dir(sys)


class _Tasks:
    """Gives a program one event loop, as MicroPython does. Tasks can be created before it runs, and outlive a run."""

    def __init__(self) -> None:
        self._loop: Loop | None = None

    def module(self) -> StandIn:
        return StandIn(
            asyncio,
            create_task=lambda coroutine: self.loop().create_task(coroutine),
            get_event_loop=self.loop,
            new_event_loop=self._new_loop,
            open_connection=streams.open_connection,
            run=self._run,
            start_server=streams.start_server,
            StreamReader=streams.Stream,
            StreamWriter=streams.Stream,
        )

    def loop(self) -> asyncio.AbstractEventLoop:
        with suppress(RuntimeError):
            return asyncio.get_running_loop()
        if self._loop is None:
            self._loop = Loop()
            self._loop.set_exception_handler(_report_task_error)
        return self._loop

    def drop(self) -> None:
        loop, self._loop = self._loop, None
        if loop and not loop.is_running():
            loop.set_exception_handler(lambda *_: None)
            for task in asyncio.all_tasks(loop):
                with suppress(Reset, Exception):  # or its `finally` would run later, whenever it is collected
                    task.get_coro().close()  # type: ignore[union-attr,unused-ignore]
            loop.close()

    def _new_loop(self) -> asyncio.AbstractEventLoop:
        self.drop()
        return self.loop()

    def _run(self, coroutine: Coroutine) -> Any:
        return self.loop().run_until_complete(coroutine)


def _report_task_error(loop: object, context: dict[str, Any]) -> None:
    if isinstance(context.get("exception"), Exception):
        current().clock.swallow(context["exception"])
