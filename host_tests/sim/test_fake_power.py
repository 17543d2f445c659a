"""Sleep, resets, the watchdog and the system clock, port by port."""

import time

import machine
import pytest
from machine import I2C, PWM, WDT, Pin, Timer

from onsemi_led_sim import Bench, Reset, Violation
from rp2040.stray_alarms import SLEEPS, timing_the_sleep_after

PANEL = {"chip": "NCS29001", "pwm": 12, "stby": 13}
LOCAL = {"chip": "NCP5008Local", "cs": 12}


def light_the_panel():
    PWM(Pin(12), freq=200, duty_u16=30_000)
    time.sleep_ms(10)
    Pin(13, Pin.OUT, value=0)


@pytest.mark.parametrize(
    "mcu, minor, slept_ms, calls_at_once", [("rp2040", 25, 300, 8), ("rp2040", 26, 20, 1), ("esp32", 27, 300, 0)]
)
def test_a_timer_through_a_light_sleep(mcu, minor, slept_ms, calls_at_once):
    with Bench(mcu=mcu, version=(1, minor)) as bench:
        calls, began = [], bench.now_ms
        timer = Timer(-1 if mcu == "rp2040" else 0, period=20, callback=lambda _: calls.append(bench.now_ms - began))
        machine.lightsleep(300)
        assert (bench.now_ms - began, calls) == (slept_ms, [slept_ms] * calls_at_once)
        bench.advance(20)
        timer.deinit()
        assert calls[calls_at_once:] == [slept_ms + 20]


def one_shot(ms):
    return Timer(mode=Timer.ONE_SHOT, period=ms, callback=lambda _: None)


def light_sleep_ms(bench, ms):
    began = bench.now_ms
    machine.lightsleep(ms)
    return bench.now_ms - began


@pytest.mark.parametrize(
    "mcu, minor, slept_ms", [("rp2040", 25, 1000), ("rp2040", 26, 500), ("rp2350", 27, 500), ("esp32", 29, 1000)]
)
def test_a_timer_that_has_stopped_ends_an_rp2s_next_sleep(mcu, minor, slept_ms):
    with Bench(mcu=mcu, version=(1, minor)) as bench:
        one_shot(500).deinit()
        assert [light_sleep_ms(bench, 1000) for _ in range(2)] == [slept_ms, 1000]


def test_a_timer_that_has_stopped_ends_a_deep_sleep_but_does_not_outlive_a_reset():
    with Bench(version=(1, 27)) as bench:
        one_shot(500).deinit()
        with pytest.raises(Reset):
            machine.deepsleep(60_000)
        assert 500 <= bench.now_ms < 550
        one_shot(500).deinit()
        with pytest.raises(Reset):
            machine.reset()
        assert light_sleep_ms(bench, 1000) == 1000


@pytest.mark.parametrize("statements, slept_ms", SLEEPS.items())
def test_what_becomes_of_an_rp2s_alarm(statements, slept_ms, capsys):
    with Bench(version=(1, 27)):
        exec(timing_the_sleep_after(statements), {})
    assert int(capsys.readouterr().out) == pytest.approx(slept_ms, abs=2)


def test_pwm_stands_still_in_a_sleep_and_goes_on_after(bench):
    wire, seen = bench.circuit.wire(12), []
    PWM(Pin(12), freq=200, duty_u16=60_000)
    wire.listeners.append(lambda: seen.append((wire.duty, wire.freq)))
    machine.lightsleep(50)
    assert seen == [(1, 0), (60_000 / 65535, 200)]


@pytest.mark.parametrize("sleep", [machine.lightsleep, machine.deepsleep])
@pytest.mark.parametrize("mcu", ["rp2040", "esp32"])
@pytest.mark.parametrize("entry", [PANEL, LOCAL])
def test_a_pwm_light_left_lit_through_a_sleep_names_suspend(sleep, mcu, entry):
    with pytest.raises(Violation, match=r"suspend\(\)"), Bench({"light": entry}, mcu=mcu):
        light_the_panel()
        sleep(100)


def test_a_static_level_may_stay_through_a_sleep():
    with Bench({"light": LOCAL}) as bench:
        Pin(12, Pin.OUT, value=0)
        machine.lightsleep(100)
        assert bench["light"].duty == 1


