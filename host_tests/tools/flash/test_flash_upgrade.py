"""A board that holds an earlier release, whose modules have other names, takes a new flash."""

import hashlib
from pathlib import Path

import pytest
from flash_cases import NEW, OUR_BOOT, THEIRS, installed

from onsemi_led_tools.flash import update
from onsemi_led_tools.flash.payload import parse_record

RELEASED = Path(__file__).with_name("released")
FIRST, SECOND = ((RELEASED / name).read_text().split() for name in ("modules.txt", "second_modules.txt"))


def by_mip(modules):
    """Each file's name stands in for its content. In the first release, mip left the REPL commands out."""
    return {f"/lib/{name}.py": name.encode() for name in modules if modules is SECOND or name.startswith("onsemi_led/")}


def by_flash(modules):
    files = {f"/lib/{name}.mpy": b"M\x06" + name.encode() for name in modules}
    files |= {"/led_board.py": b"# old board\n", "/boot.py": b"# old\n" + OUR_BOOT}
    return files | {"/lib/onsemi_led.sha256": released_record(files)}


def released_record(files):
    return "".join(f"{hashlib.sha256(data).hexdigest()}  {path}\n" for path, data in files.items()).encode()


@pytest.fixture
def stand_ins_are_ours(monkeypatch, tmp_path_factory):
    record = tmp_path_factory.mktemp("host") / "mip.sha256"
    record.write_bytes(released_record(by_mip(FIRST) | by_mip(SECOND)))
    monkeypatch.setattr(update, "MIP_RECORD", record)


@pytest.mark.parametrize("modules", [FIRST, SECOND], ids=["first", "second"])
@pytest.mark.parametrize("ways", [[by_flash], [by_mip], [by_flash, by_mip]], ids=["flash", "mip", "both"])
def test_nothing_of_the_old_release_is_left(board, flash, real_files, stand_ins_are_ours, ways, modules):
    for way in ways:
        board.put(way(modules))
    board.put(THEIRS)
    board.power_up()
    assert not flash(real_files).err
    assert board.files() == installed(real_files) | THEIRS
    assert all(any(path.iterdir()) for path in board.root.rglob("*") if path.is_dir())


def test_the_record_of_mip_names_every_module_that_it_installed_and_that_is_gone(real_files):
    gone = {path for path in by_mip(SECOND) if path.replace(".py", ".mpy") not in real_files}
    assert {path for path, _ in parse_record(update.MIP_RECORD.read_bytes())} == set(by_mip(FIRST)) | gone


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
