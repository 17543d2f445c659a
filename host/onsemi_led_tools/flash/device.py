"""A MicroPython board at the end of a serial port: its restarts, what it is, and its files."""

import ast
import base64
import io
import re
import shlex
import struct
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from dataclasses import dataclass
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from serial import SerialTimeoutException

from ..board.mcu import family
from ..errors import ToolError
from .destination import FOLDER
from .interpreter import NoAnswer
from .payload import PARTIAL, digest, folders_above
from .port import SILENCE_SECONDS, open_port, resolve
from .space import FOLDER_BLOCKS, Space

_KNOCK_SECONDS = 1.0  # between two tries to interrupt the board
_SILENT_KNOCKS = 5
_KNOCKS = 15
_CHUNK_BYTES = 1536
_PATHS_AT_ONCE = 100  # the board compiles each question whole, in its small heap

_RAW_REPL, _FRIENDLY_REPL, _INTERRUPT, _SOFT_RESET = b"\x01", b"\x02", b"\x03", b"\x04"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"
_REBOOTING = b"soft reboot\r\n"
_FRIENDLY_PROMPT = b"\r\n>>> "

# Only a hard reset stops a watchdog, on rp2 and esp32 alike. `resume` saves the time that running boot.py would take.
_WATCHDOG_ADVICE = """\
A machine.WDT that main.py has started keeps running during a flash, and resets the board. To get past it:
  1. Put main.py aside and reset the board, which stops the watchdog:
       {mpremote} resume exec "import os; os.rename('main.py', 'main.py.off')" + reset
  2. Flash again.
  3. Unless that installed a new main.py, put the old one back:
       {mpremote} resume exec "import os; os.rename('main.py.off', 'main.py')" + reset
If boot.py starts the watchdog, or sends the board into deep sleep, do the same with boot.py."""

_IDENTIFY = """\
import sys
i = sys.implementation
print(repr((i.name, i.version[:3], getattr(i, '_machine', sys.platform), getattr(i, '_mpy', 0) & 255)))
"""

_SPACE = """\
import os, sys, vfs
try:
 drives = {place: repr(drive) for drive, place in vfs.mount()}
except TypeError:  # a preview of 1.25
 drives = {}
folders, waiting = 0, ['']
while waiting:
 above = waiting.pop()
 for entry in os.ilistdir(above or '/'):
  if entry[1] & 0x4000 and above + '/' + entry[0] not in drives:
   folders += 1
   waiting.append(above + '/' + entry[0])
print(repr((os.statvfs('/'), folders, sys.platform, drives)))
"""

# boot.py may have a `help` of its own, and a small build has none.
_MODULES = """\
import builtins
if hasattr(builtins, 'help'):
 builtins.help('modules')
"""

# Runs on the board. Base64 is half the length of the bytes literals that mpremote's own copying sends.
_FILE_HELPERS = f"""\
import binascii, hashlib, os
def chunks(path):
 with open(path, 'rb') as f:
  while chunk := f.read(768):
   yield chunk
def digest(path):
 h = hashlib.sha256()
 try:
  for chunk in chunks(path):
   h.update(chunk)
 except OSError as e:
  if e.errno != 2:
   raise
  return '-'
 return binascii.hexlify(h.digest()).decode()
def size(path):
 try:
  info = os.stat(path)
 except OSError:
  return '-'
 return {FOLDER} if info[0] & 0x4000 else info[6]
def write(text):
 partial.write(binascii.a2b_base64(text))
def commit(source, path, sha256):
 partial.close()
 if digest(source) != sha256:
  raise OSError('it arrived damaged')
 os.rename(source, path)
def attempt(action, paths):
 for path in paths:
  try:
   action(path)
  except OSError as e:
   if e.errno == 28:
    raise
"""


@dataclass
class Identity:
    implementation: str
    version: tuple[int, ...]
    machine: str  # such as "Raspberry Pi Pico with RP2040"
    mpy_version: int

    @property
    def mcu(self) -> str:
        """As a board file spells it."""
        return family(self.machine.rpartition(" with ")[2])


