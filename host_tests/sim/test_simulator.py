"""The models refuse what the datasheets forbid, and the fake machine has its ports' traps."""

import ast
import gc
import sys
import time
from pathlib import Path

import pytest
from machine import I2C, PWM, Pin, SoftI2C, Timer
from pytest import approx

import onsemi_led_sim
from onsemi_led_sim import Bench, Violation
from rigs import bus

RGB, DUO = {"chip": "NCP5623B"}, {"chip": "NCP5608"}
LCD = {"chip": "NCP5008", "cs": 2, "clk": 3}
PANEL = {"chip": "NCS29001", "pwm": 8, "stby": 9}


def frames(address, *data):
    return lambda bench: [bus().writeto(address, bytes.fromhex(frame)) for frame in data]


def pulses(count, end=True):
    def send(bench):
        clk, cs = Pin(3, Pin.OUT, value=1), Pin(2, Pin.OUT, value=0)
        for level in (0, 1) * count:
            clk.value(level)
        cs.value(end)

    return send


def start_panel(freq=200, duty=0.5):
    def start(bench):
        PWM(Pin(8), freq=freq, duty_u16=round(duty * 65535))
        Pin(9, Pin.OUT, value=0)

    return start


def then(*steps):
    return lambda bench: [step(bench) for step in steps]


def wire_pulses(pin, ns):
    def toggle(bench):
        for level in (0, 1, 0, 1):
            bench.circuit.wire(pin).set(level)
            bench.clock.spend(ns)

    return toggle


@pytest.mark.parametrize(
    "entry, mistake, rule",
    [
        (RGB, frames(0x38, "5f7f"), "one command byte"),
        (RGB, frames(0x38, "5f", "7f", "9f", "3e"), "total is limited to 75 mA, and is at 90.00"),
        (RGB | {"r_set": 30_000}, frames(0x38, "41", "3e"), "peak is limited to 37"),
        (RGB | {"max_ma": 10}, frames(0x38, "5f", "3d"), "max_ma"),
        (RGB, frames(0x38, "2a", "ab", "e1"), "laps"),
        (RGB, frames(0x38, "2a", "a5", "e1"), "laps"),
        (RGB, frames(0x38, "2a", "b4", "e0"), "time code"),
        (RGB, frames(0x38, "2a", "b4", "e1", "25"), "no step"),
        (RGB, frames(0x38, "2a", "b4", "e1", "c2"), "no second ramp"),
        (RGB | {"enable": 7}, then(lambda _: Pin(7, Pin.OUT, value=1), frames(0x38, "00")), "3 ms"),
        (RGB, lambda _: I2C(0, freq=1_000_000).writeto(0x38, b"\0"), "400 kHz"),
        (DUO, frames(0x39, "01"), "a frame is"),
        (DUO, frames(0x39, "0301"), "a frame is"),
        (DUO, frames(0x39, "0180"), "0x80 keeps the pump running"),
        (DUO, frames(0x39, "0121"), "bits 5 and 6"),
        (DUO, frames(0x39, "0281"), "bit 7"),
        (DUO, frames(0x39, "011f"), "backlight LED is limited to 30"),
        (DUO, frames(0x39, "0265"), "flash LED is limited to 100"),
        (DUO, frames(0x39, "019e", "0264"), "500 mA, and is at 520"),
        (DUO | {"backlight_leds": 3}, frames(0x39, "0181"), "LED4"),
        (DUO | {"max_strobe_ms": 100}, then(frames(0x39, "0264"), lambda bench: bench.advance(110)), "strobe must end"),
        (LCD, pulses(8), "exactly 8"),
        (LCD, pulses(3, end=False), "/CS must return high"),
        (LCD, then(lambda bench: bench["chip"].power_cycle(), pulses(1)), "100 us of power-on"),
        (LCD, wire_pulses(2, 200), "250 ns"),
        (LCD, then(lambda _: Pin(2, Pin.OUT, value=0), wire_pulses(3, 90)), "5 MHz"),
        (LCD | {"v_bat": 5, "v_load": 6}, pulses(7), "75 mA"),
        ({"chip": "NCP5008Local", "cs": 2}, lambda _: PWM(Pin(2), freq=200, duty_u16=65000), "settling"),
        (PANEL, start_panel(freq=5000), "100 to 500 Hz"),
        (PANEL, start_panel(duty=0.97), "3 to 95"),
        (PANEL, start_panel(duty=0.02), "3 to 95"),
        (PANEL, start_panel(duty=0), "before STBY falls"),
        (PANEL, then(start_panel(), lambda _: (Pin(9).on(), time.sleep_ms(49), Pin(9).off())), "50 ms"),
    ],
)
def test_a_broken_rule_fails_and_is_named_even_if_the_program_swallows_it(entry, mistake, rule):
    with pytest.raises(Violation, match=rule), Bench({"chip": entry}) as bench:
        try:
            mistake(bench)
        except Violation:
            pass


def test_a_ramp_to_the_wrong_side_laps_through_full_current_and_zero():
    steps = []
    with pytest.raises(Violation), Bench({"rgb": RGB}) as bench:
        with pytest.raises(Violation):
            frames(0x38, "5f", "3c", "a3", "e1")(bench)
        while bench["rgb"].ramping:
            bench.advance(8)
            steps.append(bench["rgb"].step)
    assert steps == [29, 30, 31, 0, 1, 2, 3]


@pytest.mark.parametrize("count, step", [(0, 0), (1, 1), (7, 7), (9, 0), (20, 0)])
def test_ncp5008_counts_pulses(count, step):
    with Bench({"lcd": LCD}) as bench:
        then(pulses(3), pulses(count))(bench)
        assert bench["lcd"].step == step


