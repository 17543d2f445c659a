"""`onsemi-led flash`, through the real mpremote, against a fake board. rp2040/test_install.py has a real one."""

import errno
import os
import shutil
import socket
from types import SimpleNamespace

import pytest
import serial
from fake_board import FakeBoard, no_space
from mpremote import transport_serial
from serial.tools import list_ports

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.files import FIRMWARE, LIB, sources
from onsemi_led_tools.flash import device, install
from onsemi_led_tools.flash.payload import BOARD, BOOT, PARTIAL, RECORD, digest, format_record, payload, record_of
from onsemi_led_tools.flash.port import SILENCE_SECONDS, resolve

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


@pytest.fixture(autouse=True)
def usb_ports(monkeypatch):
    """No test here may see the machine's own ports."""
    ports = []
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    return ports


@pytest.fixture
def board(tmp_path, monkeypatch):
    board = FakeBoard(tmp_path)
    monkeypatch.setattr(serial, "serial_for_url", lambda *_, **__: board)
    monkeypatch.setattr(device, "time", board)
    monkeypatch.setattr(transport_serial, "time", board)
    return board


@pytest.fixture
def flash(monkeypatch, capsys):
    boards = {}

    def run(files=NEW, name="pico", port="fake"):
        capsys.readouterr()
        monkeypatch.setattr(install, "payload", lambda _: files)
        boards[name] = boards.get(name) or checked_board(name)
        install.flash_board(boards[name], port)
        return capsys.readouterr()

    return run


def refusal(flash, **options):
    with pytest.raises(ToolError) as caught:
        flash(**options)
    assert "\n" not in str(caught.value)
    return str(caught.value)


# What goes on the board


@pytest.fixture(scope="module")
def real_files():
    return payload(checked_board("pico"))


def test_every_module_is_plain_bytecode_without_a_host_path(real_files):
    for name in sources(LIB) | sources(FIRMWARE / "onsemi_repl"):
        code = real_files["/lib/" + name.replace(".py", ".mpy")]
        assert code[:3] == b"M\x06\x00"
        assert name.encode() in code
        assert b"/" + name.encode() not in code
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


@pytest.mark.parametrize("boot", [b"import wifi\n", b"", b"forever()\n", STOCK_ESP32_BOOT + b"# mine\n"])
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
    assert "kept your /boot.py" in printed.err
    assert "rgb      <off>" in printed.out
    assert board.files()[BOOT].endswith(b"x = 1\n")


def test_the_stock_esp32_boot_is_replaced(board, flash):
    board.put({BOOT: STOCK_ESP32_BOOT})
    assert not flash().err
    assert board.files() == installed(NEW)


def test_an_edited_board_file_is_kept_until_the_edit_is_undone(board, flash):
    board.put(installed(OLD) | {BOARD: b"# edited\n"})
    for _ in range(2):
        assert "mpremote rm :/led_board.py" in flash().err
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


def test_a_copy_that_hides_ours_is_reported(board, flash):
    board.library = ""
    assert "another copy of onsemi_repl" in flash().err


# Cuts and faults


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


# Boards that do not fit


@pytest.mark.parametrize(
    ("name", "differences", "words"),
    [
        ("pico", {"_machine": "Raspberry Pi Pico2 with RP2350"}, "Pico2 with RP2350"),
        ("pico", {"_machine": "Generic ESP32 module with ESP32"}, "is for an rp2040"),
        ("esp32", {"_machine": "Generic ESP32S3 module with ESP32S3"}, "is for an esp32,"),
        ("esp32", {"_machine": "LOLIN_S2_MINI with ESP32-S2FN4R2"}, "is for an esp32,"),
        ("esp32s3", {"_machine": "ESP32C3 module with ESP32C3"}, "is for an esp32s3"),
        ("esp32c3", {"_machine": "ESP32C6 module with ESP32C6"}, "is for an esp32c3"),
        ("pico", {"version": (1, 24, 1, "")}, "1.24.1. Install 1.25 or later"),
        ("pico", {"version": (1, 9, 4)}, "1.9.4. Install 1.25 or later"),
        ("pico", {"name": "circuitpython", "version": (9, 2, 0)}, "runs circuitpython"),
        ("pico", {"_mpy": 7}, ".mpy version 7"),
        ("pico", {"_mpy": 0}, "no .mpy files"),
    ],
)
def test_a_misfit_is_refused_unchanged_and_left_running(board, flash, name, differences, words):
    vars(board.implementation).update(differences)
    board.put(THEIRS)
    assert words in refusal(flash, name=name)
    assert not board.changes
    assert board.running == "/main.py"


