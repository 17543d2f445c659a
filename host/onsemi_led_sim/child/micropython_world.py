"""The built-ins and modules that a program sees on MicroPython. Only MicroPython imports this file.

The whole process is the board, so they can be replaced for everyone. cpython/world.py does this job on CPython.
"""

import builtins
import io
import os
import sys

from ..portable.program.files import OS_FUNCTIONS, Files
from ..portable.runtime.added_modules import ADDED
from ..portable.runtime.identity import uname
from ..portable.runtime.stand_in import StandIn
from ..portable.wifi.stack import current_stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The folder of the simulator, the drivers and the firmware, whose modules must survive a reset. It can lie inside the
# program's folder, for example when that is /tmp.
_SYSTEM = __file__[: __file__.rfind("onsemi_led_sim/")]


class MicroPythonWorld:
    def __init__(self, files: Files) -> None:
        self._folders = (files.own, files.beside)
        modules: Any = sys.modules
        modules["os"] = modules["uos"] = StandIn(
            os, uname=uname, **{name: getattr(files, name) for name in OS_FUNCTIONS}
        )
        modules["io"] = modules["uio"] = StandIn(io, open=files.open)
        self.add_builtin("open", files.open)
        for folder in ("", "/lib"):
            sys.path.extend([files.own + folder, files.beside + folder])

    def compile(self, source: str, file: str, mode: str) -> "Any":
        return compile(source, file, mode)

    def add_builtin(self, name: str, value: object) -> None:
        setattr(builtins, name, value)

    def start_afresh(self, namespace: dict) -> None:
        current_stack().close_sockets()
        for name, module in list(sys.modules.items()):
            file = "" if name in ADDED else getattr(module, "__file__", "")
            if any(file.startswith(folder + "/") for folder in self._folders) and not file.startswith(_SYSTEM):
                if name != "__main__":
                    del sys.modules[name]
        __import__("asyncio").new_event_loop()
        __import__("asyncio").Loop.set_exception_handler(None)
