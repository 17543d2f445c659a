"""Brings a board up from its board file, for the REPL and for main.py."""

import sys

from .board_file import park, read

_THREAD_STACK = 12 * 1024


def start(namespace: dict) -> None:
    """Make the LEDs dark, then put the board's lights and the commands into `namespace`."""
    problems: dict[str, str] = {}
    board = read(problems)
    park(board)
    # After a reset an LED may still be lit, and each import takes time. So each waits until it is needed.
    from .buses import build_buses, put_out_ncp5608s

    buses = build_buses(board, problems)
    put_out_ncp5608s(board, buses)
    if sys.platform == "esp32":
        _deepen_thread_stacks()
    from .commands import COMMANDS, Commands

    commands = Commands(namespace, buses, board["LIGHTS"], problems)
    for name in COMMANDS:
        namespace[name] = getattr(commands, name)
    if buses and buses[0][1]:
        namespace["i2c"] = buses[0][1]
    for name in ("retry", "help"):  # a light, or something in the user's own boot.py, may have that name
        if name not in board["LIGHTS"]:
            namespace.setdefault(name, getattr(commands, name))
    commands.retry()
    for name in sorted(problems):
        print("%s: %s" % (name, problems[name]))


def _deepen_thread_stacks() -> None:
    """An ESP32 runs callbacks on any thread, and the stock stack is too small for an effect."""
    import _thread

    chosen = _thread.stack_size()  # asking also sets it back to the stock size
    _thread.stack_size(chosen or _THREAD_STACK)
