"""The file that `--bom` writes. test_design_schematic.py compares its references with each drawing's."""

import codecs
import json

import pytest
from design_runs import FULL_PANEL, LCD, PANEL, read_bom, run

from onsemi_led_tools.errors import ToolError
from onsemi_led_tools.leftovers import is_leftover

RGB = "ncp5623b --current 20mA"


@pytest.fixture
def rows_of(tmp_path):
    def rows(command):
        run(command, "--bom", tmp_path / "parts.csv")
        return {row["Reference"] or row["Description"]: row for row in read_bom(tmp_path / "parts.csv")}

    return rows


def test_a_whole_file(rows_of):
    rows = rows_of(RGB)
    assert list(rows["U1"]) == ["Reference", "Qty", "Value", "Description", "Rating", "Place"]
    assert [
        (references, row["Qty"], row["Value"], row["Description"].split(". ")[0], row["Rating"])
        for references, row in rows.items()
    ] == [
        ("U1", "1", "NCP5623B", "LED driver in LLGA12", ""),
        ("C1", "1", "220 nF", "X5R ceramic", "10 V"),
        ("C2, C3", "2", "1 µF", "X5R ceramic", "10 V"),
        ("D1", "1", "", "red LED", "19.7 mA"),
        ("D2", "1", "", "green LED", "19.7 mA"),
        ("D3", "1", "", "blue LED", "19.7 mA"),
        ("R1", "1", "73.2 kΩ", "resistor, 1 %", ""),
        ("R2, R3", "2", "4.7 kΩ", "resistor, 1 %", ""),
    ]
    assert rows["C2, C3"]["Place"] == "C2 (c_in): VBAT to ground; C3 (c_out): VOUT to ground"
    assert "discontinued" in rows["U1"]["Description"]


def test_a_spreadsheet_can_tell_the_encoding_and_the_report_is_still_printed(tmp_path):
    assert json.loads(run(RGB, "--json", "--bom", tmp_path / "parts.CSV").stdout)["chip"] == "NCP5623B"
    assert (tmp_path / "parts.CSV").read_bytes().startswith(codecs.BOM_UTF8)


@pytest.mark.parametrize(
    ("command", "reference", "column", "words"),
    [
        (f"{LCD} --current 20mA", "U1", "Description", "Micro10"),
        (f"{LCD} --current 20mA", "D3", "Description", "Zener diode, optional"),
        (f"{LCD} --current 20mA", "L1", "Rating", "under 1 Ω"),
        ("ncp5608 --backlight 20mA", "U1", "Description", "TQFN24"),
        ("ncp5608 --backlight 20mA", "C1, C2, C3, C5", "Value", "1 µF"),
        ("ncp5608 --backlight 20mA --flash 1mA", "R2A", "Place", "in series with R2B"),
        ("ncp5608 --backlight 20mA --flash 1mA", "R2B", "Value", "590 kΩ"),
        ("ncp5608 --backlight 30mA --flash 100mA", "R1, R2", "Value", "6.04 kΩ"),
        (PANEL, "U1", "Description", "SOIC-14"),
        (PANEL, "R7", "Value", "needs --esr --rled --gi"),
        (PANEL, "R4", "Description", "put a wire in its place"),
        (PANEL, "C3", "Rating", "35 V"),
        (PANEL, "C4", "Rating", "200 V"),
        (PANEL, "Q1", "Description", "7.5 V on its gate"),
        (PANEL, "USB isolator", "Rating", "200 V"),
        (f"{PANEL} --r-bottom 1k", "R5", "Rating", "200 V, 143 mW"),  # 118.3 V squared over 97.6 kohm
    ],
)
def test_a_row_has_what_its_buyer_needs(command, reference, column, words, rows_of):
    assert words in rows_of(command)[reference][column]


def test_flash_leaves_the_file_off_the_board(tmp_path):
    run(RGB, "--bom", tmp_path / "parts.csv")
    assert is_leftover(tmp_path / "parts.csv")


def test_a_file_that_cannot_be_written_is_refused_before_any_other_is_written(tmp_path):
    mine = tmp_path / "mine.csv"
    mine.write_text("mine")
    for command in ([RGB], [FULL_PANEL, "--plot", tmp_path / "bode.svg"]):
        for path, words in (
            (mine, "exists already"),
            (tmp_path / "parts.xlsx", "end its name in .csv"),
            (tmp_path / "missing" / "parts.csv", "there is no folder"),
        ):
            with pytest.raises(ToolError, match=words):
                run(*command, "--schematic", tmp_path / "circuit.svg", "--bom", path)
    with pytest.raises(ToolError, match="end its name in one of"):
        run(RGB, "--schematic", tmp_path / "circuit.jpg", "--bom", tmp_path / "parts.csv")
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "mine"
