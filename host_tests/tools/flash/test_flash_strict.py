"""`flash --strict` fails unless each light comes up as the project's board file has it, and no module is missing."""

import pytest
from flash_cases import NEW, OUR_BOOT, write

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash.payload import BOARD, BOOT

FILES = NEW | {BOARD: "LIGHTS = {'rgb': {}, 'duo': {}, 'lcd': {}}  # 48 kΩ, \\ \"\n".encode()}
ALL_MISSING = "these lights did not come up: duo, lcd, rgb"


@pytest.fixture
def faults(board, flash):
    """The lines of the error, if there is one."""

    def run(files=FILES):
        try:
            flash(files, strict=True)
        except ToolError as error:
            return str(error).splitlines()
        return []

    return run


@pytest.mark.parametrize("options", [(), ("--board", "pico")])
def test_only_strict_fails_for_a_missing_light_and_main_py_still_starts(board, command, options):
    board.put({"/main.py": b"forever()\nrgb.on()"})
    assert command(*options, "--strict").exit_code == 0
    board.absent_lights = {"rgb", "duo"}
    assert command(*options).exit_code == 0
    result = command(*options, "--strict")
    assert (result.exit_code, result.faults) == (1, ["these lights did not come up: duo, rgb"])
    assert "rgb      <off>" in result.stdout and board.running == "/main.py"


LIMITED = 'MCU = "rp2040"\nI2C = {"sda": 4, "scl": 5}\nLIGHTS = {"rgb": {"chip": "NCP5623B", "max_ma": %d}}\n'


@pytest.mark.parametrize("is_edit", [False, True], ids=["copied by hand", "edited on the board"])
def test_a_board_that_keeps_other_limits_fails(board, command, is_edit):
    write({"led_board.py": LIMITED % 5})
    if is_edit:
        assert not command("--strict").faults
    board.put({BOARD: (LIMITED % 25).encode()})
    assert not command().faults
    assert command("--strict").faults == ["the board runs a /led_board.py of its own, and not led_board.py."]
    assert board.files()[BOARD] == (LIMITED % 25).encode()
    board.put({BOARD: (LIMITED % 5).replace("\n", "\r\n").encode()})
    assert not command("--strict").faults


def test_so_does_one_whose_source_hides_the_projects_compiled_file(board, command):
    write({"main.py": "", "led_board.mpy": LIMITED % 5})
    assert not command("--strict", ".").faults
    board.put({BOARD: (LIMITED % 25).encode()})
    assert command("--strict", ".").faults == ["the board runs a /led_board.py of its own, and not led_board.mpy."]


def test_so_does_a_boot_py_that_builds_lights_of_those_names_itself(board, faults):
    board.put({BOOT: b"rgb = duo = lcd = type('NCP5008', (), {'__module__': 'onsemi_led.lights'})()\nstatus = 0"})
    (fault,) = faults()
    assert "did not start the lights" in fault


@pytest.mark.parametrize("options", [("--board", "pico"), ("--library",)])
def test_a_module_that_the_board_lacks_fails(board, command, options):
    write({"main.py": "import zones, net", "zones.py": "", "lib/net/__init__.py": ""})
    assert not command(*options, "main.py").faults
    (fault,) = command(*options, "--strict", "main.py").faults
    assert fault == "the program imports modules that the board lacks: lib/net, zones.py"
    assert not command(*options, "--strict", ".").faults


def test_so_does_a_board_that_gets_no_board_file(command):
    write({"main.py": "print(1)"})
    (fault,) = command("--strict", "main.py").faults
    assert "no board file" in fault and "--library" in fault


@pytest.mark.parametrize(
    ("path", "text"),
    [
        (BOARD, b"\xef\xbb\xbfLIGHTS = {'left': {}, 'right': {}}\r\n"),
        (BOARD, b"print('my board')\nLIGHTS = {side: {} for side in ('left', 'right')}"),
        *((path, b"LIGHTS = {'left': {}, 'right': {}}") for path in ("/lib/led_board.py", "/led_board.mpy", "frozen")),
    ],
)
def test_the_boards_own_file_counts_when_the_project_has_none(board, command, path, text):
    if path == "frozen":
        board.frozen_board_file = text
        board.firmware_modules.append("led_board")
    else:
        board.put({path: text})
    assert not command("--strict").faults and (BOARD in board.files()) == (path == BOARD)
    board.absent_lights = {"left", "rgb"}
    assert command("--strict").faults == ["these lights did not come up: left"]


@pytest.mark.parametrize("kept", [b"", b"LIGHTS = {", b"LIGHTS = ['rgb']", b"LIGHTS = {}", b"1 / 0", b"\xff\0\x04"])
def test_a_board_file_that_cannot_be_read_fails(board, command, kept):
    board.put({BOARD: kept})
    (fault,) = command("--strict").faults
    assert "/led_board.py cannot be read" in fault


@pytest.mark.parametrize("boot", [b"", b"forever()", b"import wifi\n" + OUR_BOOT, b"rgb = duo = lcd = 1"])
def test_a_boot_py_that_does_not_start_the_lights_fails(board, faults, boot):
    board.put({BOOT: boot})
    cause, names = faults()
    assert "did not start the lights" in cause and names == ALL_MISSING


def test_a_package_that_does_not_come_up_fails_though_boot_py_ends_well(board, faults, capsys):
    board.put({BOOT: b"try:\n import onsemi_repl.gone\nexcept Exception:\n print('half a package')"})
    cause, names = faults()
    assert "in what it printed" in cause and names == ALL_MISSING
    assert "half a package" in capsys.readouterr().out


def test_a_subclass_of_a_light_counts_and_another_object_does_not(board, faults):
    board.put({BOOT: OUR_BOOT + b"rgb = type('Mine', (type(rgb),), {'__module__': 'mine'})()\nlcd = object()"})
    assert faults() == ["these lights did not come up: lcd"]


@pytest.mark.parametrize(
    "boot",
    [
        b"rgb = None\n" + OUR_BOOT + b"print('ready')",
        OUR_BOOT + b"forever()",
        b"__import__('onsemi' '_repl').start(globals())",
    ],
    ids=["with lines of its own", "endless", "by way of other code"],
)
def test_their_own_boot_py_is_judged_by_the_lights(board, faults, boot):
    board.put({BOOT: boot})
    assert not faults()
    board.absent_lights = {"rgb"}
    assert faults() == ["these lights did not come up: rgb"]


def test_a_light_may_have_a_name_that_the_check_uses_itself(faults):
    names = "board lights missing text name size write digest os i is_ours object str sorted repr isinstance".split()
    assert not faults(NEW | {BOARD: f"LIGHTS = {dict.fromkeys(names, {})}".encode()})
