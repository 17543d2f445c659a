"""A board for the real mpremote to talk to: MicroPython's raw REPL as a serial port, over a folder, in virtual time."""

import binascii
import builtins
import errno
import hashlib
import io
import os
from contextlib import suppress
from types import SimpleNamespace

from serial import SerialException

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_PASTE_WINDOW = 128
_SECONDS_A_BYTE = 1e-4
_LONGEST_CODE = 16_384  # a Pico runs out of memory while it compiles a list of 3000 names


class _Cut(BaseException):
    pass


class _RunsForever(BaseException):
    """What the board's `forever()` raises, in place of an endless loop."""


class _Device:
    """Stands for a light of the package."""

    __module__ = "onsemi_led.lights"


class FakeBoard:
    def __init__(self, root):
        self.root = root
        self.implementation = SimpleNamespace(
            name="micropython", version=(1, 25, 0, ""), _machine="Raspberry Pi Pico with RP2040", _mpy=4870
        )
        self.now = 0.0
        self.steps = 0  # each write to the port and each change to a file is one
        self.changes = []  # the paths of those files
        self.cut_at = None  # the step at which the board goes away
        self.goes_quiet = False  # it then stays silent, where otherwise the port raises
        self.reset_at = None  # the step at which it has a hard reset, and its port stays open
        self.absent_lights = set()  # the names of those that do not come up
        self.write_filter = bytes  # sees all that goes into a file
        self.ignored_interrupts = 0
        self.chatter = b""  # printed without end
        self.firmware_modules = ["asyncio/__init__", "machine", "network", "sys", "time"]
        self.frozen_board_file = b""
        self.drives = {"/": "<VfsLfs2>"}
        self.free_blocks = 350  # of 4096 bytes, whatever is written
        self.reads = []  # the paths of the files opened for reading
        self.timeout = self.write_timeout = None
        self.is_open = False
        self.power_up()

    def power_up(self):
        self.reconnect()
        self._raw, self._pasting, self._line = False, False, bytearray()
        self._boot()

    def reconnect(self):
        self.cut_at, self._gone, self._output = None, False, bytearray()

    def put(self, files):
        for path, data in files.items():
            self._host(path).parent.mkdir(parents=True, exist_ok=True)
            self._host(path).write_bytes(data)

    def files(self):
        paths = [path for path in self.root.rglob("*") if path.is_file()]
        return {"/" + path.relative_to(self.root).as_posix(): path.read_bytes() for path in paths}

    # The time module, for the host's side.

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds

    # The serial port.

    def isOpen(self):
        return self.is_open

    def open(self):
        self.is_open = True

    def close(self):
        self.is_open = False

    def reset_output_buffer(self):
        pass

    def inWaiting(self):
        self._require_port()
        self._output = self._output or bytearray(self.chatter)
        return len(self._output)

    def read(self, size):
        self.now += size * _SECONDS_A_BYTE if self.inWaiting() >= size else self.timeout
        data, self._output = bytes(self._output[:size]), self._output[size:]
        return data

    def write(self, data):
        try:
            self._step()
            if self._pasting and not {3, 4} & set(data):  # in one go, for speed
                self._take_pasted(data)
            else:
                for byte in data:
                    self._receive(byte)
        except _Cut:
            self._output.clear()
        self._require_port()

    def _require_port(self):
        if self._gone and not self.goes_quiet:
            raise SerialException("device disconnected")

    def _step(self):
        self.steps += 1
        if self.steps == self.reset_at:
            self.power_up()
            raise _Cut
        self._gone = self._gone or self.steps == self.cut_at
        if self._gone:
            raise _Cut

    # The REPL, after shared/runtime/pyexec.c.

    def _receive(self, byte):
        if self.running:
            if byte == 3 and self.ignored_interrupts:
                self.ignored_interrupts -= 1
            elif byte == 3:
                self.running = None
                self._output += b"KeyboardInterrupt: \r\n" + (_RAW_PROMPT if self._raw else b">>> ")
        elif self._pasting:
            self._paste(byte)
        elif byte == 1:
            self._pasting, self._raw = self._raw and self._line == b"\x05A", True
            self._output += b"R\x01" + bytes([_PASTE_WINDOW, 0]) if self._pasting else _RAW_PROMPT
            self._line.clear()
        elif byte in (2, 3):
            self._output += b"\r\n>>> " if byte == 3 and not self._raw else b""
            self._raw = self._raw and byte == 3
            self._line.clear()
        elif byte == 4:
            assert not self._line.strip(), "only raw paste is modelled"
            self._output += b"MPY: soft reboot\r\n"
            self._boot()
        else:
            self._line.append(byte)

    def _paste(self, byte):
        if byte in (3, 4):
            code, self._line, self._pasting = bytes(self._line), bytearray(), False
            self._output += b"\x04"
            error = self._execute(code) if byte == 4 else b"KeyboardInterrupt: \r\n"
            self._output += b"\x04" + error + b"\x04>"
        else:
            self._take_pasted(bytes([byte]))

    def _take_pasted(self, data):
        self._output += b"\x01" * ((len(self._line) % _PASTE_WINDOW + len(data)) // _PASTE_WINDOW)
        self._line += data

    def _boot(self):
        self.running, self._modules = None, {}
        stand_ins = {"open": self._open, "print": self._print, "__import__": self._import, "forever": self._forever}
        stand_ins["exec"] = self._exec
        self._globals = {"__builtins__": vars(builtins) | stand_ins}
        for script in ["/boot.py"] if self._raw else ["/boot.py", "/main.py"]:
            try:
                if self._host(script).is_file():
                    self._output += self._execute(self._host(script).read_bytes())
            except _RunsForever:
                self.running = script
                return
        self._output += _RAW_PROMPT if self._raw else b">>> "

    def _execute(self, code):
        try:
            if len(code) > _LONGEST_CODE:
                raise MemoryError("memory allocation failed")
            exec(code, self._globals)
        except Exception as error:
            reason = getattr(error, "errno", None) or error
            return f"Traceback (most recent call last):\r\n{type(error).__name__}: {reason}\r\n".encode()
        return b""

    # What code on the board sees.

    def _forever(self):
        raise _RunsForever

    def _exec(self, code, namespace):
        namespace["__builtins__"] = self._globals["__builtins__"]
        exec(code, namespace)

    def _start(self, namespace):
        board = {}
        with suppress(Exception):
            self._exec(self._board_file(), board)
            namespace.update({name: _Device() for name in board["LIGHTS"].keys() - self.absent_lights})
        namespace.setdefault("status", lambda: self._print("rgb      <off>"))

    def _board_file(self):
        """A source stands in for a compiled or frozen one too."""
        found = [path for path in ("/led_board.py", "/lib/led_board.py", "/led_board.mpy") if self._host(path).exists()]
        return self._host(found[0]).read_bytes() if found else self.frozen_board_file

    def _print(self, value):
        self._output += f"{value}\n".replace("\n", "\r\n").encode()

    def _import(self, name, *_):
        if name == "onsemi_repl" and self._host("/lib/onsemi_repl/__init__.mpy").exists():
            self._modules[name] = SimpleNamespace(start=self._start)
        if name == "led_board":
            self._modules[name] = SimpleNamespace()
            self._exec(self._board_file(), vars(self._modules[name]))
        changers = {name: self._changer(getattr(os, name)) for name in ("mkdir", "rmdir", "remove")}
        readers = {"stat": self._stat, "statvfs": self._statvfs, "ilistdir": self._ilistdir}
        modules = self._modules | {
            "binascii": binascii,
            "builtins": SimpleNamespace(help=self._help, open=self._open, print=self._print),
            "hashlib": hashlib,
            "os": SimpleNamespace(rename=self._changer(os.replace), **changers, **readers),
            "vfs": SimpleNamespace(mount=lambda: [(drive, place) for place, drive in self.drives.items()]),
            "sys": SimpleNamespace(
                implementation=self.implementation, platform="rp2", modules=self._modules, print_exception=self._print
            ),
        }
        if name not in modules:
            raise ImportError(f"no module named {name!r}")
        return modules[name]

    def _help(self, _):
        self._print("  ".join(self.firmware_modules) + "\nPlus any modules on the filesystem")

    def _stat(self, path):
        return tuple(self._host(path).stat())

    def _statvfs(self, _):
        """On littlefs the port reports two blocks too few for each folder."""
        folders = sum(path.is_dir() for path in self.root.rglob("*")) if "Lfs" in self.drives["/"] else 0
        free = self.free_blocks - 2 * folders
        return (4096, 4096, 352, free, free, 0, 0, 0, 0, 255)

    def _ilistdir(self, path):
        return [(entry.name, 0x4000 if entry.is_dir() else 0x8000, 0) for entry in os.scandir(self._host(path))]

    def _changer(self, action):
        def change(*paths):
            self._step()
            action(*map(self._host, paths))
            self.changes.append(paths[-1])

        return change

    def _open(self, path, mode="rb"):
        if mode == "rb":
            self.reads.append(path)
            return io.BytesIO(self._host(path).read_bytes())
        self._changer(lambda file: file.write_bytes(b""))(path)

        def write(data):
            data = self.write_filter(data)
            for half in (data[: len(data) // 2], data[len(data) // 2 :]):
                self._step()
                with self._host(path).open("ab") as file:
                    file.write(half)

        return SimpleNamespace(write=write, close=self._step)

    def _host(self, path):
        return self.root / path.lstrip("/")


def no_space(_):
    raise OSError(errno.ENOSPC, "full")
