"""`onsemi-led image`, on made-up firmware. rp2040/test_install.py boots one made from the real thing."""

import struct

import pytest
from littlefs import LittleFS, UserContext

from onsemi_led_tools.board.check import checked_board
from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.flash import image as image_module
from onsemi_led_tools.flash.payload import RECORD, parse_record, record_of

FLASH, FLASH_END = 0x1000_0000, 0x1020_0000
PICO, PICO_W = 0x100A_0000, 0x1012_C000
RP2040, RP2350 = 0xE48BFF56, 0xE48BFF59


def program(name="MicroPython", version="v1.25.0", board="pico", drive=PICO):
    """A sector and a half with the Pico SDK's binary info in it."""
    flash = bytearray(b"\x55" * 0x1800)

    def place(data):
        offset = flash.index(b"\x55" * 64, 0x400)
        flash[offset : offset + len(data)] = data
        return FLASH + offset

    def text(value):
        return place(value.encode() + b"\0")

    strings = {0x02031C86: name, 0x11A9BC3A: version, 0xB63CFFBB: board}
    entries = [0x2000_0000]  # in RAM
    entries += [place(struct.pack("<HHII", 6, 0x5052, key, text(value))) for key, value in strings.items()]
    for label, start, size in (("MicroPython", drive, FLASH_END - drive), ("ROMFS", drive - 4096, 4096)):
        entries.append(place(struct.pack("<HH4IH", 7, 0x504D, text(label), start, size, 0, 3)))
    table = place(struct.pack(f"<{len(entries)}I", *entries))
    struct.pack_into("<5I", flash, 0x1D4, 0x7188EBF2, table, table + 4 * len(entries), 0, 0xE71AA390)
    return bytes(flash)


def uf2(flash, family=RP2040, start=FLASH):
    count = len(flash) // 256
    return b"".join(
        struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, start + 256 * number, 256, number, count, family)
        + flash[256 * number :][:256].ljust(476, b"\0")
        + struct.pack("<I", 0x0AB16F30)
        for number in range(count)
    )


