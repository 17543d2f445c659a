"""The MCU's name: its spellings, what each MCU runs out of, and ESP32s that the tools do not know."""

import pytest
from board_texts import board_text, check_text, errors, local

BUS = {"id": 0, "sda": 4, "scl": 5}
DUO = {"chip": "NCP5608"}
P4 = board_text("ESP32-P4", BUS, duo=DUO, lcd={"chip": "NCP5008", "cs": 53, "clk": 54})


@pytest.mark.parametrize("given", ["ESP32-C6", "esp32_c6", " ESP32 C6 ", "ESP32\N{NON-BREAKING HYPHEN}C6"])
def test_a_known_mcu_in_any_spelling_is_checked(given):
    board, found = check_text(board_text(given, lcd=local(2)))
    assert (board.mcu, found.warnings) == ("esp32c6", [])


@pytest.mark.parametrize("given", ["esp8266", "esp23c6", "", 32, ["esp32"]])
def test_what_is_no_esp32_is_refused(given):
    (error,) = errors(board_text(given, lcd=local(2)))
    assert f"MCU: {given!r} is not supported" in error and "Did you mean" not in error


@pytest.mark.parametrize(
    ("mcu", "pins"), [("esp32c6", (0, 1, 2, 3, 6, 7, 18)), ("esp32s2", (1, 2, 3, 4, 5, 6, 7, 8, 9))]
)
def test_one_light_more_than_there_are_pwm_channels(mcu, pins):
    (error,) = errors(board_text(mcu, **{f"lcd{pin}": local(pin) for pin in pins}))
    assert f"lcd{pins[-1]}: the {mcu} has only {len(pins) - 1} PWM channels" in error


def test_an_s2_has_a_second_bus_and_a_c6_has_none():
    bus = {"id": 1, "sda": 6, "scl": 7}
    assert check_text(board_text("esp32s2", bus, duo=DUO))[1].warnings == []
    assert "the esp32c6 has no bus 1" in errors(board_text("esp32c6", bus, duo=DUO))[0]


@pytest.mark.parametrize(
    ("given", "name", "remedy"),
    [
        ("ESP32-C5", "esp32c5", "Keep clear of"),
        ("esp32c61", "esp32c61", "Keep clear of"),
        ("esp32h2", "esp32h2", "Keep clear of"),
        ("ESP32-C3-12F", "esp32c3-12f", 'write MCU = "esp32c3"'),
        ("ESP32-S3-WROOM-1", "esp32s3-wroom-1", 'write MCU = "esp32s3"'),
        ("ESP32-CAM", "esp32-cam", 'write MCU = "esp32"'),
        ("esp32c5\n\x1b[2J", "esp32c5-2j", "Keep clear of"),
    ],
)
def test_another_esp32_passes_with_one_warning(given, name, remedy):
    board, found = check_text(board_text(given, BUS, duo=DUO, a=local(12), b=local(54)))
    (warning,) = found.warnings
    assert board.mcu == name
    assert f"the {name}, so its pins were not checked" in warning and remedy in warning


@pytest.mark.parametrize(
    ("bus", "light", "message"),
    [
        (BUS, local(4), "pin 4 is used twice, also as sda of I2C. Choose a free pin from your board's pinout."),
        (BUS, local(-1), "the largest ESP32 has no pin -1"),
        (BUS, {"chip": "NCP5623B", "r_set": 48}, "r_set must be"),
        (BUS | {"id": 2}, DUO, "the largest ESP32 has no bus 2"),
    ],
)
def test_another_esp32_is_refused_what_none_can_do(bus, light, message):
    assert message in errors(board_text("esp32c5", bus, led=light))[0]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["check"], "cs 53, clk 54"),
        (["bring-up"], "Bring-up of led_board.py (esp32p4)"),
        (["sim", "--press", "50@1ms", "-c", "import sys; lcd.step = 3; print(sys.platform, lcd.step)"], "esp32 3"),
    ],
)
def test_the_commands_work_for_another_esp32(cli, tmp_path, command, words):
    (tmp_path / "led_board.py").write_text(P4)
    result = cli(*command, cwd=tmp_path)
    assert result.returncode == 0 and words in result.stdout
    assert "its pins were not checked" in result.stderr


def test_the_fixture_works_for_another_esp32(pytester):
    pytester.makepyfile(
        led_board=P4,
        test_lamp="""
        def test_lamp(led_bench):
            led_bench.boot().duo.backlight.current_ma = 10
            assert round(led_bench["duo"].ma[0]) == 10
        """,
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
