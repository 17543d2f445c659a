"""Brings a board up, for the REPL and for main.py. This file has what must happen first after a reset.

It reads the *board file*, led_board.py, which lists the board's chips and their pins. Then it *parks* those pins: each
is set to the level that keeps its LEDs dark.
"""

import sys

import machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lights import Lights

_FILE = "led_board.py"
_BYTE_ORDER_MARKS = (b"\xef\xbb", b"\xfe\xff", b"\xff\xfe")  # how each begins, in UTF-8 and in UTF-16
_SAFE_LEVELS = (("pwm", 0), ("stby", 1), ("cs", 1), ("clk", 1))
_THREAD_STACK = 12 * 1024

_lights: "Lights | None" = None  # made by the first start() after a reset


def start(namespace: dict) -> None:
    """Make the LEDs dark, then put the board's lights and the commands into `namespace`.

    If another namespace has the lights already, this one gets the same lights, and the LEDs stay as they are.
    That happens at `import boot`, which runs boot.py a second time.
    """
    global _lights
    if _lights is not None and not _lights.are_in(namespace):
        _lights.hand_out(namespace)
        return
    problems: dict[str, str] = {}
    board = _read(problems)
    _park(board)
    # After a reset an LED may still be lit, and each import takes time. So each waits until it is needed.
    from .buses import build_buses, put_out_ncp5608s

    buses = build_buses(board, problems)
    put_out_ncp5608s(board, buses)
    if sys.platform == "esp32":
        _deepen_thread_stacks()
    from .lights import Lights

    _lights = _lights or Lights()
    _lights.begin(buses, board["LIGHTS"], problems)
    _lights.hand_out(namespace)
    _lights.retry()
    for name in sorted(problems):
        print("%s: %s" % (name, problems[name]))


def _read(problems: dict) -> dict:
    try:
        board = _load()
        if not isinstance(board.get("LIGHTS"), dict):
            raise ValueError("LIGHTS must be a dict of name: entry")
    except Exception as error:
        problems[_FILE] = "%s. No light was set up" % error
        return {"LIGHTS": {}}
    return board


def _load() -> dict:
    """MicroPython takes any bytes in a comment, so it reads UTF-8 and the Windows code pages as they are."""
    for folder in sys.path:
        try:
            file = open((folder or ".") + "/" + _FILE, "rb")
        except OSError:
            continue
        with file:
            head = file.read(2)
            file.seek(0)
            if head in _BYTE_ORDER_MARKS or b"\0" in head:  # UTF-16 has a zero in each plain letter
                from .other_forms import converted

                source = converted(file)
            else:
                source = file.read()
        board: dict = {}
        exec(source, board)
        return board
    from .other_forms import compiled

    return compiled()


def _park(board: dict) -> None:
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


def _deepen_thread_stacks() -> None:
    """An ESP32 runs callbacks on any thread, and the stock stack is too small for an effect."""
    import _thread

    chosen = _thread.stack_size()  # asking also sets it back to the stock size
    _thread.stack_size(chosen or _THREAD_STACK)
