"""Brings a board up from its board file, for the REPL and for main.py."""

import sys

from .board_file import park, read

_THREAD_STACK = 12 * 1024


def start(namespace: dict) -> None:
    """Park the pins, then put the board's lights and the commands into `namespace`."""
    problems: dict[str, str] = {}
    board = read(problems)
    park(board)
    if sys.platform == "esp32":
        _deepen_thread_stacks()
    # Imported only now: after a soft reset, an LED stays lit until its pins are parked.
    from .building import build_buses, build_lights
    from .commands import COMMANDS, Commands

    buses = build_buses(board, problems)
    lights = build_lights(board, buses, problems)
    commands = Commands(namespace, buses, lights, problems)
    for name in COMMANDS:
        namespace[name] = getattr(commands, name)
    namespace.update(lights)
    if buses and buses[0][1]:
        namespace["i2c"] = buses[0][1]
    for name in sorted(problems):
        print("%s: %s" % (name, problems[name]))


def _deepen_thread_stacks() -> None:
    """An ESP32 runs callbacks on any thread, and the stock stack is too small for an effect."""
    import _thread

    chosen = _thread.stack_size()  # asking also sets it back to the stock size
    _thread.stack_size(chosen or _THREAD_STACK)
