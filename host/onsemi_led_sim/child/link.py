"""How the child process and the `sim` command talk.

The child writes reports to standard output, among the program's own prints. Each report is a line that holds MARK and a
JSON list. At the REPL the child reads requests from standard input, with one JSON list on each line.
"""

import json
import sys

MARK = "\x1eonsemi-led"
CTRL_C_FILE = ".ctrl-c"
GLIMPSE_NS = 500_000  # a shorter state is only a step between two frames of one change, and is not shown


def report(*message: object) -> None:
    sys.stdout.write(MARK + json.dumps(message) + "\n")
    sys.stdout.flush()


def request() -> list:
    line = sys.stdin.readline()
    return json.loads(line) if line else ["leave", None]
