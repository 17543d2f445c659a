"""What `flash` says of the user's program before it changes a file."""

import pytest
from flash_cases import OUR_BOOT, refusal

from onsemi_led_tools.flash.compiler import complaint_about

BAD = "x = 1\nx = = 2\n"
VIPER = "@micropython.viper\ndef f(b) -> int:\n    return int(ptr8(b)[0])\n@micropython.native\ndef g():\n    pass\n"
THUMB = "@micropython.asm_thumb\ndef f(r0):\n    %s\n"


def files(**texts):
    """`lib__a` stands for /lib/a.py, and `init` for __init__."""
    return {f"/{name.replace('__', '/').replace('init', '__init__')}.py": text.encode() for name, text in texts.items()}


@pytest.fixture
def project(tmp_path_factory):
    def write(texts):
        folder = tmp_path_factory.mktemp("project")
        for path, data in texts.items():
            (folder / path[1:]).parent.mkdir(parents=True, exist_ok=True)
            (folder / path[1:]).write_bytes(data)
        return folder

    return write


def bad_one(own):
    (path,) = [path for path, data in own.items() if data == BAD.encode()]
    return path[1:]


STOPPED = {
    "main": files(main=BAD),
    "boot": files(boot=BAD),
    "imported by boot": files(boot="import a", a=BAD),
    "through another, in lib": files(main="import time, a", a="from b import x", lib__b=BAD),
    "in a circle": files(main="import a", a="import main, a, b", b=BAD),
    "a package": files(main="import p.a", p__init=BAD, p__a=""),
    "a submodule": files(main="import p.q.a as a", lib__p__q__a=BAD),
    "a submodule by from": files(main="from p import x, a", p__init="x = 1", p__a=BAD),
    "a subpackage by from": files(main="from p import q", p__q__init=BAD),
    "relative": files(main="import p", p__init="from . import a", p__a=BAD),
    "relative, upwards": files(main="import p.q.b", p__q__b="from ..a import *", p__a=BAD),
    "first in a try": files(main="try:\n import a\nexcept ImportError:\n pass", a=BAD),
    "under a finally": files(main="try:\n x = 1\n import a\nfinally:\n pass", a=BAD),
    "as the script": files(main="if __name__ == '__main__':\n import a", a=BAD),
    "after a wait": files(main="while not ready():\n pass\nimport a", a=BAD),
    "lazily and also at once": files(main="import b\ndef f():\n import a", b="import a", a=BAD),
    "in main()": files(main="def main():\n import a\n main()\nif __name__ == '__main__':\n main()", a=BAD),
    "in a main task": files(main="async def main():\n import a\nasyncio.run(main())", a=BAD),
    "beside viper code": files(main=VIPER + "import a", a=BAD),
}


@pytest.mark.parametrize("own", STOPPED.values(), ids=STOPPED)
def test_a_syntax_error_that_would_stop_the_program_is_refused(board, flash, own):
    assert refusal(flash, own=own) == f"{bad_one(own)}, line 2: SyntaxError: invalid syntax"
    assert not board.changes


MAY_RUN = {
    "never imported": files(main="", a=BAD),
    "in a function": files(main="def f():\n import a", a=BAD),
    "behind one in a function": files(main="def f():\n import b", b="import a", a=BAD),
    "after a return": files(main="def f():\n if done:\n  return\n import a\nf()", a=BAD),
    "in a function called in a branch": files(main="def f():\n import a\nif pressed:\n f()", a=BAD),
    "in a generator": files(main="def f():\n import a\n yield\nf()", a=BAD),
    "in a task that never starts": files(main="async def f():\n import a\nforever()\nf()", a=BAD),
    "in a decorated function": files(main="@later\ndef f():\n import a\nf()", a=BAD),
    "in a replaced function": files(main="def f():\n import a\nf = print\nf()", a=BAD),
    "in a branch": files(main="if on_the_host:\n import a", a=BAD),
    "for types": files(main="if TYPE_CHECKING:\n import a", a=BAD),
    "for a module's self-test": files(main="import b", b="if __name__ == '__main__':\n import a", a=BAD),
    "caught": files(main="try:\n import a\nexcept Exception:\n pass", a=BAD),
    "caught by a bare except": files(main="try:\n import a\nexcept:\n pass", a=BAD),
    "caught by name": files(main="try:\n import a\nexcept (ImportError, SyntaxError):\n pass", a=BAD),
    "a fallback": files(main="try:\n import time\nexcept ImportError:\n import a", a=BAD),
    "second in a try": files(main="try:\n import typing, a\nexcept ImportError:\n pass", a=BAD),
    "behind one in a try": files(main="try:\n import b\nexcept ImportError:\n pass", b="import typing, a", a=BAD),
    "in a package in a try": files(main="try:\n import p.a\nexcept ImportError:\n 0", p__init="import abc", p__a=BAD),
    "after the end": files(main="while True:\n forever()\nimport a", a=BAD),
    "hidden by the root": files(main="import a", a="", lib__a=BAD),
    "hidden by a package": files(main="import a", a__init="", a=BAD),
    "hidden by an .mpy": files(main="import a", lib__a=BAD) | {"/a.mpy": b"M"},
    "hidden by a built-in": files(main="import network", network=BAD),
    "hidden by a frozen one": files(main="import asyncio", lib__asyncio__init=BAD),
    "hidden by a package's name": files(main="from p import a", p__init="a = 1", p__a=BAD),
    "hidden by sys.path": files(main="import sys\nsys.path.insert(0, '/new')\nimport a", new__a="", a=BAD),
    "not beside its importer": files(main="import p.b", p__b="import a", a="", p__a=BAD),
}


