"""A user's folder is the project: which board each command takes, and which files go on a board."""

import os
import tempfile
import tracemalloc
from pathlib import Path

import pytest

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.pictures import save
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
    "zones.pyi",
    "lib/mqtt/py.typed",
    "#main.py#",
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


LEFTOVERS = {
    "typings": ["typings/stdlib/os/__init__.pyi", "typings/stdlib/VERSIONS", "typings/helper.py"],
    "lib/stubs": ["lib/stubs/machine.pyi"],
    "rp2-stubs": ["rp2-stubs/machine.py"],
    "htmlcov": ["htmlcov/index.html"],
    "report": ["report/index.html", "report/coverage_html_cb_6fb7b396.js"],
    "cache": ["cache/CACHEDIR.TAG", "cache/data.json"],
    "env": ["env/conda-meta/history", "env/bin/python"],
    "lib/mqtt-1.0.dist-info": ["lib/mqtt-1.0.dist-info/RECORD"],
} | {
    name: [name]
    for name in "coverage.xml coverage.json main.py,cover junit.xml pytest.ini pyrightconfig.json uv.lock".split()
    + ["lamp.code-workspace", "main.py.orig", "config.bak", "cobertura.xml", "nosetests.xml"]
}


def test_what_tools_leave_stays_behind_and_is_listed(project, capsys):
    lookalikes = ["stubs/sensor.py", "typings.py", "lib/typings/__init__.py", "coverage.py", "www/status.json"]
    project(dict.fromkeys(["main.py", *lookalikes, *HOST_ONLY, *sum(LEFTOVERS.values(), [])], ""))
    assert set(installed(".")) == {"/" + name for name in ["main.py", *lookalikes]}
    listed = capsys.readouterr().out.partition(": ")[2].removesuffix(". To install one, name it too.\n")
    assert set(map(Path, listed.split(", "))) == set(map(Path, LEFTOVERS))


def test_a_leftover_that_is_named_is_installed_and_not_listed(project, capsys):
    names = ["coverage.json", "htmlcov/index.html", "main.py", "zones.pyi"]
    project(dict.fromkeys(names, ""))
    assert sorted(installed(".", "coverage.json", Path("htmlcov").resolve(), "zones.pyi")) == ["/" + n for n in names]
    assert not capsys.readouterr().out


def test_what_our_own_commands_wrote_stays_behind_and_other_pictures_do_not(cli, project, capsys):
    from matplotlib.figure import Figure

    project({"main.py": "", "www/logo.svg": "<svg/>", "table.csv": "Reference,Qty"})
    project({"parts.csv": "Reference,Qty,Value,Description,Rating,Place\n".encode("utf-8-sig")})
    Figure().savefig("chart.png")
    cli("design", "ncp5623b", "--current", "20mA", "--schematic", "circuit.svg")
    cli("sim", "main.py", "--plot", "www/run.PNG")
    save(Figure(), Path("bode.pdf"))
    assert set(installed(".")) == {"/main.py", "/www/logo.svg", "/table.csv", "/chart.png"}
    assert f": bode.pdf, circuit.svg, parts.csv, {Path('www/run.PNG')}. " in capsys.readouterr().out
    assert "/circuit.svg" in installed(".", "circuit.svg")


@pytest.fixture
def dig(project):
    """Makes a folder 1,100 levels deep. Python's own functions can neither make nor remove one."""
    folders = []

    def make(top):
        for depth in range(1100):
            try:
                os.mkdir(folder := top + "/d" * depth)
            except OSError:
                pytest.skip("this system takes no path that long")
            folders.append(folder)
        return folder

    yield make
    for folder in reversed(folders):
        for file in filter(Path.is_file, Path(folder).iterdir()):
            file.unlink()
        os.rmdir(folder)


@pytest.mark.parametrize(
    ("top", "arguments"),
    [
        ("www", ("image", "--micropython", "stock.uf2", "-o", "out.uf2", ".")),
        ("stubs", ("flash", "--port", "absent", ".")),
        ("helper", ("sim", "main.py")),
    ],
)
def test_a_folder_that_is_too_deep_is_refused(cli, project, dig, top, arguments):
    project({"main.py": "import helper"})
    dig(top)
    result = cli(*arguments)
    assert result.returncode == 1 and "Traceback" not in result.stderr
    assert result.stderr.splitlines()[-1].startswith(f"error: {top}") and "over 100 folders deep" in result.stderr


