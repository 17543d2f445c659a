"""`flash` drives no pin that the user did not ask for: the fallback to the Pico's board file, and `--library`."""

import pytest
from flash_cases import NEW, OLD, OUR_BOOT, STOCK_ESP32_BOOT, installed, write

from onsemi_led_tools.flash.payload import BOARD, BOOT, MAIN, RECORD, payload

PICO = "Board: pico, since there is no led_board.py. It drives pins 2, 3, 4, 5, 8 and 9 at every reset."
NONE = "Board: none. There is no led_board.py, so neither a board file nor our boot.py is installed."
OWN_LIGHT = "from onsemi_led import NCP5008\nlcd = NCP5008(20, 21)\nlcd.on()\n"
START = "from onsemi_repl import start\nstart(globals())\n"
PACKAGES = {path: data for path, data in NEW.items() if path.startswith("/lib/")}
DRIVERS = {path: data for path, data in NEW.items() if path.startswith("/lib/onsemi_led/")}

WANTED = {
    "a light": {"main.py": "rgb.pulse()"},
    "the bus": {"main.py": "from onsemi_led import NCP5623B\nmine = NCP5623B(i2c)"},
    "in a function": {"main.py": "def other(panel):\n lcd = 1\ndef main():\n return lambda: lcd.on()"},
    "as an attribute's value": {"main.py": "class App:\n def __init__(self):\n  self.rgb = rgb"},
    "after their boot.py": {"boot.py": START, "main.py": "duo.off()"},
    "in their boot.py": {"boot.py": START + "duo.off()"},
    "from boot": {"main.py": "from boot import rgb\nrgb.on()"},
    "from boot, in a module": {"main.py": "import app", "lib/app.py": "import boot\nboot.panel.on()"},
    "beside stock names": {"main.py": "from utime import *\nfrom onsemi_led.effects import *\nrgb.on()"},
    "beside their own names": {"main.py": "from a import *\nrgb.on()", "a.py": "from a import *\nSTEP = 1"},
    "with a type hint": {"main.py": "rgb: 'NCP5623B'\nrgb.on()"},
    "declared for an editor": {"main.py": "TYPE_CHECKING = False\nif TYPE_CHECKING:\n rgb = NCP5623B()\nrgb.on()"},
    "with tabs and spaces": {"main.py": "if 1:\n\tpass\n        rgb.on()"},
}
NOT_WANTED = {
    "its own light": {"main.py": OWN_LIGHT},
    "no light": {"main.py": "print('rgb')  # lcd.on()\nsettings.panel = dict(duo=1)"},
    "only a boot.py": {"boot.py": OWN_LIGHT},
    "built in boot.py": {"boot.py": OWN_LIGHT, "main.py": "lcd.off()"},
    "built in a function": {"main.py": "def build():\n global rgb\n rgb = 1\nbuild()\nprint(rgb)"},
    "an argument": {"main.py": "def show(rgb):\n return lambda: rgb.on()"},
    "with a type hint and a value": {"main.py": "rgb: int = 1\nprint(rgb)"},
    "hidden from an editor": {"main.py": "TYPE_CHECKING = False\nif not TYPE_CHECKING:\n rgb = 1\nprint(rgb)"},
    "imported": {"main.py": "from hw import lcd, light as rgb\nprint(lcd, rgb)", "hw.py": OWN_LIGHT},
    "imported with *": {"main.py": "from hw import *\nlcd.on()", "hw/__init__.py": OWN_LIGHT},
    "with * twice": {"main.py": "from a import *\nlcd.on()", "a.py": "from b import *", "b.py": OWN_LIGHT},
    "with * from a compiled module": {"main.py": "from hw import *\nlcd.on()", "hw.mpy": "M"},
    "with * from an unknown module": {"main.py": "from hw import *\nlcd.on()"},
    "from their boot.py": {"boot.py": OWN_LIGHT, "main.py": "import app", "app.py": "from boot import lcd"},
    "through builtins": {"main.py": "import hw\nlcd.on()", "hw.py": "import builtins\nbuiltins.lcd = 1"},
    "through exec": {"main.py": "exec(open('pins.txt').read())\nlcd.on()"},
    "through globals": {"main.py": "import hw\nhw.start(globals())\nlcd.on()", "hw.py": ""},
    "a compiled program": {"main.py": "import app", "app.mpy": "M"},
}


