"""What a program sees on CPython, which it shares with pytest. Only CPython imports this.

Its modules get built-ins of their own, and through their __import__ the board's os, time, gc, asyncio and sockets.
"""

import asyncio
import builtins
import gc
import io
import os
import ssl
import sys
from collections.abc import Coroutine, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any

from .. import unsimulated
from ..clock import Reset
from ..machine.microcontroller import current
from ..runtime import virtual_time
from ..runtime.added_modules import ADDED
from ..runtime.cpython import SUPPLIED, Loop
from ..runtime.stand_in import StandIn
from ..wifi import select, socket, streams
from ..wifi.stack import current_stack
from . import host_sockets
from .decoding import decode
from .files import OS_FUNCTIONS, Files
from .origins import has_stand_in, is_hosts
from .rewriting import rewritten

_NOMINAL_HEAP_BYTES = 100_000  # both free and in use: CPython's own say nothing of a board's


class CPythonWorld:
    def __init__(self, files: Files) -> None:
        self._files = files
        self._builtins = vars(builtins) | {"__import__": self._import, "open": self._open, "const": lambda same: same}
        self._finder = _Finder(files, self._builtins)
        self._tasks = _Tasks()
        self._modules = {
            "asyncio": self._tasks.module(),
            "gc": StandIn(
                gc,
                **dict.fromkeys(("collect", "disable", "enable", "threshold"), lambda *_: None),
                **dict.fromkeys(("mem_alloc", "mem_free"), lambda: _NOMINAL_HEAP_BYTES),
            ),
            "io": StandIn(io, open=self._open),
            "os": StandIn(os, **{name: getattr(files, name) for name in OS_FUNCTIONS}),
            "select": select,
            "socket": socket,
            "ssl": StandIn(ssl, SSLContext=streams.NO_TLS, wrap_socket=streams.NO_TLS),
            "time": virtual_time.module(),
        }
        self._imported_before = SUPPLIED.keys() & sys.modules.keys()
        host_sockets.watch()
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self._finder)

    def add_builtin(self, name: str, value: object) -> None:
        self._builtins[name] = value

    def start_afresh(self, namespace: dict) -> None:
        namespace["__builtins__"] = self._builtins
        self._finder.forget_modules()
        self._tasks.drop()
        current_stack().close_sockets()

    def close(self) -> None:
        self.start_afresh({})
        sys.meta_path.remove(self._finder)
        for name in SUPPLIED.keys() - self._imported_before - ADDED.keys():  # so that a later test can give its own
            if sys.modules.get(name) is sys.modules.get(SUPPLIED[name]):
                sys.modules.pop(name, None)

    def _open(self, path: Any, mode: str = "r", *args: Any, **kwargs: Any) -> Any:
        """A JSON file reads as `flash` installs it, however it was saved."""
        if mode in ("r", "rt") and str(path).endswith(".json"):
            with self._files.open(path, "rb") as file:
                return io.StringIO(decode(file.read()))
        return self._files.open(path, mode, *args, **kwargs)

    def _import(self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
        if level == 0:
            package = name.partition(".")[0]
            if name in ADDED and (fromlist or package in ADDED):
                return ADDED[name if fromlist else package]
            if name.removeprefix("u") in self._modules:
                return self._simulated(name)
            if package in unsimulated.LIBRARIES and is_hosts(package) and not self._finder.has(package):
                if name == package or not has_stand_in(name, name):
                    raise ImportError(unsimulated.advice(package))
        try:
            return __import__(name, globals, locals, fromlist, level)
        except ModuleNotFoundError as error:
            if error.name in unsimulated.MODULES:
                raise ImportError(unsimulated.advice(error.name)) from None
            raise

    def _simulated(self, name: str) -> object:
        """The board's module, unless the test has one of its own. That serves for the u-name too."""
        plain = name.removeprefix("u")
        for each in (name, plain):
            if each in ADDED:
                return ADDED[each]
            if has_stand_in(each, plain):
                return __import__(each)
        return self._modules[plain]


class _Finder:
    """Imports from beside the program and from lib/."""

    def __init__(self, files: Files, own_builtins: dict[str, Any]) -> None:
        self._folders = [root + folder for folder in ("", "/lib") for root in (files.own, files.beside)]
        self._builtins = own_builtins
        self._found: set[str] = set()

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        package = name.partition(".")[0]
        if package.startswith("onsemi_") or (path is not None and package not in self._found):
            return None
        spec = PathFinder.find_spec(name, self._folders if path is None else path)
        if spec is None:
            return None
        if isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path, self._builtins)
        elif path is None and name not in unsimulated.LIBRARIES and getattr(PathFinder.find_spec(name), "loader", None):
            return None  # a mere folder hides no real module
        else:
            spec.submodule_search_locations = list(spec.submodule_search_locations or ()) or None
        self._found.add(name)
        return spec

    def has(self, package: str) -> bool:
        return PathFinder.find_spec(package, self._folders) is not None

    def forget_modules(self) -> None:
        for name in self._found - ADDED.keys():
            sys.modules.pop(name, None)
        self._found.clear()
        for folder in self._folders:  # the program may have written a module
            sys.path_importer_cache.pop(folder, None)


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, own_builtins: dict[str, Any]) -> None:
        super().__init__(name, path)
        self._builtins = own_builtins

    def get_code(self, fullname: str) -> CodeType:
        """With no __pycache__, which would keep the rewritten code for ordinary imports."""
        source = decode(self.get_data(self.path))
        return compile(rewritten(source), self.path, "exec", dont_inherit=True)

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__builtins__"] = self._builtins
        super().exec_module(module)


class _Tasks:
    """MicroPython has one event loop, which takes tasks before it runs and keeps them after."""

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
                with suppress(Reset, Exception):  # else its `finally` runs whenever it is collected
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