@pytest.mark.parametrize("own", MAY_RUN.values(), ids=MAY_RUN)
def test_any_other_is_a_warning(board, flash, own):
    (warning,) = flash(own=own).err.splitlines()
    assert warning.startswith(f"warning: {bad_one(own)}, line 2: SyntaxError")
    assert board.files().items() >= own.items()


def test_the_program_on_the_board_counts_too(board, flash):
    board.put(files(main="import b", lib__b="import a"))
    assert refusal(flash, own=files(a=BAD)).startswith("a.py, line 2")
    board.put(files(a=""))
    assert "warning: lib/a.py, line 2" in flash(own=files(lib__a=BAD)).err


@pytest.mark.parametrize(
    ("mcu", "source"),
    [
        *((mcu, VIPER) for mcu in ("rp2040", "rp2350", "esp32", "esp32s3", "esp32c3", "esp32c6")),
        ("rp2040", THUMB % "mov(r0, 1)"),
        ("rp2350", THUMB % "sdiv(r0, r0, r0)"),
        ("rp2350", "@micropython.asm_rv32\ndef f(a0):\n    addi(a0, a0, 1)\n"),
        ("rp2040", "import errno, uctypes\nA = const(errno.EIO)\nB = const(uctypes.UINT8 | 4)\nuctypes.sizeof(A)\n"),
        ("rp2040", "print('Küche')\r\n"),
    ],
)
def test_what_a_board_compiles_draws_no_complaint(mcu, source):
    assert complaint_about(source.encode(), mcu, (1, 25)) is None


@pytest.mark.parametrize(
    ("source", "release", "line", "is_certain"),
    [
        ("if x:\npass\n", (1, 25), 2, True),
        ("x = 1\n  y = 2\n", (1, 25), 2, True),
        ("import errno\nA = const(len(errno.errorcode))\n", (1, 25), 2, True),
        ("x = 1\nmatch x:\n    case 1: pass\n", (1, 25), 2, True),
        ("x = 1\nmatch x:\n    case 1: pass\n", (1, 99), 2, False),
        (BAD, (1, 99), 2, True),
        (THUMB % "sdiv(r0, r0, r0)", (1, 25), 3, False),
        ("x = '\\N{DEGREE SIGN}'\n", (1, 25), None, False),
    ],
)
def test_a_complaint_is_certain_only_if_every_such_board_would_make_it(source, release, line, is_certain):
    complaint = complaint_about(source.encode(), "rp2040", release)
    assert (complaint.line, complaint.is_certain) == (line, is_certain)


def test_a_fault_in_viper_code_is_a_warning(board, flash):
    main = "@micropython.viper\ndef f(x: int) -> int:\n    return x + 'a'\n"
    assert "ViperTypeError" in flash(own=files(main=main)).err and "/main.py" in board.files()


@pytest.mark.parametrize(
    ("named", "others", "missed"),
    [
        (
            files(main="import a"),
            files(a="import b", lib__b="", c=""),
            ["main.py imports a.py", "a.py imports lib/b.py"],
        ),
        (files(main="def f():\n from p.a import x"), files(p__init="", p__a=""), ["main.py imports p"]),
        (files(main="import p", p__init="from . import a"), files(p__a=""), ["p/__init__.py imports p/a.py"]),
        (files(main="try:\n import a\nexcept ImportError:\n pass"), {"/a.mpy": b"M"}, ["main.py imports a.mpy"]),
        (files(main="", tool="import a"), files(a=""), ["tool.py imports a.py"]),
        (files(main="import machine, utime, requests"), files(machine="", utime=""), []),
        (files(main="import led_board, onsemi_led.light"), files(led_board="", lib__onsemi_led__light=""), []),
        (files(main="import www\nif TYPE_CHECKING:\n import a"), files(a="") | {"/www/index.html": b""}, []),
    ],
)
def test_a_module_of_the_project_that_stays_behind_is_named(board, flash, project, named, others, missed):
    warnings = flash(own=named, project=project(named | others)).err.splitlines()
    assert [warning.removeprefix("warning: ").partition(",")[0] for warning in warnings] == missed


@pytest.mark.parametrize("path", ["/a.py", "/lib/a.mpy", "/lib/a/__init__.py"])
def test_one_that_the_board_has_is_neither_missed_nor_read(board, flash, project, path):
    board.put({path: b""})
    assert not flash(own=files(main="import a"), project=project(files(a=""))).err
    assert path not in board.reads


@pytest.mark.parametrize(
    ("there", "own", "words"),
    [
        ({}, {}, None),
        ({}, {"/config.json": b"{}"}, "no main.py, which is the program"),
        ({}, files(lamp="", www__main=""), "no main.py, which is the program"),
        (files(main=""), files(lamp=""), "no main.py, so the board goes on running the one that it has"),
        (files(main="import lamp"), files(lamp="") | {"/config.json": b"{}", "/boot.py": OUR_BOOT}, None),
    ],
)
def test_files_without_a_main_are_warned_of_unless_the_boards_uses_them(board, flash, there, own, words):
    board.put(there)
    printed = flash(own=own).err
    assert words in printed if words else not printed
