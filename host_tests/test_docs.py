"""The manual's examples show what it says, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from pytest import approx

from onsemi_led_tools.board.check import checked_board
from recipes import RECIPES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language="python"):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


# The Pico's lights, with the resistors of the circuits that the manual draws.
DRAWN_CIRCUITS = """
MCU = "rp2040"
I2C = {"sda": 4, "scl": 5}
LIGHTS = {
    "rgb": {"chip": "NCP5623B", "r_set": 73_200},
    "duo": {"chip": "NCP5608", "r_backlight": 9_090, "r_flash": 6_040},
    "lcd": {"chip": "NCP5008", "cs": 2, "clk": 3, "r_ref": 51_100, "v_bat": 3.6, "v_load": 10.5},
    "keys": {"chip": "NCP5008Local", "cs": 6},
    "panel": {"chip": "NCS29001", "pwm": 8, "stby": 9, "r_sense": 4.02},
}
"""

# For a page: whether its programs are for those circuits, and what they show, in this order.
# An NCP5623 gives 1440 V / r_set, times a PWM value out of 31. An NCP5608's step is 6 V / its resistor.
SHOWN = {
    "README": (False, ["rgb red: 30.00 mA", "rgb green: 11.61 mA"]),
    "getting-started": (True, ["rgb red: 19.67 mA", "rgb green: 7.62 mA"] * 2 + ["backlight: 4.62 mA"]),
    "api": (False, ["rgb red: 30.00 mA", "\n20\n", "0x38 b'_'", "0x38 b'l'", "0x38 b'\\x80'", "0x38 b'4'"]),
    "ncp5008": (True, ["lcd: 19.", "\n7 19.", "keys: "]),
    "ncp5608": (True, ["backlight: 14.52 mA", "flash: 99.34 mA", "backlight: 0.00 mA", "flash: 0.00 mA"]),
    "ncp5623": (True, ["red: 19.67 mA", "blue: ", "red: 19.67 mA", *["green: 19.67 mA", "green: 0.00 mA"] * 2]),
    "ncs29001": (True, ["panel: 99.50 mA", "\n99.5", "panel: 0.00 mA"]),
}


def simulate(cli, program, board="pico"):
    result = cli("sim", "--board", board, "--for", "3s", "-c", program)
    assert result.returncode == 0 and "Error" not in result.stdout + result.stderr, result.stdout + result.stderr
    return result.stdout


# The programs of boards.md and simulator.md are board files and tests, which have tests of their own.
WITH_PROGRAMS = {page.stem for page in PAGES if blocks(page)} - {"boards", "simulator", "recipes"} | set(SHOWN)


@pytest.mark.parametrize("page", [page for page in PAGES if page.stem in WITH_PROGRAMS], ids=lambda page: page.stem)
def test_a_pages_programs_show_what_it_says(cli, tmp_path, page):
    is_drawn, expected = SHOWN.get(page.stem, (False, []))
    (tmp_path / "drawn.py").write_text(DRAWN_CIRCUITS)
    shown = "".join(simulate(cli, program, tmp_path / "drawn.py" if is_drawn else "pico") for program in blocks(page))
    for text in expected:
        assert text in shown
        shown = shown.partition(text)[2]


@pytest.mark.parametrize("heading", [heading for heading in RECIPES if "from a computer" not in heading])
def test_a_recipe_lights_an_led_in_the_sim_command(cli, heading):
    """test_recipes.py has the details, on CPython."""
    use = "try_white(1, 0.6, 0.4)" if heading == "Calibrating white" else ""
    assert re.search(r": (?!0\.00)[\d.]+ mA", simulate(cli, RECIPES[heading] + use))


def test_the_board_file_is_the_picos(tmp_path):
    (tmp_path / "board.py").write_text(blocks(ROOT / "docs/boards.md")[0])
    assert checked_board(str(tmp_path / "board.py")).lights == checked_board("pico").lights


def plotted_area(picture):
    """What is inside the plots' frames, at one size. Each version of matplotlib leaves other margins around that."""
    pixels = imread(picture)[..., :3]
    is_dark = pixels.max(axis=2) < 0.6
    rows, columns = (np.flatnonzero(is_dark.mean(axis=axis) > 0.5) for axis in (1, 0))
    return pixels[
        np.ix_(*(np.linspace(at[0], at[-1], size).round().astype(int) for at, size in ((rows, 520), (columns, 720))))
    ]


def inks(picture):
    """Which pixels are red, green, blue and dark grey."""
    pixels = plotted_area(picture)
    is_colored = np.ptp(pixels, axis=2) > 0.3
    strongest = pixels.argmax(axis=2)
    return [*(is_colored & (strongest == index) for index in range(3)), ~is_colored & (pixels.max(axis=2) < 0.6)]


def share_far_from(ink, other, pixels=4):
    """The share of one ink's pixels that have none of the other's nearby."""
    padded, size = np.pad(other, 2 * pixels), 2 * pixels + 1
    return np.mean([not padded[y : y + size, x : x + size].any() for y, x in np.argwhere(ink) + pixels])


def test_the_readmes_command_draws_its_picture(cli, tmp_path):
    """Each line must be within a few pixels of its twin."""
    assert cli(*shlex.split(blocks(ROOT / "README.md", "sh")[-1])[1:], cwd=tmp_path).returncode == 0
    assert imread(tmp_path / "effects.png").shape == approx(imread(ROOT / "docs/effects.png").shape, abs=2)
    for drawn, shown in zip(inks(tmp_path / "effects.png"), inks(ROOT / "docs/effects.png"), strict=True):
        assert share_far_from(drawn, shown) < 0.01 and share_far_from(shown, drawn) < 0.01


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.is_file()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"docs/{page.name}" in (ROOT / "README.md").read_text(encoding="utf-8")
