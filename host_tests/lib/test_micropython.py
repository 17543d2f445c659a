"""The on-board code on a real MicroPython, and through its cross-compiler."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from onsemi_led_tools.sim.process import has_micropython, micropython_command
from rigs import PORTS

ROOT = Path(__file__).parents[2]
SCENARIOS = [
    "light_interface",
    "each_chips_own",
    "ticks_and_going_dark_never_import",
    "a_tick_with_no_stack_left",
    "no_import_starts_on_a_short_stack",
    "bare_faults_in_a_hard_interrupt",
    "misspelt_attributes",
    "import_star",
    "ticks_with_the_heap_locked",
    "a_flashs_time_out_with_the_heap_locked",
    "bare_drivers_with_the_heap_locked",
    "off_with_the_heap_locked",
    "a_lights_first_new_limit_takes_no_memory_once_it_is_worked_out",
    "the_lock_would_catch_an_allocation",
    "under_asyncio",
    "ten_minutes",
]


def on_micropython(script, *arguments, code="", lib="lib", options=()):
    if not has_micropython():
        pytest.skip("MicroPython has no wheel for this platform")
    path = os.pathsep.join([".frozen", *(str(ROOT / folder) for folder in (lib, "firmware", "host", "host_tests"))])
    command = [*micropython_command(), *options, ROOT / "host_tests/on_micropython" / script, *arguments]
    result = subprocess.run(
        command, env=os.environ | {"MICROPYPATH": path}, input=code, capture_output=True, text=True, timeout=600
    )
    print(result.stdout)
    assert not result.returncode and not result.stderr, result.stderr
    return result.stdout


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_scenario(scenario):
    assert on_micropython("scenarios.py", scenario).endswith("passed\n")


def test_limits_change_whole_or_not_at_all_when_the_heap_runs_out():
    printed = on_micropython("scenarios.py", "limits_with_the_heap_nearly_full", options=("-X", "heapsize=2M"))
    assert printed == "passed\n"


def test_ticks_that_keep_running_out_of_stack_print_the_remedy_once_a_board():
    lines = on_micropython("scenarios.py", "ticks_on_a_short_stack").splitlines()[:-1]
    for (mcu, _), line in zip(PORTS, lines, strict=True):
        assert ("less deeply" if mcu == "rp2040" else "_thread.stack_size(12 * 1024)") in line


def loaded(code, version="25"):
    return set(on_micropython("loading.py", version, "floor", code=code).split())


@pytest.mark.parametrize(
    "call, modules",
    [
        ("BareNCP5008(2, 3).write(4)", ["ncp5008"]),
        ("BareNCP5608(i2c).write(4, 0)", ["i2c", "ncp5608"]),
        ("BareNCP5623(i2c).write(20, 31, 12, 0)", ["i2c", "ncp5623"]),
        ("BareNCS29001(8, 9).write(30_000)", ["ncs29001", "pwm"]),
    ],
)
def test_a_bare_driver_loads_nothing_of_the_lights(call, modules):
    assert loaded("onsemi_led." + call) == {"core", "drivers", *("drivers." + name for name in modules)}


def modules(*names):
    """Those modules of the package. A name that it does not have would make a test pass for nothing."""
    for name in names:
        assert importlib.util.find_spec("onsemi_led." + name), name
    return set(names)


EFFECTS = modules("playback", "playback.player", "playback.jobs", "core.patterns")
RARE = modules(
    "playback.beat",
    "playback.waiting",
    "lights.blending",
    "lights.describing",
    "core.wording",
    "core.color_text",
    "core.color_names",
    "core.ncp5623_blend",
    "core.preloading",
)
RGB = "rgb = onsemi_led.NCP5623B(i2c)\n"


def test_a_light_without_effects_loads_no_player_pattern_or_timer():
    steady = """
for light in rgb, onsemi_led.NCP5608(i2c).flash, onsemi_led.NCP5008(2, 3), onsemi_led.NCS29001(8, 9):
    light.brightness = light.dimmer = 0.5
    light.nudge(0.1), light.toggle(), light.set(**light.state), light.fade(1, 0), light.stop(), light.wait()
