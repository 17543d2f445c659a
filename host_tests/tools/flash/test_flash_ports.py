"""Finding a port, and reaching MicroPython on it."""

import errno
import os
import socket
from types import SimpleNamespace

import pytest
import serial
from flash_cases import NEW, THEIRS, installed, refusal

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash import device
from onsemi_led_tools.flash.interpreter import NoAnswer
from onsemi_led_tools.flash.payload import BOOT
from onsemi_led_tools.flash.port import resolve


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
    assert words in refusal(flash, NoAnswer)
    assert board.now < seconds


def test_a_port_that_takes_no_bytes_is_silent_too(board, flash):
    def stall(_):
        assert board.write_timeout
        raise serial.SerialTimeoutException("Write timeout")

    board.write = stall
    assert "is silent" in refusal(flash, NoAnswer)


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
    assert "no board found" in refusal(flash, NoAnswer, port="auto")
    usb_ports += [usb("/dev/b"), usb("/dev/a")]
    assert "/dev/a, /dev/b. Choose one with --port" in refusal(flash, port="auto")
    assert "no board with id:1" in refusal(flash, NoAnswer, port="id:1")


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
    assert words in refusal(flash, NoAnswer if "no port" in words else ToolError)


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
    assert "is silent" in refusal(flash, NoAnswer, port=pty)


def test_a_missing_port_gets_the_remedy_for_deep_sleep_and_the_steps_to_install_micropython(cli, tmp_path):
    result = cli("flash", "--port", tmp_path / "absent")
    assert result.returncode == 1
    assert result.stderr.startswith("error: there is no port")
    assert result.stderr.count("error:") == 1
    for words in (
        "deep sleep",
        "while it is awake",
        "BOOTSEL",
        "download/?port=rp2",
        "esptool",
        "download/?port=esp32",
    ):
        assert words in result.stderr


def test_the_board_file_is_checked_before_the_port(cli, tmp_path):
    (tmp_path / "bad.py").write_text('MCU = "z80"')
    result = cli("flash", "--board", tmp_path / "bad.py", "--port", tmp_path / "absent")
    assert result.returncode == 1
    assert "'z80' is not supported" in result.stderr
