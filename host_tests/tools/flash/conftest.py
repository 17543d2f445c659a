"""`onsemi-led flash`, through the real mpremote, against a fake board. rp2040/test_install.py has an emulated one."""

import pytest
import serial
from fake_board import FakeBoard
from flash_cases import NEW
from mpremote import transport_serial
from serial.tools import list_ports
from typer.testing import CliRunner

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.cli import app
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash import device, install
from onsemi_led_tools.flash.payload import BOARD, payload


@pytest.fixture(autouse=True)
def usb_ports(monkeypatch):
    """No test here may see the machine's own ports."""
    ports = []
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    return ports


@pytest.fixture
def board(tmp_path, monkeypatch):
    board = FakeBoard(tmp_path)
    monkeypatch.setattr(serial, "serial_for_url", lambda *_, **__: board)
    monkeypatch.setattr(device, "time", board)
    monkeypatch.setattr(transport_serial, "time", board)
    return board


@pytest.fixture
def flash(monkeypatch, capsys):
    boards = {}

    def run(files=NEW, name="pico", port="fake", own=None, project=None, strict=False):
        capsys.readouterr()
        monkeypatch.setattr(install, "payload", lambda _: files)
        boards[name] = boards.get(name) or checked_board(name)
        install.flash_board(boards[name], port, own, project=project, strict=strict)
        return capsys.readouterr()

    return run


@pytest.fixture
def command(board, tmp_path_factory, monkeypatch):
    """The whole command, in an empty project. The result's `faults` are the lines of its error."""

    def stand_ins(chosen):
        return NEW | {BOARD: chosen.text.encode()} if chosen else {p: NEW[p] for p in NEW if "/onsemi_led/" in p}

    def run(*arguments):
        result = CliRunner().invoke(app, ["flash", "--port", "fake", *arguments])
        if result.exception and not isinstance(result.exception, ToolError):
            raise result.exception
        result.faults = str(result.exception or "").splitlines()
        return result

    monkeypatch.chdir(tmp_path_factory.mktemp("project"))
    monkeypatch.setattr(install, "payload", stand_ins)
    return run


@pytest.fixture(scope="module")
def real_files():
    return payload(checked_board("pico"))
