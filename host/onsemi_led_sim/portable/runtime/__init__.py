"""Puts the fakes where a program looks for machine, network, time, sys.platform and asyncio's clock."""

import _thread
import sys

from .. import machine
from ..interpreter import ON_MICROPYTHON
from ..machine.microcontroller import Microcontroller, make_current
from ..machine.pin import use_constants_of
from ..machine.spi import use_bit_orders_of
from ..unsimulated import Unsimulated
from ..wifi import network, select, socket
from ..wifi.stack import Stack, use_stack
from . import added_modules, event_loop, identity, virtual_time
from .patching import patch, patch_module, undo_all
from .scheduling import schedule
from .stand_in import StandIn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_GARBAGE_BYTES = 256 * 1024  # collect this often, or allocating slows tenfold as the large heap fills

_NO_THREADS = Unsimulated("_thread")


class _ThreadStack:
    """Stands in for _thread.stack_size(), so that a program's setting does not reach the threads of this computer."""

    def __init__(self) -> None:
        self._bytes = 0

    def size(self, size: int = 0) -> int:
        before, self._bytes = self._bytes, size
        return before


def install() -> None:
    """Make `import machine`, `import network` and time.ticks_ms work. The hardware is there only inside a bench."""
    modules: Any = sys.modules
    if modules.get("machine") is machine:
        return
    modules["machine"] = machine
    if ON_MICROPYTHON:
        __import__("gc").threshold(_GARBAGE_BYTES)
        event_loop.patch()  # before `time` is replaced, so that asyncio imports the real ticks_diff
        modules["umachine"] = machine
        modules["time"] = modules["utime"] = virtual_time.module()
        modules["network"] = network
        modules["socket"] = modules["usocket"] = socket
        modules["select"] = modules["uselect"] = select
        modules["_thread"] = StandIn(_thread, start_new_thread=_NO_THREADS)
        modules["sys"] = modules["usys"] = StandIn(sys, path=sys.path, implementation=sys.implementation)
        modules["micropython"] = StandIn(
            __import__("micropython"), schedule=schedule, alloc_emergency_exception_buf=lambda size: None
        )
    else:
        from ...cpython import additions

        additions.install()


def enter(mcu: Microcontroller, stack: Stack) -> None:
    """Make this microcontroller and its network the ones that the fake modules act on, until leave()."""
    make_current(mcu)
    use_stack(stack)
    use_constants_of(mcu.platform)
    use_bit_orders_of(mcu.platform)
    version = mcu.version + (0, "")
    if ON_MICROPYTHON:
        install()
        patch(sys.modules["sys"], "implementation", identity.Fields(*identity.implementation_fields(mcu, version)))
    else:
        from ...cpython import additions

        additions.install()
        for name, module in additions.BOARD_MODULES.items():
            patch_module(name, module)
        for target, name, value in additions.patches():
            patch(target, name, value)
        patch(_thread, "start_new_thread", _NO_THREADS)
        for name, value in identity.implementation_fields(mcu, additions.Version._make(version + (0,))):
            patch(sys.implementation, name, value)  # change it in place, since CPython's imports use this object
    patch(sys.modules["_thread"], "stack_size", _ThreadStack().size)
    patch(sys.modules["sys"], "platform", mcu.platform)


def leave() -> None:
    use_stack(None)
    make_current(None)
    added_modules.ADDED.clear()
    undo_all()
