"""The chip models refuse what the datasheets forbid."""

import time

import pytest
from machine import I2C, PWM, Pin
from pytest import approx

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


def test_two_ncp5008s_on_one_clock_count_only_their_own_frames():
    with Bench({"one": LCD, "other": LCD | {"cs": 6}}) as bench:
        pulses(5)(bench)
        assert (bench["one"].step, bench["other"].step) == (5, 0)


def test_history_has_each_change_once_however_close_and_none_of_the_frames_between(led_bench):
    main = led_bench.boot()
    began = led_bench.now_ms
    main.rgb.color = "red"
    main.rgb.color = "blue"
    main.rgb.refresh()
    main.rgb.blink(100, n=1)
    main.duo.flash.strobe(60)
    main.lcd.step = 1
    led_bench.advance(300)
    times, currents = zip(*led_bench["rgb"].history, strict=True)
    assert currents == (approx((30, 0, 0)), approx((0, 0, 30)), (0, 0, 0))
    assert [ms - began for ms in times] == approx([0, 0, 100], abs=2)
    (lit_ms, lit), (dark_ms, dark) = led_bench["duo"].history
    assert (lit[4], dark[4], dark_ms - lit_ms) == (approx(100), 0, approx(60, abs=1))
    peak_ma = 1.24 / 30 * 746 * 1.5  # this board gives no voltages
    assert [ma for _, ma in led_bench["lcd"].history] == [approx((peak_ma,))]