def drop_onto_a_used_board(image):
    """The flash after the RP2040's boot ROM has taken the file. It tracks erasing by block number."""
    flash, erased = bytearray(FLASH_END - FLASH), set()
    for index in range(len(image) // 512):
        block = image[512 * index : 512 * (index + 1)]
        _, _, flags, address, size, number, count, family = struct.unpack_from("<8I", block)
        assert (flags, size, number, count, family) == (0x2000, 256, index, len(image) // 512, RP2040)
        offset = address - FLASH
        if number // 16 not in erased:
            erased.add(number // 16)
            flash[offset & ~4095 : (offset | 4095) + 1] = b"\xff" * 4096
        assert flash[offset : offset + 256] == b"\xff" * 256, f"{address:#x} is written without an erase"
        flash[offset : offset + 256] = block[32:288]
    return flash


@pytest.fixture
def make(tmp_path, monkeypatch, real_files):
    monkeypatch.setattr(image_module, "payload", lambda _: dict(real_files))

    def run(stock, board="pico", output="out.uf2", own=None, project=None):
        (tmp_path / "stock.uf2").write_bytes(stock)
        image_module.write_image(checked_board(board), tmp_path / "stock.uf2", tmp_path / output, own, project)
        return (tmp_path / output).read_bytes()

    return run


@pytest.mark.parametrize(
    ("board", "drive", "blocks", "model"), [("pico", PICO, 352, "Pico,"), ("pico_w", PICO_W, 212, "Pico W,")]
)
def test_the_image_holds_the_firmware_and_a_filesystem_that_fits(make, real_files, capsys, board, drive, blocks, model):
    firmware = program(board=board, drive=drive, version="v1.29.0-preview.7.gabcdef")
    flash = drop_onto_a_used_board(make(uf2(firmware)))
    assert flash.startswith(firmware)
    assert model in capsys.readouterr().out

    area = flash[drive - FLASH :]
    assert bytes(4096) not in area, "an old block survives"
    found = files_in(area, blocks)
    assert parse_record(found.pop(RECORD)) == record_of(real_files)
    assert found == real_files


def test_the_image_takes_the_users_files_and_does_not_count_them_as_ours(make, real_files):
    own = {"/lib/helper.py": b"1", "/boot.py": b"2", "/main.py": b"3"}
    found = files_in(drop_onto_a_used_board(make(uf2(program()), own=own))[PICO - FLASH :], 352)
    assert not {path for path, _ in parse_record(found.pop(RECORD))} & set(own) and found == real_files | own


def test_a_file_that_does_not_fit_is_named_and_leaves_no_image(make, tmp_path):
    with pytest.raises(ToolError, match=r"/film.bin does not fit.* 1408 KiB.* \d+ files of 2\d{3} KiB"):
        make(uf2(program()), own={"/film.bin": bytes(2_000_000)})
    assert not (tmp_path / "out.uf2").exists()


def test_a_folder_named_main_py_leaves_no_image(make, tmp_path):
    with pytest.raises(ToolError, match="your folder main.py"):
        make(uf2(program()), own={"/main.py/lamp.py": b""})
    assert not (tmp_path / "out.uf2").exists()


def test_a_syntax_error_in_the_program_leaves_no_image(make, tmp_path):
    with pytest.raises(ToolError, match="^lib/helper.py, line 2: SyntaxError"):
        make(uf2(program()), own={"/lib/helper.py": b"x = 1\nx = = 2\n", "/main.py": b"import helper\n"})
    assert not (tmp_path / "out.uf2").exists()


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"/lamp.py": b""}, "no main.py"),
        ({"/main.py": b"", "/boot.py": b"import wifi"}, "/boot.py does not start the lights"),
        ({"/main.py": b"", "/spare.py": b"x = = 2"}, "spare.py, line 1: SyntaxError"),
        ({"/main.py": b"", "/onsemi_led/light.py": b""}, "another copy of onsemi_led"),
    ],
)
def test_the_image_warns_as_flash_does(make, capsys, own, words):
    make(uf2(program()), own=own)
    (warning,) = capsys.readouterr().err.splitlines()
    assert warning.startswith("warning: ") and words in warning


@pytest.mark.parametrize(("board", "drive", "lacks_it"), [("pico", PICO, True), ("pico_w", PICO_W, False)])
def test_a_module_that_stays_behind_is_missed_unless_the_firmware_has_it(
    make, tmp_path, capsys, board, drive, lacks_it
):
    (tmp_path / "ntptime.py").touch()
    make(uf2(program(board=board, drive=drive)), own={"/main.py": b"import ntptime"}, project=tmp_path)
    assert ("main.py imports ntptime.py" in capsys.readouterr().err) == lacks_it


def files_in(area, blocks):
    filesystem = LittleFS(UserContext(buffer=area), mount=False, block_size=4096, block_count=blocks, prog_size=256)
    filesystem.mount()
    found = {}
    for folder, _, names in filesystem.walk("/"):
        for path in (f"{folder.rstrip('/')}/{name}" for name in names):
            with filesystem.open(path, "rb") as file:
                found[path] = file.read()
    return found


