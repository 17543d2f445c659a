"""The Makefile's own recipes, each in a folder that holds only a copy of it."""

import shutil
import subprocess
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="there is no make here")


@pytest.fixture
def make(tmp_path):
    shutil.copy(Path(__file__).parents[2] / "Makefile", tmp_path)
    return lambda target: subprocess.check_output(["make", "-s", target], cwd=tmp_path, text=True)


def test_help_lists_each_described_target_and_installs_nothing(make, tmp_path):
    with (tmp_path / "Makefile").open("a") as makefile:
        makefile.write("\ndraw-2: .venv/ready ## Draw: all of it.\n")
    described = dict(line.split(maxsplit=2)[1:] for line in make("help").splitlines())
    assert described.keys() >= {"demo", "flash", "test", "quick", "format", "clean", "help"}
    assert described["draw-2"] == "Draw: all of it."
    assert not (tmp_path / ".venv").exists()


def test_clean_removes_caches_and_nothing_else(make, tmp_path):
    caches = {".mypy_cache/a", ".pytest_cache/a", ".ruff_cache/a", ".hypothesis/a", "lib/my lamp/__pycache__/a.pyc"}
    kept = {"led_board.py", "main.py", "out.uf2", "lib/font.mpy", "dist/lamp.uf2", ".venv/lib/__pycache__/a.pyc"}
    for name in caches | kept:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    make("clean")
    left = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    assert left == kept | {"Makefile"}
