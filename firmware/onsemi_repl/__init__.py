"""Brings a board up from its board file, for the REPL and for main.py."""

from ._board import park, read


def start(namespace: dict) -> None:
    """Park the pins, then put the board's lights and the commands into `namespace`."""
    problems: dict[str, str] = {}
    board = read(problems)
    park(board)
    # Imported only now: after a soft reset, an LED stays lit until its pins are parked.
    from ._commands import COMMANDS, Commands
    from ._lights import build

    i2c, lights = build(board, problems)
    commands = Commands(namespace, i2c, lights, problems)
    for name, _ in COMMANDS:
        namespace[name] = getattr(commands, name)
    namespace.update(lights)
    if i2c:
        namespace["i2c"] = i2c
    for name in sorted(problems):
        print("%s: %s" % (name, problems[name]))
