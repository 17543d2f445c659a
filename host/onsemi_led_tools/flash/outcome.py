"""Restarts a board after an install, and shows how its lights came up."""

from onsemi_led_sim.source.decoding import decode

from ..errors import ToolError
from .checks import START_LINES, starts_the_lights
from .device import Device
from .payload import BOARD, BOOT

_NEW_BOOT_SECONDS = 180  # an emulated board takes up to a minute

# This runs on the board, where `text` is the board file and `booted` holds the globals that boot.py left. It has a
# namespace of its own, since a light may have any name. It imports nothing, since the package may be what is broken.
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


def show_outcome(device: Device, boot: bytes, strict: bool) -> None:
    """`boot` is the board's boot.py. With `strict`, it is an error if a light of its board file did not come up."""
    expects_status = starts_the_lights(boot)
    if not (expects_status or strict):
        return
    board_file = device.read(BOARD) if strict else b""  # reading it later would overwrite some of boot.py's globals
    print("Restarting the board.", flush=True)
    boot_output = device.restart(_NEW_BOOT_SECONDS)
    has_status = device.value("print('status' in globals())", "inspect the board")
    faults = _faults(device, board_file) if strict else []
    print(device.run("status()", "show status()") if has_status else boot_output, flush=True)
    if not has_status and (expects_status or faults):
        remedy = (
            "Look for the cause in what it printed." if expects_status and boot_output else f"It needs {START_LINES}."
        )
        faults.insert(0, f"the files are in place, but {BOOT} did not start the lights. {remedy}")
    if faults:
        raise ToolError("\n".join(faults))


def _faults(device: Device, board_file: bytes) -> list[str]:
    text = decode(board_file).encode("ascii", "replace").decode()
    code = f"exec({_FIND_MISSING!r}, {{'text': {text!r}, 'booted': globals()}})"
    missing = device.value(code, "find out which lights came up")
    if missing is None:
        return [f"the board's {BOARD} cannot be read or names no light, so none came up."]
    return [f"these lights did not come up: {', '.join(missing)}"] if missing else []
