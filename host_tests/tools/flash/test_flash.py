"""What `flash` puts on a board, and what it leaves alone."""

import pytest
from flash_cases import NEW, OLD, OUR_BOOT, STOCK_ESP32_BOOT, THEIRS, installed, refusal

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.files import FIRMWARE, LIB, sources
from onsemi_led_tools.flash.payload import BOARD, BOOT, RECORD, digest, format_record, payload


def test_every_module_is_plain_bytecode_without_a_host_path(real_files):
    for name in sources(LIB) | sources(FIRMWARE / "onsemi_repl"):
        code = real_files["/lib/" + name.replace(".py", ".mpy")]
        assert code[:3] == b"M\x06\x00"
        assert name.removesuffix(".py").removesuffix("/__init__").replace("/", ".").encode() in code
        assert b"/" + name.split("/")[0].encode() not in code
    assert [path for path in real_files if not path.endswith(".mpy")] == [BOARD, BOOT]
    assert list(real_files)[-1] == BOOT


def test_a_board_file_arrives_as_utf8_with_its_comments(tmp_path):
    text = "# 48 kΩ\n" + checked_board("pico").text
    (tmp_path / "mine.py").write_text(text, encoding="utf-16", newline="\r\n")
    assert payload(checked_board(str(tmp_path / "mine.py")))[BOARD] == text.encode()


def test_a_first_flash_shows_progress_and_status(board, flash, real_files):
    printed = flash(real_files)
    assert board.files() == installed(real_files)
    assert f"[{len(real_files)}/{len(real_files)}] /boot.py\n" in printed.out
    assert printed.out.endswith("rgb      <off>\n")
    assert not printed.err
    assert not board.is_open


def test_a_second_flash_changes_nothing(board, flash):
    flash()
    board.changes.clear()
    assert "0 written, 5 unchanged, 0 removed" in flash().out
    assert not board.changes


def test_an_update_replaces_ours_removes_the_stale_and_leaves_theirs(board, flash):
    board.put(installed(OLD) | THEIRS | {"/lib/onsemi_led/light.py": b"from mip"})
    board.power_up()
    printed = flash()
    assert board.files() == installed(NEW) | THEIRS
    assert "4 written, 1 unchanged, 2 removed" in printed.out
    assert not printed.err
    assert not (board.root / "lib/onsemi_led/effects").exists()
    assert board.running == "/main.py"


def test_a_damaged_module_is_mended(board, flash):
    board.put(installed(NEW) | {"/lib/onsemi_led/light.mpy": b"M"})
    flash()
    assert board.files() == installed(NEW)


def test_a_retired_name_that_now_holds_their_file_stays(board, flash):
    theirs = {"/lib/onsemi_led/effects/gone.mpy": b"theirs"}
    board.put(installed(OLD) | theirs)
    flash()
    assert board.files() == installed(NEW) | theirs


def test_a_wrong_record_removes_nothing_outside_our_folders(board, flash):
    listed = {("/main.py", digest(THEIRS["/main.py"])), ("/lib/onsemi_led/../other.py", digest(b"1"))}
    board.put(THEIRS | {RECORD: b"\xff junk\n" + format_record(listed)})
    flash()
    assert board.files() == installed(NEW) | THEIRS


# boot.py and the board file


@pytest.mark.parametrize(
    "boot", [b"import wifi\n", b"", b"forever()\n", STOCK_ESP32_BOOT + b"# mine\n", b"# import onsemi_repl\n"]
)
def test_their_boot_is_kept_with_the_lines_to_add(board, flash, boot):
    board.put({BOOT: boot})
    board.power_up()
    for _ in range(2):
        assert "`from onsemi_repl import start` and `start(globals())`" in flash().err
        assert board.files()[BOOT] == boot
    assert board.now < 15


def test_our_boot_is_kept_once_edited_and_still_gives_status(board, flash):
    board.put(installed(OLD) | {BOOT: OUR_BOOT + b"x = 1\n"})
    printed = flash()
    assert not printed.err
    assert "rgb      <off>" in printed.out
    assert board.files()[BOOT].endswith(b"x = 1\n")


@pytest.mark.parametrize("status", [b"status = 0\n", b"def status():\n print('theirs')\n"])
def test_a_status_of_the_programs_own_is_not_called(board, flash, status):
    board.put({BOOT: status + OUR_BOOT})
    assert flash().out.endswith("Restarting the board.\nrgb      <off>\n")


def test_the_stock_esp32_boot_is_replaced(board, flash):
    board.put({BOOT: STOCK_ESP32_BOOT})
    assert not flash().err
    assert board.files() == installed(NEW)


def test_an_edited_board_file_is_kept_until_the_edit_is_undone(board, flash):
    board.put(installed(OLD) | {BOARD: b"# edited\n"})
    for _ in range(2):
        assert "mpremote connect fake rm :/led_board.py" in flash().err
        assert board.files()[BOARD] == b"# edited\n"
    board.put({BOARD: OLD[BOARD]})
    assert not flash().err
    assert board.files() == installed(NEW)


def test_a_board_file_copied_by_hand_is_kept(board, flash):
    board.put({BOARD: b"# by hand\n"})
    assert "kept /led_board.py" in flash().err
    assert board.files()[BOARD] == b"# by hand\n"


def test_the_same_board_file_in_another_encoding_is_no_edit(board, flash):
    board.put({BOARD: NEW[BOARD].decode().replace("\n", "\r\n").encode("utf-16")})
    assert not flash().err
    assert board.files() == installed(NEW)


def test_a_boot_that_fails_is_shown(board, flash, capsys):
    board.put({BOOT: b"import wifi\n" + OUR_BOOT})
    assert "did not start the lights" in refusal(flash)
    assert "ImportError: no module named 'wifi'" in capsys.readouterr().out


@pytest.mark.parametrize("boot", [{}, {BOOT: b"import wifi\n"}], ids=["our boot", "their boot"])
def test_a_frozen_copy_that_hides_ours_is_reported(board, flash, boot):
    board.firmware_modules += ["onsemi_led/__init__", "onsemi_led/light", "onsemi_repl/__init__"]
    board.put(boot)
    printed = flash().err
    assert all(f"another copy of {name}, frozen" in printed for name in ("onsemi_led", "onsemi_repl"))
    assert ("does not start the lights" in printed) == bool(boot)


@pytest.mark.parametrize(("copy", "place"), [("/onsemi_led/light.py", "/onsemi_led"), ("/onsemi_repl.mpy",) * 2])
def test_so_is_a_copy_in_the_root_with_the_command_that_removes_it(board, flash, copy, place):
    board.put({copy: b""})
    assert f"at {place}. It hides ours in /lib. To remove it, run `mpremote connect fake rm -r :{place}`" in flash().err
    assert copy in board.files()
    assert "Leave it out of your files" in flash(own={copy: b"", "/main.py": b""}).err


def test_so_is_a_frozen_program_that_hides_the_named_one(board, flash):
    board.firmware_modules.append("main")
    assert not flash(own={"/config.json": b"{}"}).err
    assert "frozen main.py, which runs instead of /main.py" in flash(own={"/main.py": b""}).err