def test_the_models_import_nothing_from_the_drivers():
    files = list((Path(onsemi_led_sim.__file__).parent / "models").glob("*.py"))
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text()))]
    imports = [ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    assert imports and not [line for line in imports if "onsemi_led" in line]


@pytest.mark.parametrize(
    "mcu, version, kind, outcomes",
    [
        ("rp2040", (1, 25), I2C, (5, "short", 110)),
        ("esp32", (1, 25), I2C, (19, 19, 116)),
        ("esp32", (1, 29), I2C, (19, 19, 19)),
        ("rp2040", (1, 25), SoftI2C, (19, "short", 110)),
    ],
)
def test_how_each_bus_reports_a_fault(mcu, version, kind, outcomes):
    with Bench({"duo": DUO}, mcu=mcu, version=version) as bench:
        for fault, outcome in zip(("nack", "short", "timeout"), outcomes, strict=True):
            bench.fail_i2c(fault)
            try:
                found = {1: "short"}[kind(sda=4, scl=5).writeto(0x39, b"\x01\x05")]
            except OSError as error:
                found = error.errno
            assert found == outcome and not bench["duo"].lit


def test_a_bus_reaches_only_the_chips_on_its_pins():
    with Bench({"rgb": RGB}, i2c={"sda": 4, "scl": 5}):
        assert (bus().scan(), I2C(0, sda=0, scl=1).scan()) == ([0x38], [])
        with pytest.raises(ValueError, match="bad SDA"):
            I2C(0, sda=2, scl=5)


def test_rp2_soft_reset_freezes_some_pwm_and_leaves_the_rest_running(bench):
    for pin in (0, 8, 18):
        PWM(Pin(pin), freq=200, duty_u16=60_000)
    bench.soft_reset()
    assert [(bench.circuit.wire(pin).duty, bench.circuit.wire(pin).freq) for pin in (0, 18)] == [(1, 0), (1, 0)]
    assert bench.circuit.wire(8).freq == 200
    Pin(8).value(0)
    assert bench.circuit.wire(8).freq == 200
    Pin(8, Pin.OUT, value=0)
    assert bench.circuit.wire(8).duty == 0


def test_rp2_slices_share_a_frequency_and_stop_together(bench):
    first, _, _ = (PWM(Pin(pin), freq=freq, duty_u16=9000) for pin, freq in ((0, 100), (1, 300), (2, 700)))
    assert bench.circuit.wire(0).freq == 300
    first.deinit()
    assert (bench.circuit.wire(1).freq, bench.circuit.wire(2).freq) == (0, 700)


@pytest.mark.parametrize("version, duties", [((1, 25), [0.5, 0.25, 65535 / 65536, 0]), ((1, 26), [0.25, 1, 0])])
def test_esp32_pwm_glitch_sliver_and_soft_reset(version, duties):
    with Bench(mcu="esp32", version=version) as bench:
        wire, seen = bench.circuit.wire(4), []
        wire.listeners.append(lambda: seen.append(wire.duty))
        PWM(Pin(4), freq=200, duty_u16=16384).duty_u16(65535)
        bench.soft_reset()
        assert seen == duties
        PWM(Pin(4))
        assert (wire.freq, wire.duty) == (5000, 0.5)


def test_esp32_pwm_runs_out():
    with Bench(mcu="esp32c3"), pytest.raises(ValueError, match="out of PWM"):
        for pin in range(5):
            PWM(Pin(pin), freq=100 + pin)


def test_s3_pwm_has_13_bits():
    with Bench(mcu="esp32s3", version=(1, 27)):
        assert PWM(Pin(4), freq=200, duty_u16=1967).duty_u16() == 1960


@pytest.mark.parametrize("mcu, bad", [("rp2040", 0), ("esp32", -1), ("esp32", 4), ("esp32c3", 2)])
def test_timer_ids(mcu, bad):
    with Bench(mcu=mcu), pytest.raises(ValueError):
        Timer(bad)


def test_the_callback_queue_holds_eight_and_outlives_deinit(bench):
    calls = []
    timer = Timer(-1, period=1, callback=calls.append)
    bench.clock.spend(20_000_000)
    timer.deinit()
    bench.advance(20)
    assert len(calls) == 8


def test_an_rp2_timer_that_nothing_refers_to_stops(bench):
    Timer(-1, period=1, callback=lambda _: pytest.fail("it ran"))
    gc.collect()
    bench.advance(10)
    assert not bench.mcu.timers.running


def test_a_callbacks_error_is_swallowed_but_fails_the_bench(capsys):
    with pytest.raises(ZeroDivisionError), Bench() as bench:
        timer = Timer(-1, mode=Timer.ONE_SHOT, period=1, callback=lambda _: 1 / 0)
        bench.advance(5)
        timer.deinit()
        print("went on")
    assert "went on" in capsys.readouterr().out


def test_time_is_virtual_inside_a_bench_and_the_host_is_restored_after():
    host = time.sleep, sys.platform, sys.implementation.version
    with Bench(mcu="esp32c3", ticks_ms=(1 << 30) - 10) as bench:
        began = time.ticks_ms()
        time.sleep(3600)
        assert time.ticks_ms() < began and time.ticks_diff(time.ticks_ms(), began) == 3_600_000
        assert (sys.platform, bench.now_ms) == ("esp32", approx(3_600_001, abs=1))
    assert (time.sleep, sys.platform, sys.implementation.version) == host
    with pytest.raises(RuntimeError, match="led_bench"):
        Pin(2)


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
