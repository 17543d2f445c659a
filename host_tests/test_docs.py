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


PROGRAMS = [
    pytest.param(block, id=f"{page.stem}-{index}")
    for page in PAGES
    if page.stem not in ("boards", "simulator")
    for index, block in enumerate(blocks(page))
    if "subprocess" not in block  # that one runs on a computer
]


@pytest.mark.parametrize("program", PROGRAMS)
def test_each_program_runs_on_the_simulated_pico(cli, program):
    result = cli("sim", "--for", "3s", "-c", program)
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
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.is_file()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"docs/{page.name}" in (ROOT / "README.md").read_text(encoding="utf-8")
