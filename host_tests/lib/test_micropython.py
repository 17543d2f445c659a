"""The on-board code on a real MicroPython, and through its cross-compiler."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from onsemi_led_tools.sim.process import has_micropython, micropython_command

ROOT = Path(__file__).parents[2]
SCENARIOS = [
    "light_interface",
    "each_chips_own",
    "ticks_and_going_dark_never_import",
    "a_tick_with_no_stack_left",
    "misspelt_attributes",
    "import_star",
    "board_files_as_any_editor_saves_them",
    "ticks_with_the_heap_locked",
    "bare_drivers_with_the_heap_locked",
    "the_lock_would_catch_an_allocation",
    "under_asyncio",
    "ten_minutes",
]


@pytest.mark.skipif(not has_micropython(), reason="MicroPython has no wheel for this platform")
@pytest.mark.parametrize("scenario", SCENARIOS)
def test_scenario(scenario):
    path = os.pathsep.join([".frozen", *(str(ROOT / folder) for folder in ("lib", "firmware", "host", "host_tests"))])
    command = [*micropython_command(), ROOT / "host_tests/on_micropython/scenarios.py", scenario]
    result = subprocess.run(
        command, env=os.environ | {"MICROPYPATH": path}, capture_output=True, text=True, timeout=600
    )
    print(result.stdout)
    assert result.stdout.endswith("passed\n") and not result.stderr, result.stderr


def test_mpy_cross_compiles_every_on_board_file(tmp_path):
    files = [path for folder in ("lib", "firmware", "boards") for path in (ROOT / folder).rglob("*.py")]
    assert len(files) > 30
    for path in files:
        subprocess.run([sys.executable, "-m", "mpy_cross", "-o", tmp_path / "out.mpy", path], check=True)


def test_package_json_lists_all_that_runs_on_the_board():
    files = [
        [path.relative_to(ROOT / top).as_posix(), path.relative_to(ROOT).as_posix()]
        for top in ("lib", "firmware")
        for path in (ROOT / top).glob("onsemi_*/**/*.py")
    ]
    assert sorted(json.loads((ROOT / "package.json").read_text())["urls"]) == sorted(files)
