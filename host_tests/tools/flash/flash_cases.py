"""Small stand-ins for two versions of our files and for a user's, which the flash tests share."""

from pathlib import Path

import pytest

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.files import FIRMWARE
from onsemi_led_tools.flash.payload import BOARD, BOOT, RECORD, format_record, record_of

OUR_BOOT = (FIRMWARE / "boot.py").read_bytes()
OLD = {
    "/lib/onsemi_led/light.mpy": b"M\x06 old light",
    "/lib/onsemi_led/effects/gone.mpy": b"M\x06 gone",
    "/lib/onsemi_repl/__init__.mpy": b"M\x06 same",
    BOARD: b"# old board\n",
    BOOT: b"# old\n" + OUR_BOOT,
}
NEW = {
    "/lib/onsemi_led/light.mpy": b"M\x06" + bytes(range(256)) * 7,
    "/lib/onsemi_led/core/it's.mpy": b"M\x06 new",
    "/lib/onsemi_repl/__init__.mpy": b"M\x06 same",
    BOARD: "# 48 kΩ, \\ ''' \x04\n".encode(),
    BOOT: OUR_BOOT,
}
THEIRS = {"/main.py": b"forever()\n", "/lib/other.py": b"1", "/lib/onsemi_led/mine.py": b"2"}
STOCK_ESP32_BOOT = (
    b"# This file is executed on every boot (including wake-boot from deepsleep)\n"
    b"#import esp\n#esp.osdebug(None)\n#import webrepl\n#webrepl.start()\n"
)


def installed(files):
    return files | {RECORD: format_record(record_of(files))}


def write(texts):
    """Into the current folder."""
    for name, text in texts.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text.encode())


def refusal(flash, kind=ToolError, **options):
    with pytest.raises(ToolError) as caught:
        flash(**options)
    assert type(caught.value) is kind
    assert "\n" not in str(caught.value)
    return str(caught.value)
