"""The command on a pty, seen through a terminal emulator."""

import os
import re
import select
import subprocess
import sys
import time
from pathlib import Path

import pytest

pty = pytest.importorskip("pty")
pyte = pytest.importorskip("pyte")

README = (Path(__file__).parents[3] / "README.md").read_text(encoding="utf-8")
PATIENCE_SECONDS = 60
CTRL_C, CTRL_D, CTRL_E = "\x03", "\x04", "\x05"


class Terminal:
    def __init__(self, *arguments, **redirected):
        self.screen = pyte.Screen(80, 60)
        self.screen.write_process_input = self.type  # it answers where its cursor is
        self.stream = pyte.ByteStream(self.screen)
        self.fd, other_end = pty.openpty()
        settings = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "COLUMNS": "80", "LINES": "60", "NO_COLOR": ""}
        code = "import fcntl, struct, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0); "
        code += "fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack('4H', 60, 80, 0, 0)); "
        code += "from onsemi_led_tools.cli import main; main()"
        ends = dict.fromkeys(("stdin", "stdout", "stderr"), other_end) | redirected
        command = [sys.executable, "-c", code, "sim", *arguments]
        self.process = subprocess.Popen(command, env=os.environ | settings, start_new_session=True, **ends)
        os.close(other_end)

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip()

    def type(self, keys):
        os.write(self.fd, keys.encode())

    def read(self):
        """False once the command has closed the terminal."""
        try:
            data = os.read(self.fd, 1 << 16) if select.select([self.fd], [], [], 0.1)[0] else None
        except OSError:
            return False
        self.stream.feed(data or b"")
        return data != b""

    def expect(self, pattern):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (match := re.search(pattern, self.text, re.MULTILINE)):
            assert self.read() and time.monotonic() < deadline, self.text
        return match

    def at_prompt(self, before=""):
        """The editor has the terminal once it has drawn its bars under the prompt."""
        return self.expect(rf"{before}>>>\n+(  \w.*\n)+  panel .*\Z")

    def finish(self):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.read():
            assert time.monotonic() < deadline, self.text
        return self.process.wait()


@pytest.fixture
def terminal():
    def start(*arguments, **redirected):
        started.append(Terminal(*arguments, **redirected))
        return started[-1]

    started = []
    yield start
    for each in started:
        each.process.terminate()
        os.close(each.fd)  # first: nobody reads it now, and a full terminal would block the command
        try:
            each.process.wait(PATIENCE_SECONDS)
        finally:
            each.process.kill()


@pytest.fixture
def repl(terminal):
    repl = terminal()
    repl.at_prompt()
    return repl


def test_the_readmes_example_can_be_pasted(repl):
    example = re.search(r"```python\n(.*?)```", README, re.DOTALL)[1]
    example += "def f():\n    x = rgb.busy\n\n    return x\nf()\n"
    repl.type("\x1b[200~" + example.replace("\n", "\r") + "\x1b[201~\r")
    repl.at_prompt("^True\n")
    repl.type(CTRL_D)
    assert repl.finish() == 0 and "Error" not in repl.text


def test_paste_mode(repl):
    repl.type(CTRL_E + "print('never')\r" + CTRL_C)
    repl.at_prompt("^=== print.*\n===\n")
    repl.type(CTRL_E + "for n in 1, 2:\r\r    n\r    print('line', n)\r" + CTRL_D)
    repl.at_prompt("^===\nline 1\nline 2\n")
    assert "paste mode; Ctrl-C to cancel, Ctrl-D to finish" in repl.text and "\nnever" not in repl.text


def test_typed_blocks_are_indented_unless_they_bring_their_own(repl):
    repl.type("if 1:\rif 0:\rprint('no')\r\x7fprint('auto')\r\r")
    repl.at_prompt("^auto\n")
    repl.type("if 1:\r  if 1:\r    print('one')\r  print('two')\r\r")
    repl.at_prompt("^one\ntwo\n")


def test_an_unfinished_line_gains_no_newline_at_the_repl(repl):
    repl.type("import time; [(print(n, end=''), lcd.toggle(), time.sleep(0.15)) for n in range(3)] and None\r")
    repl.at_prompt("mA peak\n012")


def test_nor_in_a_program_with_its_live_bars_below(terminal):
    code = "import time\nfor n in range(3):\n print(n, end=''); time.sleep(0.1)\nprint('!', end='')\ntime.sleep(600)"
    run = terminal("-c", code)
    run.expect(r"\ABoard: .*\n012!\n  rgb .*\n  duo backlight ")
    run.type(CTRL_C)
    assert run.finish() == 1 and "KeyboardInterrupt" in run.text and "duo" not in run.text


def test_tab_input_and_ctrl_c(repl):
    repl.type("duo.backlight.brig\t")
    repl.expect("^>>> duo.backlight.brightness$")
    repl.type(" = float(input('how bright? '))\r")
    repl.expect(r"^how bright\?\n+  rgb")
    repl.type("1\r")
    repl.at_prompt(r"^how bright\? 1\n  duo backlight █{20} +30.00 mA\n")
    repl.type("print('looping'); exec('while True: pass')\r")
    repl.expect("^looping$")
    repl.type(CTRL_C)
    repl.at_prompt("^KeyboardInterrupt.*\n")


def test_a_colour_light_has_one_line_in_its_mixed_colour(terminal):
    run = terminal("-c", "rgb.color = 'yellow'")
    assert run.finish() == 0
    assert re.fullmatch(r"Board: .*\n  rgb +█{20} +30.00 +30.00 +0.00 mA  ██ #ffff00", run.text)
    assert {cell.fg for cell in run.screen.buffer[1].values() if cell.data == "█"} == {"ffff00"}


def test_for_ends_an_idle_repl(terminal):
    assert terminal("--for", "300ms").finish() == 0


PROGRESS = r"^  \d+ %: [\d:]+ of 20:00:00$"


@pytest.mark.parametrize("options, above", [((), r"  panel .*\n"), (("--fast",), r"^begun\n\n?")])
def test_a_long_run_shows_its_progress_until_it_ends(terminal, options, above):
    run = terminal("--board", "pico", "--for", "20h", *options, "-c", "print('begun')\nwhile True: pass")
    run.expect(above + PROGRESS)
    run.type(CTRL_C)
    assert run.finish() == 1 and "20:00:00" not in run.text


def test_so_does_one_whose_output_goes_to_a_file(terminal, tmp_path):
    with (tmp_path / "log").open("w") as log:
        run = terminal("--for", "20h", "-c", "print('begun')\nwhile True: pass", stdout=log)
    run.expect(PROGRESS)
    run.type(CTRL_C)
    assert run.finish() == 1 and "20:00:00" not in run.text and (tmp_path / "log").read_text() == "begun\n"
