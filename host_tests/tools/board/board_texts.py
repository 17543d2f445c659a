"""Board files for the tests to check."""

import tempfile
from pathlib import Path

import pytest

from onsemi_led_tools.board.check import check
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.files import BOARDS

PICO = (BOARDS / "pico.py").read_text()
ESP32 = (BOARDS / "esp32.py").read_text()
C3 = (BOARDS / "esp32c3.py").read_text()


def plus(board, *entries):
    return board.rstrip()[:-1] + "".join(f'"more{n}": {entry!r},' for n, entry in enumerate(entries)) + "}"


def local(cs, **options):
    return {"chip": "NCP5008Local", "cs": cs, **options}


def board_text(mcu, i2c=None, **lights):
    return f"MCU = {mcu!r}\nI2C = {i2c!r}\nLIGHTS = {lights!r}\n"


def check_text(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "board.py")
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return check(str(path))


def errors(text):
    with pytest.raises(ToolError) as caught:
        check_text(text)
    return str(caught.value).splitlines()
