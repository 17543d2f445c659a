"""`flash` with the user's own files and board file."""

import pytest
from flash_cases import NEW, OLD, OUR_BOOT, installed, refusal, write

from onsemi_led_tools.flash.payload import BOARD, BOOT

OWN = {"/config.json": b"{}", "/www/it's here.html": b"<p>", "/main.py": b"forever()\n"}
MINE = 'MCU = "rp2040"\nLIGHTS = {"%s": {"chip": "NCP5008", "cs": 10, "clk": 11}}\n'


def test_only_what_differs_is_written(board, flash):
    board.put({"/config.json": b"{}", "/main.py": b"old", "/log.txt": b"theirs"})
    assert "7 written, 1 unchanged" in flash(own=OWN).out
    assert board.files() == installed(NEW) | OWN | {"/log.txt": b"theirs"} and board.running == "/main.py"
    board.changes.clear()
    flash(own=OWN)
    flash()
    assert not board.changes


def test_their_own_boot_replaces_ours_and_outlasts_the_next_flash(board, flash):
    own = {BOOT: b"x = 1\n" + OUR_BOOT}
    board.put(installed(OLD) | {"/main.py": b""})
    for printed in flash(own=own), flash():
        assert not printed.err and "rgb      <off>" in printed.out
        assert board.files()[BOOT] == own[BOOT]


def test_their_file_may_not_take_a_drivers_place(board, flash):
    assert "where the drivers go" in refusal(flash, own={"/lib/onsemi_led/light.py": b""})
    assert not board.changes


@pytest.mark.parametrize(
    ("paths", "words"),
    [
        (["/main.py/notes.txt"], "folder main.py"),
        (["/boot.py/a/b.py"], "folder boot.py"),
        (["/led_board.py/a.py"], "folder led_board.py"),
        (["/www", "/www/index.html"], "folder www"),
        (["/lib"], "file lib"),
        (["/lib/onsemi_led"], "file lib/onsemi_led"),
    ],
)
def test_a_folder_and_a_file_may_not_share_a_name(board, flash, paths, words):
    assert f"your {words} has the name of" in refusal(flash, own=dict.fromkeys(paths, b""))
    assert not board.changes


def test_a_folder_named_main_py_on_the_board_is_no_program(board, flash):
    board.put({"/main.py/notes.txt": b""})
    assert "no main.py, which is the program" in flash(own={"/lamp.py": b""}).err


@pytest.mark.parametrize("options", [(), ("--board", "pico"), ("--library",)])
def test_the_command_looks_for_what_is_missing_beside_main(command, options):
    write({"lamp/main.py": "import helper", "lamp/helper.py": ""})
    assert "main.py imports helper.py" in command("lamp/main.py", *options).stderr


def test_the_board_file_is_the_named_one_or_the_projects_or_else_stays(board, command):
    write({"mine.py": MINE % "named"})
    assert command("--board", "mine.py").stdout.startswith("Board: mine.py\n")
    before = board.files()
    assert command().stdout.startswith("Board: the /led_board.py that the board has\n")
    assert board.files() == before and before[BOARD] == (MINE % "named").encode()

    write({"led_board.py": MINE % "own"})
    assert command().stdout.startswith("Board: led_board.py\n") and board.files()[BOARD] == (MINE % "own").encode()