@pytest.mark.parametrize(
    "mcu, causes",
    [("rp2040", ["PWRON", "WDT", "WDT", "WDT", "WDT"]), ("esp32", ["PWRON", "HARD", "DEEPSLEEP", "WDT", "SOFT"])],
)
def test_reset_causes(mcu, causes):
    def starve():
        WDT(timeout=100)
        time.sleep(1)

    with Bench(mcu=mcu):
        found = [machine.reset_cause()]
        for reset in (machine.reset, lambda: machine.deepsleep(10), starve, machine.soft_reset):
            with pytest.raises(Reset):
                reset()
            found.append(machine.reset_cause())
        assert found == [getattr(machine, cause + "_RESET") for cause in causes]
        assert hasattr(machine, "DEEPSLEEP_RESET") == (mcu == "esp32")


def test_a_reset_frees_the_pins_and_the_chips_keep_their_state():
    with Bench({"panel": PANEL, "duo": {"chip": "NCP5608"}}, ticks_ms=5000) as bench:
        light_the_panel()
        I2C(0).writeto(0x39, b"\x01\x05")
        timer = Timer(period=5, callback=print)
        with pytest.raises(Reset):
            machine.reset()
        assert timer and bench["panel"].standby and bench["duo"].backlight == 5
        assert time.ticks_ms() == 0 and not bench.mcu.timers.running


def test_in_an_esp32s_deep_sleep_only_a_held_pin_keeps_its_level():
    with Bench(mcu="esp32c3") as bench, pytest.raises(Reset):
        Pin(2, Pin.OUT, value=1, hold=True)
        Pin(3, Pin.OUT, value=1)
        seen = []
        bench.clock.at(50_000_000, lambda: seen.extend(bench.circuit.wire(pin).duty for pin in (2, 3)))
        machine.deepsleep(100)
    assert seen == [1, 0]


def test_a_fed_watchdog_waits(bench):
    watchdog = WDT(timeout=100)
    for _ in range(5):
        time.sleep_ms(99)
        watchdog.feed()
    with pytest.raises(Reset):
        time.sleep_ms(101)


def test_freq_retimes_an_rp2s_pwm_and_i2c_until_they_are_set_up_afresh():
    with pytest.raises(Violation, match="400 kHz"), Bench({"duo": {"chip": "NCP5608"}}) as bench:
        pwm, i2c = PWM(Pin(12), freq=200, duty_u16=100), I2C(0)
        machine.freq(48_000_000)
        assert (machine.freq(), bench.circuit.wire(12).freq) == (48_000_000, 76)
        pwm.freq(200)
        assert bench.circuit.wire(12).freq == 200
        machine.freq(200_000_000)
        with pytest.raises(Violation):
            i2c.writeto(0x39, b"\x01\x05")
        I2C(0, freq=400_000).writeto(0x39, b"\x01\x06")
    assert bench["duo"].backlight == 6


def test_freq_leaves_an_esp32s_pwm_alone():
    with Bench(mcu="esp32") as bench:
        PWM(Pin(12), freq=200, duty_u16=100)
        machine.freq(80_000_000)
        assert bench.circuit.wire(12).freq == 200


@pytest.mark.parametrize(
    "mcu, call, error",
    [
        ("rp2040", lambda: machine.freq(10_000_000), ValueError),
        ("esp32c3", lambda: machine.freq(240_000_000), ValueError),
        ("esp32c6", lambda: machine.freq(240_000_000), ValueError),
        ("rp2040", lambda: WDT(timeout=8389), ValueError),
        ("rp2040", lambda: machine.lightsleep(72 * 60_000), ValueError),
        ("esp32", lambda: machine.deepsleep(0.5), TypeError),
        ("esp32", machine.lightsleep, NotImplementedError),
    ],
)
def test_refusals(mcu, call, error):
    with Bench(mcu=mcu), pytest.raises(error):
        call()


@pytest.mark.parametrize("mcu, length", [("rp2040", 8), ("esp32", 6)])
def test_unique_id(mcu, length):
    with Bench(mcu=mcu):
        assert len(machine.unique_id()) == length


@pytest.mark.parametrize("mcu, floats", [("esp32s2", False), ("esp32c6", True)])
def test_a_c6s_outputs_float_in_a_light_sleep_and_an_s2s_do_not(mcu, floats):
    with Bench(mcu=mcu) as bench:
        machine.Pin(2, machine.Pin.OUT, value=1)
        wire, levels = bench.circuit.wire(2), []
        wire.listeners.append(lambda: levels.append(wire.duty))
        machine.lightsleep(10)
        assert (0 in levels) == floats