@pytest.mark.parametrize("is_named", [True, False], ids=["named", "on the board"])
@pytest.mark.parametrize("case", WANTED | NOT_WANTED)
def test_the_picos_file_goes_only_with_a_program_that_needs_it(board, command, case, is_named):
    texts = (WANTED | NOT_WANTED)[case]
    theirs = {"/" + name: text.encode() for name, text in texts.items()}
    write(texts) if is_named else board.put(theirs)
    result = command(*["."] * is_named)
    assert (result.stdout.splitlines()[0], result.faults) == (PICO if case in WANTED else NONE, [])
    if case in WANTED:
        assert b"NCS29001" in board.files()[BOARD] and board.files()[BOOT] == theirs.get(BOOT, OUR_BOOT)
    else:
        assert board.files() == installed(PACKAGES) | theirs and "start the lights" not in result.stderr


@pytest.mark.parametrize("there", [{}, {BOOT: STOCK_ESP32_BOOT}, installed({BOOT: OLD[BOOT]}), {"/data.json": b"1"}])
def test_it_goes_onto_a_board_with_no_program_at_all(board, command, there):
    board.put(there)
    for _ in range(2):
        assert command().stdout.splitlines()[0] == PICO and board.files()[BOOT] == OUR_BOOT


@pytest.mark.parametrize(("text", "line"), [(OWN_LIGHT, NONE), ("lcd.on()", PICO)])
def test_a_named_script_of_another_name_is_a_program_too(command, text, line):
    write({"lamp.py": text})
    assert command("lamp.py").stdout.splitlines()[0] == line


def test_so_is_a_frozen_one(board, command):
    board.firmware_modules.append("main")
    assert command().stdout.splitlines()[0] == NONE


def test_an_esp32_with_its_own_light_takes_the_drivers_and_keeps_its_boot_py(board, command):
    board.implementation._machine = "Generic ESP32 module with ESP32"
    board.put({BOOT: STOCK_ESP32_BOOT})
    assert "is for an rp2040" in command().faults[0] and not board.changes
    write({"main.py": OWN_LIGHT})
    assert not command("main.py").faults
    assert board.files() == installed(PACKAGES) | {BOOT: STOCK_ESP32_BOOT, MAIN: OWN_LIGHT.encode()}


def test_a_board_that_was_taken_over_before_is_told_of_and_stays_free_once_freed(board, command):
    command()
    write({"main.py": OWN_LIGHT})
    printed = command("main.py").stdout
    assert "pins 2, 3, 4, 5, 8 and 9" in printed and "`mpremote connect fake rm :/led_board.py`" in printed
    for name in ("boot.py", "led_board.py"):
        (board.root / name).unlink()
        assert not command("main.py").faults and BOOT not in board.files()
    assert BOARD not in board.files()


def test_a_compiled_board_file_among_their_files_is_not_hidden(board, command):
    write({"main.py": "rgb.on()", "led_board.mpy": "LIGHTS = {'rgb': {}}"})
    assert command(".").stdout.startswith("Board: the /led_board.mpy among your files\n")
    assert BOARD not in board.files() and board.files()[BOOT] == OUR_BOOT


# --library


def test_the_library_is_onsemi_led_alone(real_files):
    assert payload(None) == {path: data for path, data in real_files.items() if path.startswith("/lib/onsemi_led/")}


def test_library_installs_the_drivers_and_the_named_files_on_any_microcontroller(board, command):
    board.implementation._machine = "Generic ESP32 module with ESP32"
    write({"main.py": "rgb.on()", "boot.py": "import network", "led_board.py": "not even checked"})
    result = command("--library", ".")
    assert board.files() == installed(DRIVERS) | {MAIN: b"rgb.on()", BOOT: b"import network"}
    assert not result.stderr and not result.faults


def test_library_leaves_the_rest_of_an_earlier_flash_alone_and_a_later_flash_still_knows_it(board, command, flash):
    old = OLD | {"/lib/onsemi_repl/gone.mpy": b"M\x06"}
    from_mip = {"/lib/onsemi_repl/__init__.py": b"from mip"}
    board.put(installed(old) | from_mip)
    assert "/lib/onsemi_repl may no longer work" in command("--library").stderr
    rest = {path: data for path, data in old.items() if not path.startswith("/lib/onsemi_led/")}
    assert board.files() == installed(DRIVERS | rest) | from_mip
    assert not command("--library").stderr
    assert not flash().err and board.files() == installed(NEW)


def test_library_says_that_their_boot_py_needs_the_commands(board, command):
    write({"boot.py": START, "main.py": ""})
    assert "boot.py imports onsemi_repl, which is not on the board. Leave out" in command("--library", ".").stderr


@pytest.mark.parametrize("board_file", [("--board", "pico"), ("led_board.py",)])
def test_library_refuses_a_board_file(board, command, board_file):
    write({"led_board.py": ""})
    assert "--library installs no board file" in command("--library", *board_file).faults[0]
    assert RECORD not in board.files()
