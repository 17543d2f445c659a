"""Brings a board up from its board file, for the REPL and for main.py."""

import sys

from .board_file import park, read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .commands import Commands

_THREAD_STACK = 12 * 1024

_commands: "Commands | None" = None  # made by the first start() after a reset


def start(namespace: dict) -> None:
    """Make the LEDs dark, then put the board's lights and the commands into `namespace`.

    If another namespace has the lights already, this one gets the same lights, and the LEDs stay as they are.
    That happens at `import boot`, which runs boot.py a second time.
    """
    global _commands
    if _commands is not None and not _commands.is_in(namespace):
        _commands.hand_out(namespace)
        return
    problems: dict[str, str] = {}
    board = read(problems)
    park(board)
    # After a reset an LED may still be lit, and each import takes time. So each waits until it is needed.
    from .buses import build_buses, put_out_ncp5608s

    buses = build_buses(board, problems)
    put_out_ncp5608s(board, buses)
    if sys.platform == "esp32":
        _deepen_thread_stacks()
    from .commands import Commands

    _commands = _commands or Commands()
    _commands.begin(buses, board["LIGHTS"], problems)
    _commands.hand_out(namespace)
    _commands.retry()
    for name in sorted(problems):
        print("%s: %s" % (name, problems[name]))


def _deepen_thread_stacks() -> None:
    """An ESP32 runs callbacks on any thread, and the stock stack is too small for an effect."""
    import _thread

    chosen = _thread.stack_size()  # asking also sets it back to the stock size
    _thread.stack_size(chosen or _THREAD_STACK)
