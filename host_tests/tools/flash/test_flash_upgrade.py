"""A board that holds an earlier release, whose modules have other names, takes a new flash or mip install."""

import hashlib
import json
import os
import subprocess
from pathlib import Path, PurePosixPath

import pytest
from flash_cases import NEW, OUR_BOOT, THEIRS, installed

from onsemi_led_tools.flash import update
from onsemi_led_tools.flash.payload import parse_record
from onsemi_led_tools.sim.process import has_micropython, micropython_command

ROOT = Path(__file__).parents[3]
RELEASED = Path(__file__).with_name("released")
COMMITS = {"first": "1b77fde", "second": "7a63c1d", "third": "166babc", "fourth": "e05a28f", "fifth": "2ebdcce"}
RELEASES = {name: (RELEASED / f"{name}_modules.txt").read_text().split() for name in COMMITS}
PACKAGE = json.loads((ROOT / "package.json").read_text())

each_release = pytest.mark.parametrize("modules", RELEASES.values(), ids=COMMITS.values())


def by_mip(modules):
    """Each file's name stands in for its content. In the first release, mip left the REPL commands out."""
    left_out = "onsemi_repl/" if modules is RELEASES["first"] else ()
    return {f"/lib/{name}.py": name.encode() for name in modules if not name.startswith(left_out)}


def by_flash(modules):
    files = {f"/lib/{name}.mpy": b"M\x06" + name.encode() for name in modules}
    files |= {"/led_board.py": b"# old board\n", "/boot.py": b"# old\n" + OUR_BOOT}
    return files | {"/lib/onsemi_led.sha256": released_record(files)}


def released_record(files):
    return "".join(f"{hashlib.sha256(data).hexdigest()}  {path}\n" for path, data in files.items()).encode()


@pytest.fixture
def stand_ins_are_ours(monkeypatch, tmp_path_factory):
    record = tmp_path_factory.mktemp("host") / "mip.sha256"
    record.write_bytes(b"".join(released_record(by_mip(modules)) for modules in RELEASES.values()))
    monkeypatch.setattr(update, "MIP_RECORD", record)


@each_release
@pytest.mark.parametrize("ways", [[by_flash], [by_mip], [by_flash, by_mip]], ids=["flash", "mip", "both"])
def test_nothing_of_the_old_release_is_left(board, flash, real_files, stand_ins_are_ours, ways, modules):
    for way in ways:
        board.put(way(modules))
    board.put(THEIRS)
    board.power_up()
    assert not flash(real_files).err
    assert board.files() == installed(real_files) | THEIRS
    assert all(any(path.iterdir()) for path in board.root.rglob("*") if path.is_dir())


def test_modules_that_a_later_version_drops_or_turns_into_a_folder_go_too(board, flash, stand_ins_are_ours):
    later = NEW | {"/lib/onsemi_led/lights/ncp5623/__init__.mpy": b"M\x06", "/lib/onsemi_led/drivers.mpy": b"M\x06"}
    board.put(by_flash(RELEASES["third"]) | by_mip(RELEASES["third"]))
    flash(later)
    assert board.files() == installed(later) and not (board.root / "lib/onsemi_led/drivers").exists()


def test_the_record_of_mip_names_every_module_that_it_has_installed():
    named = {path for path, _ in parse_record(update.MIP_RECORD.read_bytes())}
    assert named == {path for modules in RELEASES.values() for path in by_mip(modules)}


@each_release
def test_nothing_that_a_new_mip_install_leaves_behind_is_imported_in_its_place(modules):
    """mip removes nothing. MicroPython takes a folder before a .py, and that before an .mpy: py/builtinimport.c."""
    new = {PurePosixPath(path).with_suffix("") for path, _ in PACKAGE["urls"]}
    old_folders = {folder for name in modules for folder in PurePosixPath(name).parents[:-1]}
    new_folders = {folder for name in new for folder in name.parents[:-1]}
    assert not new & old_folders, "the old folder would hide the module of its name"
    assert {folder / "__init__" for folder in old_folders & new_folders} <= new, "the old __init__ would run"


@each_release
@pytest.mark.skipif(not has_micropython(), reason="MicroPython has no wheel here")
def test_micropython_runs_a_new_mip_install_among_the_old_files(board, modules):
    """No stand-in for an old file can be imported."""
    board.put(by_flash(modules) | dict.fromkeys(by_mip(modules), b"raise SystemExit(1)"))
    board.put({f"/lib/{path}": (ROOT / source).read_bytes() for path, source in PACKAGE["urls"]})
    names = [path.removesuffix(".py").removesuffix("/__init__").replace("/", ".") for path, _ in PACKAGE["urls"]]
    program = f"""
from onsemi_led_sim import Bench
with Bench({{"lcd": {{"chip": "NCP5008", "cs": 2, "clk": 3}}}}) as bench:
    from onsemi_led import NCP5008
    NCP5008(2, 3).step = 5
    import {", ".join(names)}
    print(bench["lcd"].step, onsemi_led.__file__)
"""
    path = os.pathsep.join([".frozen", str(board.root / "lib"), str(ROOT / "host")])
    result = subprocess.run(
        [*micropython_command(), "-c", program], env=os.environ | {"MICROPYPATH": path}, capture_output=True, timeout=60
    )
    assert result.stdout.decode() == f"5 {board.root}/lib/onsemi_led/__init__.py\n", result.stderr


@pytest.mark.parametrize("edit", ["", "# mine\n"])
def test_a_retired_source_goes_only_if_unedited(board, flash, edit):
    source = {"/lib/onsemi_led/drivers/ncp5623c.py": ((RELEASED / "ncp5623c.py.txt").read_text() + edit).encode()}
    board.put(source)
    flash()
    assert board.files() == installed(NEW) | (source if edit else {})


def test_half_a_file_that_an_earlier_flash_left_is_cleared_away(board, flash):
    board.put({"/lib/onsemi_led.part": b"M\x06"})
    flash()
    assert board.files() == installed(NEW) and all(
        any(path.iterdir()) for path in board.root.rglob("*") if path.is_dir()
    )
