"""`check` shows each part's value, and marks those that the board file does not give."""

import pytest
from board_texts import board_text, check_text

from onsemi_led_tools.board.show import list_boards, print_wiring


def checked(entry):
    return check_text(board_text("rp2040", {"sda": 4, "scl": 5}, led=entry))


@pytest.mark.parametrize(
    "entry, parts",
    [
        ({"chip": "NCP5623B"}, "r_set 48 kohm (assumed); order RGB (assumed)"),
        ({"chip": "NCP5623C", "r_set": 48_000, "order": "bgr"}, "r_set 48 kohm; order BGR"),
        (
            {"chip": "NCP5608", "r_flash": 6810, "backlight_leds": 3},
            "r_backlight 6 kohm (assumed); r_flash 6.81 kohm; backlight_leds 3",
        ),
        (
            {"chip": "NCP5008Local", "cs": 2, "v_bat": 3.6, "v_load": None},
            "r_ref 30 kohm (assumed); v_bat 3.6 V; v_load not given; efficiency 80 % (assumed)",
        ),
        ({"chip": "NCS29001", "pwm": 8, "stby": 9, "r_sense": 0.47}, "r_sense 0.47 ohm; v_fbp 0.8 V (assumed)"),
    ],
)
def test_each_chips_parts(entry, parts, capsys):
    board, found = checked(entry)
    assert "; ".join(found.lights["led"].parts) == parts
    print_wiring(board, found)
    printed = capsys.readouterr().out
    assert all(part in printed for part in parts.split("; "))
    assert ("An assumed value is not in the board file" in printed) == ("assumed" in parts)


def test_the_list_of_boards_leads_to_the_projects_board_file(capsys):
    list_boards()
    assert capsys.readouterr().out.endswith("onsemi-led boards pico > led_board.py\n")