def test_so_is_a_file_at_its_bottom_unless_that_is_the_projects_folder(cli, dig):
    bottom = Path(dig("www"))
    (bottom / "main.py").write_text("import page")
    (bottom / "page.py").write_text("print('ran')")
    with pytest.raises(ToolError, match="^www is over 100 folders deep"):
        installed(bottom / "page.py")
    assert list(installed(bottom)) == ["/page.py", "/main.py"]
    result = cli("sim", bottom / "main.py")
    assert result.stdout == "ran\n", result.stderr


def grow(name, mib):
    """The file is sparse, so it takes no room."""
    with open(name, "wb") as file:
        file.truncate(mib << 20)


@pytest.mark.parametrize(
    "sizes, words",
    [({"film.mp4": 3072}, "film.mp4 has 3072.0 MiB, which"), ({"a.wav": 30, "b.wav": 40}, "64 MiB.* b.wav has 40.0")],
)
def test_what_no_board_can_hold_is_refused_unread(project, sizes, words):
    project({"main.py": ""})
    for name, mib in sizes.items():
        grow(name, mib)
    tracemalloc.start()
    try:
        with pytest.raises(ToolError, match=words):
            installed(".")
        assert tracemalloc.get_traced_memory()[1] < 1 << 20
    finally:
        tracemalloc.stop()
    assert list(installed("main.py")) == ["/main.py"]


@pytest.mark.parametrize("name", ["main.py", "boot.py", "helper.py", "fonts/large.mpy", "data.json"])
def test_sim_refuses_it_too(cli, project, name):
    project({"main.py": "import fonts, helper\nopen('data.json')", "fonts/__init__.py": ""})
    grow(name, 3072)
    result = cli("sim", "main.py")
    assert result.returncode == 1 and f"error: {Path(name)} has 3072.0 MiB" in result.stderr


@pytest.fixture
def latin1(tmp_path):
    """A name as an old archive unpacks it."""
    try:
        name = os.fsdecode(b"caf\xe9")
        (tmp_path / name).touch()
    except (OSError, UnicodeError):
        pytest.skip("this filesystem takes no such name")
    (tmp_path / name).unlink()
    return name


@pytest.mark.parametrize("form", ["{}.txt", "www/{}/index.html"])
def test_a_name_that_is_not_utf8_is_refused_only_if_the_board_would_get_it(project, latin1, form):
    project({f"{latin1}/{name}": "" for name in ("main.py", "Küche.txt", f"{latin1}.md", f"{latin1}.bak")})
    assert list(installed(latin1)) == ["/Küche.txt", "/main.py"]
    project({"main.py": "", form.format(latin1): ""})
    with pytest.raises(ToolError, match=r"caf\\xe9.* is not UTF-8"):
        installed("main.py", form.format(latin1).partition("/")[0])


def test_sim_finds_the_files_in_a_folder_of_such_a_name_and_warns_of_one_that_is_listed(cli, project, latin1):
    project({f"{latin1}/main.py": "print(open('data.txt').read())", f"{latin1}/data.txt": "found"})
    assert cli("sim", f"{latin1}/main.py").stdout == "found\n"
    assert "the name caf\\xe9 is not UTF-8" in cli("sim", "-c", "import os; os.listdir()").stderr


def test_the_projects_own_folder_may_be_named_main_py(project):
    project({"main.py/main.py": "", "main.py/zones.py": ""})
    assert list(installed("main.py")) == ["/zones.py", "/main.py"]


@pytest.mark.skipif(os.name != "posix", reason="it needs links and pipes")
@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: os.symlink("gone", "odd"), "odd is a link that leads to no file"),
        (lambda: os.symlink("odd", "odd"), "odd is a link that leads to no file"),
        (lambda: os.mkfifo("odd"), "odd is not an ordinary file"),
    ],
)
def test_what_is_neither_file_nor_folder_is_refused(project, make, words):
    project({"main.py": ""})
    make()
    with pytest.raises(ToolError, match=words):
        installed(".")
    with pytest.raises(ToolError, match="no file or folder"):
        installed("odd/main.py")


def test_what_the_system_refuses_is_said_in_words(project, monkeypatch):
    def refuse(path):
        raise PermissionError(13, "Permission denied", str(path))

    with pytest.raises(ToolError, match="xxx"):
        installed("x" * 5000)
    project({"www/index.html": ""})
    monkeypatch.setattr(Path, "iterdir", refuse)
    with pytest.raises(ToolError, match="cannot read www: Permission denied"):
        installed("www")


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
