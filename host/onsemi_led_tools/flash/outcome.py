"""Restarts a board after an install, and shows how its lights came up."""

from onsemi_led_sim.source.decoding import decode

from ..errors import ToolError
from .checks import START_LINES, starts_the_lights
from .device import Device
from .payload import BOOT, REPL

_NEW_BOOT_SECONDS = 180  # an emulated board takes up to a minute

# This runs on the board, where `text` is the board file and `booted` holds the globals that boot.py left. It has a
# namespace of its own, since a light may have any name. It leaves our package alone, which may be broken.
# A board file that was copied by hand may be more than data, so the board runs it, as boot.py does.
_FIND_MISSING = """\
def is_ours(kind):
 if getattr(kind, '__module__', '').startswith('onsemi_led.'):
  return True
 return kind is not object and any(is_ours(base) for base in kind.__bases__)
board = {}
try:
 exec(text, board)
 lights = board['LIGHTS']
except Exception:
 lights = None
missing = None
if lights and isinstance(lights, dict):
 missing = sorted(str(name) for name in lights if not is_ours(type(booted.get(name))))
print('\\n' + repr(missing))
"""
_IS_STARTED = f"print({REPL.name!r} in __import__('sys').modules and 'status' in globals())"
# The global `status` may be the program's own. A second namespace gets ours, with the same lights.
_STATUS = f"__import__({REPL.name!r}).start(globals())\nstatus()"


def show_outcome(device: Device, boot: bytes, board_file: str, strict: bool) -> list[str]:
    """`boot` is the board's boot.py, and `board_file` says where its board file is.

    With `strict`, return what is wrong with the lights. Without it, raise if boot.py fails to start them.
    """
    expects_status = starts_the_lights(boot)
    if not (expects_status or strict):
        return []
    text = _text_of(board_file, device) if strict else ""  # reading it later would overwrite some of boot.py's globals
    print("Restarting the board.", flush=True)
    boot_output = device.restart(_NEW_BOOT_SECONDS)
    is_started = device.value(_IS_STARTED, "inspect the board")
    faults = _faults(device, board_file, text) if strict else []
    print(device.run(f"exec({_STATUS!r}, {{}})", "show status()") if is_started else boot_output, flush=True)
    if not is_started:
        remedy = (
            "Look for the cause in what it printed." if expects_status and boot_output else f"It needs {START_LINES}."
        )
        faults.insert(0, f"the files are in place, but {BOOT} did not start the lights. {remedy}")
        if not strict:
            raise ToolError(faults[0])
    return faults


def _text_of(board_file: str, device: Device) -> str:
    if not board_file.endswith(".py"):
        return "from led_board import LIGHTS"
    return decode(device.read(board_file)).encode("ascii", "replace").decode()


def _faults(device: Device, board_file: str, text: str) -> list[str]:
    code = f"exec({_FIND_MISSING!r}, {{'text': {text!r}, 'booted': globals()}})"
    missing = device.value(code, "find out which lights came up")
    if missing is None:
        return [f"the board's {board_file} cannot be read or names no light, so none came up."]
    return [f"these lights did not come up: {', '.join(missing)}"] if missing else []
