"""The recipe for updates, on the unix MicroPython with its own mip, against a web server on loopback."""

import json
import os
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from onsemi_led_tools.sim.process import has_micropython, micropython_command
from recipes import RECIPES

ROOT = Path(__file__).parents[1]
PACKAGE = json.loads((ROOT / "package.json").read_text(encoding="utf-8"))["urls"]
RELEASE = {"lib/" + name: (ROOT / source).read_bytes() for name, source in PACKAGE}
LAST_SOURCE = PACKAGE[-1][1]

# start() runs the recipe as main.py, and prints whether it ended in a reset or came to its light.
BOARD = f"""
import sys

class machine:
    reset = sys.exit

class time:
    sleep = abs

class rgb:
    pulse = lambda: print("lit")

sys.modules.update(machine=machine, time=time)

def start(then=""):
    try:
        exec({RECIPES["Updating over the air"]!r} + then, {{"rgb": rgb}})
    except SystemExit:
        print("reset")
"""

pytestmark = pytest.mark.skipif(not has_micropython(), reason="MicroPython has no wheel here")


class Files(SimpleHTTPRequestHandler):
    def send_head(self):
        if self.path == "/" + self.server.lacks:
            return self.send_error(404)
        return super().send_head()

    def copyfile(self, source, client):
        data = source.read()
        client.write(data[: len(data) // 2] if self.path == "/" + self.server.cuts else data)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path):
    """It serves the project. `lacks` names a file that it does not have, and `cuts` one that it sends half of."""
    with HTTPServer(("127.0.0.1", 0), partial(Files, directory=ROOT)) as server:
        server.lacks = server.cuts = ""
        (tmp_path / "update_url.txt").write_text(f"http://127.0.0.1:{server.server_port}/package.json\n")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def board(tmp_path):
    def run(code):
        """Run code on a board whose files are in tmp_path, and return how each start() ended."""
        path = os.pathsep.join([".frozen", str(tmp_path / "lib")])
        printed = subprocess.check_output(
            [*micropython_command(), "-c", BOARD + code], cwd=tmp_path, env=os.environ | {"MICROPYPATH": path}
        )
        return [line for line in printed.decode().splitlines() if line in ("lit", "reset")]

    return run


def installed(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.glob("lib/**/*.py")}


def test_any_file_that_is_cut_in_half_or_gone_starts_an_update(server, board, tmp_path):
    assert board("start('update()'); start()") == ["lit", "reset", "lit"] and installed(tmp_path) == RELEASE
    server.lacks = "package.json"  # so that no start waits for a whole download
    damage_each_file = f"""
import os

def write(path, data):
    with open(path, "wb") as file:
        file.write(data)

for path in {list(RELEASE)!r}:
    with open(path, "rb") as file:
        whole = file.read()
    write(path, whole[: len(whole) // 2])
    start()
    os.remove(path)
    start()
    write(path, whole)
start()
"""
    assert board(damage_each_file) == ["reset", "reset"] * len(RELEASE) + ["lit"]


def test_a_download_that_ends_early_is_repaired_at_the_next_start(server, board, tmp_path):
    server.cuts = LAST_SOURCE
    assert board("start('update()')") == ["lit", "reset"] and installed(tmp_path) != RELEASE
    server.cuts = ""
    assert board("start(); start()") == ["reset", "lit"] and installed(tmp_path) == RELEASE


@pytest.mark.parametrize("missing", ["package.json", LAST_SOURCE], ids=["the list", "a module"])
def test_a_server_that_lacks_a_file_changes_nothing(server, board, tmp_path, missing):
    server.lacks = missing
    assert board("start('update()'); start()") == ["lit", "reset", "lit"] and not installed(tmp_path)
