"""`onsemi-led boards` and `--version`."""

import json
from pathlib import Path

import pytest

from onsemi_led_tools.board.check import check

ROOT = Path(__file__).parents[3]
NAMES = sorted(path.stem for path in (ROOT / "boards").glob("*.py"))


def test_the_list_has_every_board_with_its_mcu(cli):
    rows = {row[0]: row[1:] for row in map(str.split, cli("boards").stdout.splitlines()) if row}
    assert set(rows) >= set(NAMES)
    assert rows["pico2"][:5] == ["rp2350", "Raspberry", "Pi", "Pico", "2"]


def test_a_name_prints_the_file_and_nothing_else(cli):
    result = cli("boards", "Pico2")
    assert (result.returncode, result.stdout, result.stderr) == (0, (ROOT / "boards/pico2.py").read_text(), "")


def test_an_unknown_name_prints_no_file(cli):
    result = cli("boards", "pcio")
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == "error: there is no shipped board named 'pcio'. Did you mean 'pico'?\n"


@pytest.mark.parametrize("name", [name for name in NAMES if name != "rak11200"])  # whose SCL is a strapping pin
def test_a_shipped_board_has_no_doubtful_pin(name):
    assert check(name)[1].warnings == []


def test_the_version_is_that_of_the_mip_package(cli):
    version = json.loads((ROOT / "package.json").read_text())["version"]
    assert cli("--version").stdout == f"onsemi-led {version}\n"
