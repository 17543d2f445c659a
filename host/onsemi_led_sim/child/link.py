"""How the board's process and the command talk.

The board reports on standard output, in lines of MARK and a JSON list, among the program's own prints.
At the REPL it reads one JSON list a line from standard input.
"""

import json
import sys

MARK = "\x1eonsemi-led"
CTRL_C_FILE = ".ctrl-c"
GLIMPSE_NS = 500_000  # a state between two frames of one change is shorter than this


def report(*message: object) -> None:
    sys.stdout.write(MARK + json.dumps(message) + "\n")
    sys.stdout.flush()


def request() -> list:
    line = sys.stdin.readline()
    return json.loads(line) if line else ["leave", None]
