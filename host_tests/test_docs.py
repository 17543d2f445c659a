"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest
from matplotlib.image import imread
from pytest import approx

from onsemi_led_tools.board.check import checked_board

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language="python"):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


STATUS, IDLE, CAMERA, SUNRISE = blocks(ROOT / "docs/recipes.md")
PROGRAMS = [
    pytest.param(block, id=f"{page.stem}-{index}")
    for page in PAGES
    if page.stem not in ("boards", "simulator")
    for index, block in enumerate(blocks(page))
]


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_program_runs_on_the_simulated_pico(cli, program):
    result = cli("sim", "-c", program)
    assert result.returncode == 0, result.stderr


def test_the_board_file_is_the_picos(tmp_path):
    (tmp_path / "board.py").write_text(blocks(ROOT / "docs/boards.md")[0])
    assert checked_board(str(tmp_path / "board.py")).lights == checked_board("pico").lights


def test_the_readmes_command_draws_its_picture(cli, tmp_path):
    assert cli(*shlex.split(blocks(ROOT / "README.md", "sh")[-1])[1:], cwd=tmp_path).returncode == 0
    drawn, shown = (imread(folder / "effects.png").shape for folder in (tmp_path, ROOT / "docs"))
    assert drawn == approx(shown, abs=2)  # matplotlib versions round the size differently


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.is_file()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"docs/{page.name}" in (ROOT / "README.md").read_text(encoding="utf-8")


@pytest.fixture
def cook(led_bench, tmp_path):
    def run(recipe, light):
        """Run a recipe as main.py, and return its names and the (ms, currents) of that light's model."""
        seen = []
        (tmp_path / "main.py").write_text(recipe)
        model = led_bench[light]
        led_bench.circuit.led_watchers.append(
            lambda changed: changed is model and seen.append((led_bench.now_ms, model.ma))
        )
        return vars(led_bench.boot(tmp_path / "main.py")), seen

    return run


def test_the_status_light(led_bench, cook):
    names, seen = cook(STATUS, "rgb")
    assert len({ma[2] for _, ma in seen}) > 20
    assert [ma > 0 for ma in led_bench["rgb"].ma] == [False, True, False] and not names["rgb"].busy


def test_the_idle_backlight(led_bench, cook):
    cook(IDLE, "duo")
    assert led_bench["duo"].standby
    led_bench.set_input(14, 0)
    currents = []
    for _ in range(3):
        led_bench.advance(9000)
        currents.append(led_bench["duo"].ma[0])
    assert currents == approx([30, 3, 3])


def test_the_camera_flash(cook):
    _, seen = cook(CAMERA, "duo")
    assert [ma[4] for _, ma in seen[2:]] == approx([15, 50, 15, 50, 15, 100, 15, 0])
    assert seen[-2][0] - seen[-3][0] == approx(120, abs=1)


def test_the_sunrise(cook):
    names, seen = cook(SUNRISE, "rgb")
    assert (names["rgb"].color, names["rgb"].brightness) == ((255, 238, 221), 1)
    assert seen[-1][0] == approx(60_000, abs=400)
    assert max(max(ma) for ms, ma in seen if ms < 15_000) < 2.5