rgb.color = "orange"
onsemi_led.suspend(), onsemi_led.resume()
"""
    assert not loaded(RGB + steady) & (EFFECTS | RARE)
    assert not loaded(RGB + "rgb.current_ma = 5; rgb.step = 3; rgb.channels[0].on()") & EFFECTS


@pytest.mark.parametrize("version, rare", [("25", set()), ("27", {"playback.beat"}), ("29", set())])
def test_a_pulse_loads_no_rare_part(version, rare):
    assert loaded(RGB + "rgb.color = 'orange'; rgb.pulse()", version) & (EFFECTS | RARE) == EFFECTS | rare


def test_a_steady_light_goes_dark_without_an_import():
    lit = RGB + "rgb.on()\n"
    dark = "rgb.off(); rgb.color = 'black'; rgb.color = [0, 0, 0]; rgb.current_ma = rgb.brightness = 0; rgb.deinit()"
    assert loaded(lit + dark) == loaded(lit)


@pytest.mark.parametrize(
    "module, code",
    [
        ("core.color_text", "rgb.color = '#f80'"),
        ("core.color_names", "rgb.color = 'teal'"),
        ("core.patterns", "rgb.blink()"),
        ("playback.player", "rgb.fade(1, 100)"),
        ("playback.jobs", "rgb.fade(1, 100)"),
        ("playback.beat", "rgb.blink()"),
        ("core.wheel", "rgb.cycle()"),
        ("core.ncp5623_blend", "rgb.color = 'red'; rgb.fade_color('blue', 100)"),
        ("core.wording", "rgb.brightness = 50"),
        ("lights.describing", "repr(rgb)"),
        ("playback.waiting", "rgb.fade(1, 30); rgb.wait()"),
        ("lights.ncp5623.channels", "got = rgb.channels; assert globals().setdefault('first', got) is got"),
        ("lights.ncp5623.registers", "rgb.step = 3"),
        ("lights.ncp5623.ramp", "rgb.ramp(9, 8)"),
    ],
)
def test_a_callback_can_use_a_part_that_the_main_program_is_loading(module, code):
    assert on_micropython("loading.py", "27", "race", module, code=code) == "2 calls\n"


@pytest.mark.parametrize("export", ["NCP5608", "BareNCP5008", "suspend", "hsv", "effects"])
def test_callbacks_go_on_while_an_export_loads(export):
    """A callback runs at every jump, and counts the modules that came since its last run."""
    assert int(on_micropython("loading.py", "27", "most_between_callbacks", code="onsemi_led." + export)) <= 2


@pytest.mark.parametrize("names", ["effects, NCP5623B", "NCP5623B, effects"])
def test_after_importing_effects_no_effect_loads_anything(names):
    start = f"from onsemi_led import {names}\nrgb = NCP5623B(i2c)\n"
    played = "rgb.blink(); rgb.cycle(); rgb.notify([(1, 9, 'red')]); rgb.fade_color('blue', 9); rgb.wait()"
    assert loaded(start + "onsemi_led.core._load_undisturbed = None\n" + played, "27") == loaded(start, "27")


def test_importing_effects_after_a_first_effect_loads_the_rest():
    assert "core.wheel" in loaded(RGB + "rgb.blink(); from onsemi_led import effects")


def test_importing_effects_loads_no_colour_for_a_white_light():
    found = loaded("from onsemi_led import NCP5008, effects")
    assert found >= EFFECTS and not found & modules("core.color", "core.ncp5623", "core.wheel", "playback.beat")
    assert not [name for name in found if "5623" in name or "color" in name]


def test_a_name_that_is_no_module_is_refused():
    with pytest.raises(AssertionError, match="playback.gone"):
        modules("playback.gone")


def copy_of_the_package(folder):
    shutil.copytree(ROOT / "lib/onsemi_led", folder / "onsemi_led", ignore=shutil.ignore_patterns("__pycache__"))
    return folder


def test_after_preload_every_member_works_with_the_packages_folder_gone(tmp_path):
    assert on_micropython("without_files.py", "preload", lib=copy_of_the_package(tmp_path)).endswith("passed\n")


def test_without_preload_that_test_fails(tmp_path):
    assert "ImportError" in on_micropython("without_files.py", "lazy", lib=copy_of_the_package(tmp_path))


def test_preload_loads_nothing_for_a_kind_of_light_that_is_not_imported():
    assert not loaded("onsemi_led.NCP5008; onsemi_led.preload()") & modules("core.color", "core.ncp5608")
    assert not loaded("onsemi_led.BareNCP5008; onsemi_led.preload()") & modules("lights", "state", "playback")


def test_a_package_in_the_current_folder_still_loads_its_parts_after_a_chdir(tmp_path):
    if not has_micropython() or os.name == "nt":
        pytest.skip("this needs a MicroPython whose paths are like a board's")
    program = "import os; from onsemi_led import BareNCP5608; os.chdir('/'); from onsemi_led import hsv; print(hsv(0))"
    result = subprocess.run(
        [*micropython_command(), "-c", "import sys; sys.path[:] = ['']; " + program],
        cwd=copy_of_the_package(tmp_path),
        capture_output=True,
        text=True,
    )
    assert result.stdout == "(255, 0, 0)\n"


@pytest.mark.parametrize("check", ["second_thread", "callback", "full_queue", "ctrl_c"])
def test_exactly_one_side_runs_a_load(check):
    assert on_micropython("late_parts.py", check) == "passed\n"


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