@pytest.mark.parametrize(
    ("name", "machine"),
    [
        ("pico", "Raspberry Pi Pico W with RP2040"),
        ("esp32", "Generic ESP32 module with SPIRAM with ESP32"),
        ("esp32", "TinyPICO with ESP32-PICO-D4"),
        ("esp32s3", "Generic ESP32S3 module with Octal-SPIRAM with ESP32S3"),
        ("esp32s3", "TinyS3 with ESP32-S3-FN8"),
        ("esp32c3", "LOLIN_C3_MINI with ESP32-C3FH4"),
    ],
)
def test_each_spelling_of_an_mcu_fits(board, flash, name, machine):
    board.implementation._machine = machine
    assert machine in flash(name=name).out


# Ports


def test_a_program_that_catches_ctrl_c_is_asked_again(board, flash):
    board.put(THEIRS)
    board.power_up()
    board.ignored_interrupts = 3
    flash()
    assert board.files() == installed(NEW) | THEIRS


def test_a_boot_that_ignores_ctrl_c_ends_the_run(board, flash):
    board.put({BOOT: b"forever()\n"})
    board.ignored_interrupts = 10**6
    assert "ignores Ctrl-C" in refusal(flash)


@pytest.mark.parametrize(("chatter", "words", "seconds"), [(b"", "is silent", 6), (b"21 C\n", "no MicroPython", 16)])
def test_other_firmware_is_given_up_within_seconds(board, flash, chatter, words, seconds):
    board.reconnect()
    board.cut_at, board.goes_quiet, board.chatter = 1, True, chatter
    assert words in refusal(flash)
    assert board.now < seconds


def test_a_port_that_takes_no_bytes_is_silent_too(board, flash):
    def stall(_):
        assert board.write_timeout
        raise serial.SerialTimeoutException("Write timeout")

    board.write = stall
    assert "is silent" in refusal(flash)


def usb(device, serial_number="E661", vid=0x2E8A):
    return SimpleNamespace(device=device, serial_number=serial_number, vid=vid)


@pytest.mark.parametrize(
    ("name", "port"),
    [
        ("auto", "/dev/pico"),
        ("id:E661", "/dev/pico"),
        ("a0", "/dev/ttyACM0"),
        ("u1", "/dev/ttyUSB1"),
        ("c3", "COM3"),
        ("port:a0", "a0"),
        ("COM12", "COM12"),
        ("socket://127.0.0.1:2217", "socket://127.0.0.1:2217"),
    ],
)
def test_device_names(usb_ports, name, port):
    usb_ports += [usb("/dev/built-in", None, None), usb("/dev/pico")]
    assert resolve(name) == port


def test_no_board_and_several_boards(flash, usb_ports):
    assert "no board found" in refusal(flash, port="auto")
    usb_ports += [usb("/dev/b"), usb("/dev/a")]
    assert "/dev/a, /dev/b. Choose one with --port" in refusal(flash, port="auto")
    assert "no board with id:1" in refusal(flash, port="id:1")


def test_ports_that_cannot_be_opened(flash, tmp_path):
    (tmp_path / "file").touch()
    assert "cannot open" in refusal(flash, port=str(tmp_path / "file"))
    assert "cannot open" in refusal(flash, port="nonsense://")
    with socket.socket() as unserved:
        unserved.bind(("127.0.0.1", 0))
        assert "refused" in refusal(flash, port=f"socket://127.0.0.1:{unserved.getsockname()[1]}")


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (serial.SerialException(errno.EACCES, "could not open port"), "no permission"),
        (serial.SerialException("could not open port 'COM3': PermissionError(13, 'Access is denied.')"), "is busy"),
        (serial.SerialException("could not open port 'COM3': FileNotFoundError(2, '')"), "there is no port"),
    ],
)
def test_the_systems_reason_is_put_in_words(flash, monkeypatch, error, words):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(serial, "serial_for_url", fail)
    assert words in refusal(flash)


@pytest.fixture
def pty():
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    ends = os.openpty()
    yield os.ttyname(ends[1])
    for end in ends:
        os.close(end)


def test_a_busy_terminal(flash, pty):
    with serial.Serial(pty, exclusive=True):
        assert "is busy" in refusal(flash, port=pty)


def test_a_silent_terminal(flash, pty, monkeypatch):
    monkeypatch.setattr(device, "_KNOCK_SECONDS", 0.1)
    assert "is silent" in refusal(flash, port=pty)


# The command


def test_a_missing_port_is_one_line(cli, tmp_path):
    result = cli("flash", "--port", tmp_path / "absent")
    assert result.returncode == 1
    assert result.stderr.startswith("error: there is no port")
    assert result.stderr.count("\n") == 1


def test_the_board_file_is_checked_before_the_port(cli, tmp_path):
    (tmp_path / "bad.py").write_text('MCU = "z80"')
    result = cli("flash", "--board", tmp_path / "bad.py", "--port", tmp_path / "absent")
    assert result.returncode == 1
    assert "'z80' is not supported" in result.stderr
