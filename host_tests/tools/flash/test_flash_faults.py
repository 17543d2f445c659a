"""A flash that is cut off, or that cannot write."""

import shlex
import shutil

import pytest
from fake_board import no_space
from flash_cases import NEW, OLD, THEIRS, installed, refusal

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash.payload import BOARD, BOOT, PARTIAL, RECORD
from onsemi_led_tools.flash.port import SILENCE_SECONDS


@pytest.mark.parametrize(
    ("before", "cut", "after"),
    [({}, "reconnect", NEW), (installed(OLD), "power_up", OLD | {BOARD: b"# a third\n"})],
    ids=["cable pulled in a first flash", "power lost in an update, then another version"],
)
def test_a_cut_at_any_step_is_mended_by_the_next_run(board, flash, before, cut, after):
    before = before | THEIRS | {"/lib/onsemi_led/light.py": b"from mip"}

    def start():
        shutil.rmtree(board.root)
        board.put(before)
        board.power_up()
        board.steps = 0

    start()
    flash()
    steps = range(1, board.steps)  # the last one only sets the board going again
    assert len(steps) > 80
    for step in steps:
        start()
        board.cut_at = step
        assert "lost contact" in refusal(flash)
        for path, data in board.files().items():
            assert path in (RECORD, PARTIAL) or data in (before.get(path), NEW.get(path)), (step, path)
        getattr(board, cut)()
        assert not flash(after).err, step
        assert board.files() == installed(after) | THEIRS, step
        assert all(any(path.iterdir()) for path in board.root.rglob("*") if path.is_dir()), step
        assert board.running == "/main.py"


@pytest.mark.parametrize("step", [2, 3, 4, 5, 6, 7, 40])
def test_a_board_that_goes_quiet_ends_the_run(board, flash, step):
    board.cut_at, board.goes_quiet = step, True
    assert "lost contact" in refusal(flash)
    assert board.now < 3 * SILENCE_SECONDS


@pytest.mark.parametrize("main", [b"forever()\n", b""], ids=["main.py runs on", "main.py ends"])
@pytest.mark.parametrize("fault", ["cut_at", "reset_at"], ids=["the port goes", "the port stays"])
def test_a_reset_at_any_step_names_the_watchdog(board, flash, main, fault):
    def start():
        shutil.rmtree(board.root)
        board.put(installed(OLD) | {"/main.py": main})
        board.power_up()
        board.steps = 0

    start()
    flash()
    for step in range(2, board.steps, 3):
        start()
        setattr(board, fault, step)
        assert "watchdog" in refusal(flash), step


def test_a_reset_during_boot_py_is_not_taken_for_an_endless_boot_py(board, flash):
    board.put({BOOT: b"forever()\n"})
    board.reset_at = 3  # the first Ctrl-C after the soft reset
    assert "watchdog" in refusal(flash)


@pytest.mark.parametrize(("port", "words"), [("a0", ["connect", "a0"]), ("my $port;", ["connect", "my $port;"])])
def test_the_way_past_a_watchdog_names_the_users_port(board, flash, port, words):
    board.cut_at = 5
    with pytest.raises(ToolError) as caught:
        flash(port=port)
    commands = [shlex.split(line) for line in caught.value.advice.splitlines() if "mpremote" in line]
    assert [command[1:3] for command in commands] == [words, words]


@pytest.mark.parametrize(("fault", "words"), [(no_space, "filesystem is full"), (bytes.upper, "arrived damaged")])
def test_a_failed_write_leaves_the_old_files_running(board, flash, fault, words):
    board.put(installed(OLD) | THEIRS)
    board.write_filter = fault
    assert words in refusal(flash)
    assert board.files().items() >= (installed(OLD) | THEIRS).items()
    assert board.running == "/main.py"


def test_a_folder_in_the_way_is_refused_before_any_change(board, flash):
    board.put({"/boot.py/theirs": b""})
    assert "cannot read the board's files" in refusal(flash)
    assert not board.changes