@contextmanager
def connect(name: str) -> Iterator["Device"]:
    """Stop the board's program for the time of the `with`. However that ends, the board then boots normally."""
    device = Device(name)
    try:
        device.interrupt()
        yield device
    except (OSError, TransportError, struct.error) as error:
        lost = ToolError(
            f"lost contact with {device.port}. If your program starts a watchdog, that has probably reset the board. "
            "Otherwise check the cable, then flash again to finish."
        )
        lost.advice = _WATCHDOG_ADVICE.format(mpremote=device.mpremote)
        raise lost from error
    finally:
        device.release()


class Device:
    def __init__(self, name: str) -> None:
        self.port = resolve(name)
        self.mpremote = "mpremote" if name == "auto" else f"mpremote connect {_quoted(name)}"
        self._transport = open_port(self.port)
        self._serial = self._transport.serial
        self._interrupted = False
        self._has_helpers = False
        self._folders: set[str] = set()

    def interrupt(self) -> None:
        """Reach the raw REPL. One try is not enough: opening the port resets some boards, and programs catch Ctrl-C."""
        if not self.port.lower().startswith("rfc2217:"):  # which refuses a write time-out, and has its own
            self._serial.write_timeout = _SILENT_KNOCKS * _KNOCK_SECONDS
        heard = bytearray()
        for knock in range(1, _KNOCKS + 1):
            try:
                self._serial.write(b"\r" + _INTERRUPT + b"\r" + _RAW_REPL)
            except SerialTimeoutException:  # a USB device that does not even read
                break
            if self._listen(heard, _RAW_BANNER, _KNOCK_SECONDS):
                self._interrupted = True
                return
            if not heard and knock == _SILENT_KNOCKS:
                break
        if not heard:
            raise NoAnswer(f"{self.port} is silent. Check that the board runs MicroPython, and reset it.")
        raise NoAnswer(f"{self.port} gives no MicroPython prompt. It runs other firmware, or ignores Ctrl-C.")

    def restart(self, boot_seconds: float) -> str:
        """Run boot.py but not main.py, and return what it printed. It is interrupted if it takes longer."""
        self._has_helpers = False
        self._serial.write(_SOFT_RESET)
        if not self._listen(bytearray(), _REBOOTING, SILENCE_SECONDS):
            raise TransportError("no soft reset")
        heard = bytearray()
        deadline = time.monotonic() + boot_seconds + SILENCE_SECONDS
        while not self._listen(heard, _RAW_BANNER, boot_seconds):
            if time.monotonic() > deadline:
                if _FRIENDLY_PROMPT in heard:  # a USB serial chip keeps the port open through a hard reset
                    raise TransportError("a hard reset")
                raise ToolError(f"the boot.py on {self.port} does not end, and ignores Ctrl-C.")
            self._serial.write(_INTERRUPT)
            boot_seconds = _KNOCK_SECONDS
        return _text(heard.removesuffix(_RAW_BANNER))

    def release(self) -> None:
        """Never raises, since the port may be gone. pyserial then lets termios.error out, which is no OSError."""
        with suppress(Exception):
            if self._interrupted:
                self._serial.write(_INTERRUPT + _FRIENDLY_REPL + _SOFT_RESET)
                self._listen(bytearray(), _REBOOTING, _SILENT_KNOCKS * _KNOCK_SECONDS)
        with suppress(Exception):
            self._serial.reset_output_buffer()  # closing would wait for what a silent port never takes
            self._transport.close()
        with suppress(Exception):
            self._serial.close()

    def run(self, code: str, purpose: str) -> str:
        """Return what `code` prints. `purpose` completes "cannot ..." if it fails."""
        self._serial.timeout = SILENCE_SECONDS
        try:
            with redirect_stdout(io.StringIO()):  # mpremote prints the bytes that it did not expect
                return _text(self._transport.exec(code))
        except TransportExecError as error:
            reason = error.error_output.strip().rpartition("\n")[2]
            if re.fullmatch(r"OSError: (28|.*ENOSPC)", reason):
                reason = "the board's filesystem is full. Remove some files, then flash again."
            raise ToolError(f"cannot {purpose}: {reason}") from error

    def value(self, code: str, purpose: str) -> Any:
        """Return the literal that `code` prints as its last line."""
        try:
            return ast.literal_eval(self.run(code, purpose).rpartition("\n")[2])
        except (SyntaxError, ValueError) as error:
            raise self._garbled() from error

    def identity(self) -> Identity:
        return Identity(*self.value(_IDENTIFY, "identify the board"))

    def digests(self, paths: Iterable[str]) -> dict[str, str]:
        """The SHA-256 of each of these files that exists."""
        return self._ask_about(paths, "digest", "[0-9a-f]{64}")

    def sizes(self, paths: Iterable[str]) -> dict[str, int]:
        """The size of each of these that exists, or FOLDER."""
        return {path: int(size) for path, size in self._ask_about(paths, "size", r"-?\d+").items()}

    def space(self) -> Space:
        figures, folders, platform, drives = self.value(_SPACE, "measure the board's free space")
        block_bytes, _, _, _, free_blocks, *_ = figures
        is_fat = "Fat" in drives.pop("/", "")
        if not is_fat:  # statvfs counts each folder's first blocks twice: lfs2_fs_traverse in littlefs
            free_blocks += folders * FOLDER_BLOCKS
        return Space(block_bytes, free_blocks, platform, is_fat, tuple(drives))

    def firmware_modules(self) -> set[str]:
        """The names of the built-in and frozen modules and packages."""
        listed = self.run(_MODULES, "list the board's modules").partition("Plus any modules")[0]
        return {name.partition("/")[0] for name in listed.split()}

    def read(self, path: str) -> bytes:
        lines = self._on_files(f"for c in chunks({path!r}): print(binascii.hexlify(c).decode())", f"read {path}")
        try:
            return bytes.fromhex(lines)
        except ValueError as error:
            raise self._garbled() from error

    def write(self, path: str, data: bytes) -> None:
        """The file gets its name only once it is whole, so a cut leaves the old one."""
        folders = [folder for folder in folders_above(PARTIAL, path) if folder not in self._folders]
        self._folders.update(folders)
        chunks = [data[start : start + _CHUNK_BYTES] for start in range(0, len(data) or 1, _CHUNK_BYTES)]
        steps = [f"write({base64.b64encode(chunk)!r})" for chunk in chunks]
        steps[0] = f"attempt(os.mkdir, {folders!r})\npartial = open({PARTIAL!r}, 'wb')\n{steps[0]}"
        steps[-1] += f"\ncommit({PARTIAL!r}, {path!r}, {digest(data)!r})"
        for step in steps:
            self._on_files(step, f"write {path}")

    def remove(self, path: str) -> None:
        self._on_files(f"os.remove({path!r})", f"remove {path}")

    def remove_empty_folders(self, paths: Iterable[str]) -> None:
        """Those above `paths`. An empty folder would hide a module of its name."""
        self._on_files(f"attempt(os.rmdir, {folders_above(*paths)[::-1]!r})", "remove empty folders")

    def _ask_about(self, paths: Iterable[str], helper: str, pattern: str) -> dict[str, str]:
        paths, answers = list(paths), []
        for start in range(0, len(paths), _PATHS_AT_ONCE):
            code = f"for p in {paths[start : start + _PATHS_AT_ONCE]!r}: print({helper}(p))"
            answers += self._on_files(code, "read the board's files").split()
        if len(answers) != len(paths) or not all(re.fullmatch(f"-|{pattern}", answer) for answer in answers):
            raise self._garbled()
        return {path: answer for path, answer in zip(paths, answers, strict=True) if answer != "-"}

    def _on_files(self, code: str, purpose: str) -> str:
        if not self._has_helpers:
            self.run(_FILE_HELPERS, purpose)
            self._has_helpers = True
        return self.run(code, purpose)

    def _listen(self, heard: bytearray, ending: bytes, seconds: float) -> bool:
        self._serial.timeout = _KNOCK_SECONDS / 10
        deadline = time.monotonic() + seconds
        while not heard.endswith(ending) and time.monotonic() < deadline:
            heard += self._serial.read(1)
        return heard.endswith(ending)

    def _garbled(self) -> ToolError:
        return ToolError(f"the answers from {self.port} are garbled. Stop whatever boot.py leaves printing.")


def _quoted(word: str) -> str:
    return subprocess.list2cmdline([word]) if sys.platform == "win32" else shlex.quote(word)


def _text(printed: bytes | bytearray) -> str:
    return printed.decode(errors="replace").replace("\r\n", "\n").strip()
