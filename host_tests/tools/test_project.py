"""A user's folder is the project: which board each command takes, and which files go on a board."""

import tempfile
from pathlib import Path

import pytest

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.project import own_files

BOARD = 'MCU = "rp2040"\nLIGHTS = {"%s": {"chip": "NCP5008", "cs": 10, "clk": 11}}\n'
PROGRAM = "print('Küche')\n"


@pytest.fixture
def project(tmp_path, monkeypatch):
    """Writes files into the current folder, which is new."""

    def write(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    monkeypatch.chdir(tmp_path)
    return write


def installed(*paths):
    return own_files([Path(path) for path in paths])


def test_sim_takes_the_board_file_beside_the_script_and_else_that_of_the_current_folder(cli, project):
    project({"led_board.py": BOARD % "here", "lamp/led_board.py": BOARD % "beside"})
    project({"lamp/main.py": "beside.on()", "other/main.py": "here.on()"})
    for script, name, file in (
        ("lamp/main.py", "beside", "lamp/led_board.py"),
        ("other/main.py", "here", "led_board.py"),
    ):
        result = cli("sim", script)
        assert (result.stdout.split(":")[0], result.stderr) == (f"  {name}", f"Board: {Path(file)}\n")


def test_check_takes_the_projects_board_unless_one_is_named(cli, project):
    assert cli("check").stdout.startswith("Board: pico, since there is no led_board.py\n")
    project({"led_board.py": BOARD % "mine"})
    assert cli("check").stdout.startswith("Board: led_board.py\n")
    named = cli("check", "--board", "esp32").stdout
    assert named.startswith("Board: esp32\n") and named == cli("check", "esp32").stdout
    assert "name the board once" in cli("check", "esp32", "--board", "pico").stderr


def test_bring_up_takes_it_too(cli, project):
    project({"led_board.py": BOARD % "mine"})
    printed = cli("bring-up").stdout
    assert printed.startswith("Board: led_board.py\n") and "mine.step = 1" in printed
    assert "panel.duty" in cli("bring-up", "esp32").stdout


def test_sim_runs_the_users_own_boot(cli, project):
    start = "from onsemi_repl import start\nstart(globals())\n"
    project(
        {"boot.py": "import settings\n" + start, "settings.py": "STEP = 3", "main.py": "print(settings.STEP, lcd.step)"}
    )
    assert cli("sim", "main.py").stdout == "3 0\n"
    project({"boot.py": "import settings\n"})
    assert "NameError" in cli("sim", "main.py").stderr


@pytest.mark.parametrize("where", ["above", "root"])
def test_sim_works_from_a_folder_that_holds_its_own_temporary_files(cli, monkeypatch, where):
    temporary = Path(tempfile.gettempdir())
    monkeypatch.chdir(temporary if where == "above" else temporary.anchor)
    result = cli("sim", "--board", "pico", "-c", "lcd.step = 2; print(lcd.step)")
    assert (result.returncode, result.stderr) == (0, "Board: pico\n") and "2" in result.stdout.splitlines()


def test_sim_prints_what_the_outputs_encoding_lacks_as_an_escape(cli, project, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    project({"main.py": PROGRAM})
    assert cli("sim", "main.py").stdout == "K\\xfcche\n"


def test_sim_warns_once_of_what_a_plain_copy_would_break(cli, project):
    main = "import helper, json\nprint(json.load(open('config.json')))\n"
    project({"main.py": main.encode("utf-8-sig"), "helper.py": PROGRAM.encode("cp1252")})
    project({"config.json": "[1]".encode("utf-16"), "unused.py": PROGRAM.encode("utf-16")})
    result = cli("sim", "main.py")
    (warning,) = [line for line in result.stderr.splitlines() if "plain copy" in line]
    assert result.stdout == "Küche\n[1]\n"
    assert [name in warning for name in ("main.py", "helper.py", "config.json", "unused.py")] == [True] * 3 + [False]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_programs_and_json_go_on_a_board_as_utf8_and_other_files_as_they_are(project, encoding):
    data = PROGRAM.encode(encoding)
    project({"main.py": data, "config.json": data, "font.bin": data})
    assert installed(".") == {"/config.json": PROGRAM.encode(), "/font.bin": data, "/main.py": PROGRAM.encode()}


LAMP = ["main.py", "boot.py", "led_board.py", "zones.py", "lib/mqtt/client.py", "www/my page.html"]
HOST_ONLY = [
    "test_lamp.py",
    "tests/helper.py",
    ".git/config",
    "venv/pyvenv.cfg",
    "__pycache__/x.pyc",
    "README.md",
    "a.uf2",
    "www/node_modules/left-pad/index.js",
    "www/Thumbs.db",
    "desktop.ini",
]


@pytest.mark.parametrize(
    "paths, names",
    [
        (["lamp"], ["/lib/mqtt/client.py", "/www/my page.html", "/zones.py", "/boot.py", "/main.py"]),
        (["lamp/main.py", "lamp/lib", "lamp/main.py"], ["/lib/mqtt/client.py", "/main.py"]),
        (["lamp/main.py", "shared/colors.py", "shared"], ["/colors.py", "/shared/colors.py", "/main.py"]),
        (["shared/colors.py"], ["/shared/colors.py"]),
        (["lamp/main.py", "lamp/test_lamp.py"], ["/test_lamp.py", "/main.py"]),
    ],
)
def test_where_each_file_goes_and_in_which_order(project, paths, names):
    project({f"lamp/{name}": "" for name in LAMP + HOST_ONLY} | {"shared/colors.py": ""})
    assert list(installed(*paths)) == names


def test_a_missing_file_and_two_for_one_place_are_refused(project):
    project({"lamp/main.py": "", "lamp/x.py": "", "x.py": ""})
    with pytest.raises(ToolError, match="no file or folder mian.py"):
        installed("mian.py")
    with pytest.raises(ToolError, match="would both be /x.py"):
        installed("lamp", "x.py")


def test_the_fixture_finds_the_project_from_the_folder_above(pytester):
    tests = """
        import pytest

        def test_default(led_bench):
            assert led_bench.boot("main.py").booted and led_bench["own"].step == 7

        @pytest.mark.led_board("board.py")
        def test_named(led_bench):
            assert list(led_bench.models) == ["named"]
    """
    boot = "from onsemi_repl import start\nstart(globals())\nbooted = True"
    files = {
        "tests/test_it": tests,
        "tests/board": BOARD % "named",
        "led_board": BOARD % "own",
        "main": "own.on()",
        "boot": boot,
    }
    pytester.makepyfile(**{f"lamp/{name}": text for name, text in files.items()})
    pytester.runpytest_subprocess().assert_outcomes(passed=2)
