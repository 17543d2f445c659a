"""Reads the *board file*, led_board.py, which lists the board's chips and their pins.

It also *parks* those pins: each is set to the level that keeps its LEDs dark.
"""

import sys

import machine

_FILE = "led_board.py"
_SAFE_LEVELS = (("pwm", 0), ("stby", 1), ("cs", 1), ("clk", 1))


def read(problems: dict) -> dict:
    board: dict = {}
    try:
        exec(as_ascii(_contents()), board)
        if not isinstance(board.get("LIGHTS"), dict):
            raise ValueError("LIGHTS must be a dict of name: entry")
    except Exception as error:
        problems[_FILE] = "%s. No light was set up" % error
        return {"LIGHTS": {}}
    return board


def park(board: dict) -> None:
    """This looks only at the pins' keys, so it makes a light dark even if the rest of its entry is wrong."""
    entries = board["LIGHTS"].values()
    for key, level in _SAFE_LEVELS:  # chips may share a clock pin, so every /CS goes high before any clock moves
        for entry in entries:
            _drive(entry, key, level)
    for entry in entries:
        if _drive(entry, "clk", 1):  # an NCP5008 stays lit until /CS goes low and high again with no clock pulse
            _drive(entry, "cs", 0)
            _drive(entry, "cs", 1)


def _drive(entry: dict, key: str, level: int) -> bool:
    try:
        pin = machine.Pin(entry[key], machine.Pin.OUT, value=level)
        if sys.platform == "esp32":  # a pin that was latched for a deep sleep ignores that level until now
            pin.init(hold=False)  # type: ignore[call-arg,unused-ignore]
    except (KeyError, TypeError, ValueError):  # building the light reports a pin that is wrong
        return False
    return True


def _contents() -> bytes:
    for folder in sys.path:
        try:
            with open((folder or ".") + "/" + _FILE, "rb") as file:
                return file.read()
        except OSError:
            pass
    raise ValueError("there is no such file")


def as_ascii(data: bytes) -> bytes:
    """Only comments can hold other characters, so "?" will do for them, whatever editor saved the file."""
    if data[:2] in (b"\xfe\xff", b"\xff\xfe") or b"\0" in data[:2]:  # UTF-16
        high = 0 if data[0] in (0, 0xFE) else 1
        codes = (data[i + high] << 8 | data[i + 1 - high] for i in range(0, len(data) - 1, 2))
    elif data and max(data) > 127:
        codes = (code for code in (data[3:] if data.startswith(b"\xef\xbb\xbf") else data))
    else:
        return data
    return bytes(code if code < 128 else 63 for code in codes if code != 0xFEFF)
