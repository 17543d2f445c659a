"""`flash --strict` fails unless each light of the board's own board file comes up."""

import pytest
from flash_cases import NEW, OUR_BOOT
from typer.testing import CliRunner

from onsemi_led_tools.cli import app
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
def test_only_strict_fails_for_a_missing_light_and_main_py_still_starts(board, monkeypatch, options):
    monkeypatch.setattr("onsemi_led_tools.flash.install.payload", lambda _: dict(FILES))
    board.put({"/main.py": b"forever()"})
    command = ["flash", "--port", "fake", *options]
    assert CliRunner().invoke(app, [*command, "--strict"]).exit_code == 0
    board.absent_lights = {"rgb", "duo"}
    assert CliRunner().invoke(app, command).exit_code == 0
    result = CliRunner().invoke(app, [*command, "--strict"])
    assert (result.exit_code, str(result.exception)) == (1, "these lights did not come up: duo, rgb")
    assert "rgb      <off>" in result.stdout and board.running == "/main.py"


@pytest.mark.parametrize(
    "kept",
    [
        b"LIGHTS = {'left': {}, 'right': {}}",
        b"\xef\xbb\xbfLIGHTS = {'left': {}, 'right': {}}\r\n",
        b"print('my board')\nLIGHTS = {side: {} for side in ('left', 'right')}",
    ],
)
def test_a_board_file_that_the_board_keeps_is_the_one_that_counts(board, faults, kept):
    board.put({BOARD: kept})
    assert not faults()
    board.absent_lights = {"left", "rgb"}
    assert faults() == ["these lights did not come up: left"]


@pytest.mark.parametrize("kept", [b"", b"LIGHTS = {", b"LIGHTS = ['rgb']", b"LIGHTS = {}", b"1 / 0", b"\xff\0\x04"])
def test_a_board_file_that_cannot_be_read_fails(board, faults, kept):
    board.put({BOARD: kept})
    (fault,) = faults()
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