@pytest.mark.parametrize(
    ("stock", "words"),
    [
        (b"", "not a UF2"),
        (b"<html>Not found</html>" * 512, "not a UF2"),
        (uf2(program())[:-100], "damaged"),
        (uf2(program())[:-512], "damaged"),
        (uf2(program())[:-512] + bytes(512), "damaged"),
        (uf2(program())[:-512] + uf2(program())[:512], "damaged"),
        (uf2(program(), family=RP2350), "not for an RP2040"),
        (uf2(program(), start=0x2000_0000), "not for an RP2040's flash"),
        (uf2(bytes(4096)), "not MicroPython"),
        (uf2(program()[:1024]), "not MicroPython"),
        (uf2(program(name="blink")), "not MicroPython"),
        (uf2(program(version="v1.24.1")), "v1.24.1. Give 1.25 or later"),
        (uf2(program(version="v1.9")), "Give 1.25 or later"),
        (uf2(program(board="adafruit_feather_rp2040")), "'adafruit_feather_rp2040', not the Pico"),
        (uf2(program(drive=PICO_W)), "where a stock Pico does"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused(make, tmp_path, stock, words):
    with pytest.raises(ToolError, match=words):
        make(stock)
    assert not (tmp_path / "out.uf2").exists()


def test_an_image_is_not_stock_firmware(make):
    with pytest.raises(ToolError, match="holds a filesystem already"):
        make(make(uf2(program())), output="again.uf2")


@pytest.mark.parametrize(("board", "mcu"), [("esp32", "esp32"), ("pico2", "rp2350")])
def test_another_mcu_is_sent_to_flash(make, tmp_path, board, mcu):
    with pytest.raises(ToolError, match=f"is for an {mcu}.*onsemi-led flash"):
        make(uf2(program()), board=board)
    assert not (tmp_path / "out.uf2").exists()


def test_the_command_warns_of_the_loss_and_never_overwrites(cli, tmp_path):
    arguments = ("image", "--micropython", "stock.uf2", "-o", "out.uf2")
    assert cli(*arguments, cwd=tmp_path).stderr.startswith("error: cannot read stock.uf2")
    (tmp_path / "stock.uf2").write_bytes(uf2(program()))
    (tmp_path / "main.py").write_text("import helper")
    (tmp_path / "helper.py").touch()
    first = cli(*arguments, "main.py", cwd=tmp_path)
    assert "replaces all of the board's files" in first.stdout and "main.py imports helper.py" in first.stderr
    (tmp_path / "out.uf2").write_bytes(b"mine")
    again = cli(*arguments, cwd=tmp_path)
    assert (again.returncode, again.stderr) == (1, "error: out.uf2 exists already: remove it or choose another name\n")
    assert (tmp_path / "out.uf2").read_bytes() == b"mine"
    for name in ("stock.uf2", "main.py"):
        assert f"{name} exists already" in cli(*arguments[:-1], name, "main.py", cwd=tmp_path).stderr


@pytest.mark.parametrize(("main", "is_wanted"), [(None, True), ("rgb.on()", True), ("rgb = object()", False)])
def test_the_picos_board_file_goes_in_only_where_it_is_wanted(cli, tmp_path, main, is_wanted):
    (tmp_path / "stock.uf2").write_bytes(uf2(program()))
    (tmp_path / "main.py").write_text(main or "")
    result = cli("image", "--micropython", "stock.uf2", "-o", "out.uf2", *["main.py"] * bool(main), cwd=tmp_path)
    found = files_in(drop_onto_a_used_board((tmp_path / "out.uf2").read_bytes())[PICO - FLASH :], 352)
    assert ["/boot.py" in found, "/led_board.py" in found, "pico.py" in result.stdout] == [is_wanted] * 3
    assert ("pins 2, 3, 4, 5, 8 and 9" if is_wanted else "Board: none") in result.stdout and not result.stderr


def test_where_littlefs_is_missing_image_says_so_and_the_other_commands_run(cli, tmp_path, monkeypatch):
    (tmp_path / "littlefs.py").write_text("raise ModuleNotFoundError(name='littlefs')")
    (tmp_path / "stock.uf2").write_bytes(uf2(program()))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    for arguments in ["check"], ["sim", "-c", "rgb.on()"]:
        assert cli(*arguments, cwd=tmp_path).returncode == 0
    result = cli("image", "--micropython", "stock.uf2", "-o", "out.uf2", cwd=tmp_path)
    assert result.returncode == 1 and result.stderr.startswith("error: `image` needs littlefs-python. Run `pip install")
    assert not (tmp_path / "out.uf2").exists()
