"""led_bench, and how a test and a main.py take turns."""

import threading

import machine
import pytest
from pytest import approx

from onsemi_led_sim.cpython import pausing
from onsemi_led_sim.portable.program import files

BUTTON_LOOP = """
from machine import Pin
button, presses = Pin(14, Pin.IN, Pin.PULL_UP), 0
try:
    while True:
        if not button.value():
            presses += 1
            lcd.step = presses
            while not button.value():
                pass
finally:
    lcd.off()
"""


def test_the_fixture_fails_a_users_test_that_breaks_a_rule(pytester):
    pytester.makepyfile("""
        import pytest
        from machine import I2C

        def test_overdrive(led_bench):
            try:
                I2C(0).writeto(0x39, bytes([2, 127]))
            except Exception:
                pass

        @pytest.mark.led_board("rak11200", version=(1, 29))
        def test_other_board(led_bench):
            assert led_bench["rgb"].standby
    """)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=2, errors=1)
    result.stdout.fnmatch_lines(["*flash LED is limited to 100 mA*"])


def test_each_test_imports_the_users_modules_afresh(pytester):
    pytester.makepyfile(
        app="from __main__ import lcd\nlcd.on()",
        main="import app",
        test_twice="""
            import pytest

            @pytest.mark.parametrize("turn", [1, 2])
            def test_lit(led_bench, turn):
                assert led_bench.boot("main.py").lcd.step == led_bench["lcd"].step == 7
        """,
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=2)


def test_an_endless_program_goes_on_in_each_advance(led_bench, boot_text):
    main = boot_text(BUTTON_LOOP, for_ms=200)
    for level in (0, 1, 0):
        led_bench.set_input(14, level)
        led_bench.advance(50)
    assert main.presses == led_bench["lcd"].step == 2 and led_bench.now_ms == approx(351, abs=0.1)


def test_a_soft_reset_ends_the_program_without_its_finally(led_bench, boot_text):
    threads = threading.active_count()
    led_bench.set_input(14, 0)
    boot_text(BUTTON_LOOP, for_ms=100)
    led_bench.soft_reset()
    led_bench.advance(100)
    assert led_bench["lcd"].step == 1 and threading.active_count() == threads


def test_a_programs_exception_is_raised_in_the_test(led_bench, boot_text):
    boot_text("import time\ntime.sleep(1)\n1 / 0", for_ms=500)
    with pytest.raises(ZeroDivisionError):
        led_bench.advance(600)


def test_a_program_is_not_paused_inside_a_frame(led_bench, boot_text):
    boot_text("while True:\n lcd.step = 7\n lcd.step = 6", for_ms=100)
    for _ in range(20):
        led_bench.advance(0.013)
        led_bench.check()
    assert led_bench["lcd"].step in (6, 7)


def test_a_reset_after_main_has_ended_boots_again(led_bench, boot_text):
    source = "import machine\ncause = machine.reset_cause()\n"
    main = boot_text(source + "machine.Pin(14, 0, 1).irq(lambda _: machine.reset(), machine.Pin.IRQ_FALLING)")
    assert main.cause == machine.PWRON_RESET
    led_bench.set_input(14, 0)
    led_bench.advance(100)
    assert main.cause == machine.WDT_RESET


def test_what_the_program_wrote_is_in_the_benchs_files(led_bench, boot_text, tmp_path):
    boot_text("with open('log.txt', 'w') as file: file.write('hello')")
    assert (led_bench.files / "log.txt").read_text() == "hello" and not (tmp_path / "log.txt").exists()


def test_a_programs_text_files_are_utf8_with_their_own_line_ends(led_bench, boot_text, tmp_path, monkeypatch):
    def open_as_on_windows(path, mode, encoding="cp1252", newline=None):
        newline = "\r\n" if newline is None and "w" in mode else newline
        return open(path, mode, encoding=encoding, newline=newline)

    monkeypatch.setattr(files, "_host_open", open_as_on_windows)
    (tmp_path / "in.txt").write_bytes(b"5 \xc2\xb5A\r\n")
    main = boot_text("text = open('in.txt').read()\nwith open('out.txt', 'w') as file: file.write('\\u03a9\\n')")
    assert main.text == "5 \u00b5A\r\n" and (led_bench.files / "out.txt").read_bytes() == b"\xce\xa9\n"


@pytest.mark.parametrize(
    "source, options, words",
    [(BUTTON_LOOP, {}, "for_ms"), ("for _ in iter(int, 1): pass", {"for_ms": 500}, "lets no time pass")],
)
def test_a_loop_that_would_hang_the_test_fails_it(boot_text, monkeypatch, source, options, words):
    monkeypatch.setattr(pausing, "PATIENCE_SECONDS", 0.3)
    with pytest.raises(TimeoutError, match=words):
        boot_text(source, **options)


@pytest.mark.parametrize("bad", [-1, "1s", float("nan")])
def test_a_bad_for_ms_runs_nothing(led_bench, boot_text, bad):
    with pytest.raises(ValueError, match="for_ms"):
        boot_text("rgb.on()", for_ms=bad)
    assert not led_bench.mcu.events
