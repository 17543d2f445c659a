"""`flash` refuses what cannot fit before it changes a file, and takes what can."""

import os
import sys

import pytest
from fake_board import no_space
from flash_cases import NEW, installed, refusal

from onsemi_led_tools.flash.payload import PARTIAL

BLOCK = 4096
MAIN = {"/main.py": b""}


def pages(count, size):
    return {f"/www/page_{number:04}.html": bytes(size) for number in range(count)} | MAIN


@pytest.fixture
def board(board):
    board.put(installed(NEW) | MAIN)
    return board


def test_3000_files_that_do_not_fit_are_refused_with_their_count_and_size(board, flash):
    message = refusal(flash, own=pages(3000, 1024))
    assert "has 1400 KiB free" in message and "3000 files of 3000 KiB" in message
    assert not board.changes


def test_3000_files_that_the_board_has_take_an_update(board, flash):
    board.put(pages(3000, 1))
    assert "1 written, 3005 unchanged" in flash(own=pages(3000, 1) | {"/main.py": b"x = 1"}).out


# littlefs keeps a file of up to 512 bytes in its folder's blocks on rp2, where FAT gives each one a block.
@pytest.mark.parametrize(
    ("drive", "own", "fits"),
    [
        ("<VfsLfs2>", pages(60, 10), True),
        ("<VfsLfs2>", pages(60, 400), False),
        ("<VfsLfs2>", pages(6, 600), True),
        ("<VfsLfs2>", pages(13, 600), False),
        ("<VfsLfs2>", {f"/{number}/a": b"" for number in range(7)}, False),
        ("<VfsFat>", pages(10, BLOCK), True),
        ("<VfsFat>", pages(11, BLOCK), False),  # /www takes a block, and so does the folder for the file on its way
        ("<VfsFat>", pages(13, 10), False),
    ],
)
def test_files_count_as_the_filesystem_stores_them(board, flash, drive, own, fits):
    board.drives["/"], board.free_blocks = drive, 12
    if fits:
        flash(own=own)
        assert board.files().items() >= own.items()
    else:
        assert "too little" in refusal(flash, own=own) and not board.changes


@pytest.mark.parametrize("drive", ["<VfsLfs2>", "<VfsFat>"])
def test_a_replaced_file_needs_room_beside_the_old_one_and_then_frees_that(board, flash, drive):
    old, new = ({f"/{name}.bin": fill * 10_000 for name in "abcd"} for fill in (b"0", b"1"))
    board.put(old)
    board.drives["/"], board.free_blocks = drive, 2
    assert "4 files of 40 KiB" in refusal(flash, own=new)
    board.free_blocks = 5
    flash(own=new)
    assert board.files().items() >= new.items()


def test_folders_that_the_board_has_cost_nothing(board, flash):
    board.put({f"/{number}/theirs": b"" for number in range(7)})
    board.free_blocks = 4
    assert "7 written" in flash(own={f"/{number}/a": b"" for number in range(7)}).out


# As an emulated Pico with MicroPython 1.25 takes them. The folder for the file on its way needs two blocks.
@pytest.mark.parametrize(
    ("free", "size", "has_folder", "fits"),
    [(1, 10, False, False), (11, 9 * 4080, False, True), (11, 10 * 4080, False, False), (9, 9 * 4080, True, True)],
)
def test_a_nearly_full_board_is_judged_to_the_block(board, flash, free, size, has_folder, fits):
    board.free_blocks, own = free, {"/a.bin": bytes(size)} | MAIN
    if has_folder:
        board.put({PARTIAL: b""})
    if fits:
        assert "1 written" in flash(own=own).out
    else:
        assert "too little" in refusal(flash, own=own) and not board.changes


def test_a_folder_that_finds_no_room_is_reported_as_that(board, flash, monkeypatch):
    monkeypatch.setattr(os, "mkdir", no_space)
    assert "filesystem is full" in refusal(flash, own={"/a.bin": b""})


def test_a_file_for_a_card_is_refused_since_no_rename_crosses_drives(board, flash):
    board.drives["/sd"] = "<VfsFat>"
    assert "the drive at /sd" in refusal(flash, own={"/a.bin": b"", "/sd/film.bin": b""}) and not board.changes
    assert "1 written" in flash(own={"/sdk/film.bin": b""}).out


def test_the_drivers_need_room_too_and_a_full_board_that_has_them_is_left_in_peace(board, flash, real_files):
    board.free_blocks = 0
    assert "0 written" in flash().out
    board.free_blocks = 20
    assert "too little" in refusal(flash, files=real_files) and not board.changes


def test_without_littlefs_only_a_tight_fit_is_left_in_doubt(board, flash, monkeypatch):
    monkeypatch.setitem(sys.modules, "littlefs", None)
    assert not flash(own={"/old.bin": bytes(20 * BLOCK)} | MAIN).err
    board.free_blocks = 12
    board.changes.clear()
    assert "too little" in refusal(flash, own=pages(13, 600)) and not board.changes
    for own in pages(60, 10), {"/old.bin": b"", "/new.bin": bytes(20 * BLOCK)} | MAIN:
        assert "pip install littlefs-python" in flash(own=own).err
        assert board.files().items() >= own.items()
