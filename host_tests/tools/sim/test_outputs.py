"""--plot and --vcd replace a file only with --force, and never one of the run's inputs."""

import os
from pathlib import Path

import pytest
from typer.testing import CliRunner

from onsemi_led_tools.cli import app

FILES = {
    "m.py": "import helper\nprint('ran')  # see run.vcd",
    "boot.py": "",
    "lib/helper.py": "LOGO = '/logo.png'",
    "led_board.py": 'MCU = "rp2040"\nLIGHTS = {"lcd": {"chip": "NCP5008", "cs": 2, "clk": 3}}',
    "setup.py": "RECORDED = 'sensor.vcd'",
    "logo.png": "mine",
    "sensor.vcd": "mine",
    "page_1.txt": "a program may work this name out",
    "run.vcd": "mine",
    "run.svg": "mine",
}


@pytest.fixture
def sim(tmp_path, monkeypatch):
    """Returns the error, if there is one. A refused run must print nothing and change no file."""
    monkeypatch.chdir(tmp_path)
    Path("lib").mkdir()
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(*options):
        result = CliRunner().invoke(app, ["sim", "m.py", "--setup", "setup.py", *options])
        if result.exit_code:
            assert not result.stdout and {name: Path(name).read_text() for name in FILES} == FILES
        return str(result.exception or "")

    return run


@pytest.mark.parametrize("name", ["m.py", "lib/../m.py", "boot.py", "lib/helper.py", "led_board.py", "setup.py"])
def test_code_is_never_replaced(sim, name):
    assert "which this run reads" in sim("--vcd", name, "--force")
    assert "--force" not in sim("--vcd", name)


def test_nor_is_the_programs_data(sim):
    assert "which this run reads" in sim("--plot", "logo.png", "--force")
    assert "which this run reads" in sim("--vcd", "sensor.vcd", "--force")
    assert "not a .vcd file" in sim("--vcd", "page_1.txt", "--force")


@pytest.mark.parametrize(("link", "target"), [(os.link, "m.py"), (os.symlink, "m.py"), (os.symlink, "page_1.txt")])
def test_nor_is_either_through_a_link(sim, link, target):
    try:
        link(target, "link.svg")
    except OSError:
        pytest.skip("this system makes no such link")
    assert "would replace link.svg" in sim("--plot", "link.svg", "--force")


@pytest.mark.parametrize("name", ["new.svg", "run.svg"])
def test_one_output_does_not_replace_the_other(sim, name):
    assert "both name" in sim("--plot", name, "--vcd", f"lib/../{name}", "--force")
    assert not Path("new.svg").exists()


def test_only_force_replaces_an_earlier_output(sim):
    assert "add --force" in sim("--vcd", "run.vcd") and "add --force" in sim("--plot", "run.svg")
    assert not sim("--vcd", "run.vcd", "--plot", "run.svg", "--force")
    assert "$timescale" in Path("run.vcd").read_text() and "<svg" in Path("run.svg").read_text()
    os.rename("run.vcd", "trace.txt")
    assert not sim("--vcd", "trace.txt", "--force")
