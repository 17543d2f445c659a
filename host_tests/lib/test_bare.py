"""The bare drivers, against the chip models. The expected frames and currents are the datasheets'."""

import itertools
import random

import pytest
from pytest import approx

from onsemi_led_sim import Bench
from rigs import BARE, I2C_KINDS, Bare, ctrl_c

I2C_CHIPS = [chip for chip in BARE if BARE[chip][0] in I2C_KINDS]


@pytest.fixture(params=BARE)
def bare(request, any_port):
    return Bare(any_port, request.param)


@pytest.mark.parametrize(
    "chip, values, ma",
    [
        ("NCP5008", (7,), [1.24 / 30 * 746 * 4 * 3.6 / 10.5 * 0.8]),
        ("NCP5608", (20, 5), [20] * 4 + [5] * 4),
        ("NCP5623", (21, 31, 12, 0), [3, 3 * 12 / 31, 0]),
        ("NCS29001", (32768,), [50]),
    ],
)
def test_write_gives_the_datasheets_current_and_off_its_standby(any_port, chip, values, ma):
    bare = Bare(any_port, chip)
    bare.driver.write(*values)
    assert bare.model.ma == approx(ma, rel=1e-3)
    bare.driver.off()
    assert bare.model.standby and not any_port.mcu.timers.inits


def test_no_led_is_brighter_on_the_way_than_at_both_ends(bare):
    pick = random.Random(1).randint
    tops = {"NCP5008": [7], "NCP5608": [25, 25], "NCP5623": [29, 31, 31, 31], "NCS29001": [62259]}[bare.chip]
    seen = bare.record()
    for turn in range(150):
        before = bare.model.ma
        seen.clear()
        if turn % 17:
            bare.driver.write(*[pick(1966 if top > 31 else 0, top) for top in tops])
        else:
            bare.driver.off()
        assert all(now <= max(ends) for ma in seen for now, *ends in zip(ma, before, bare.model.ma, strict=True))


@pytest.mark.parametrize("chip", ["NCP5008", *I2C_CHIPS])
def test_a_constructor_leaves_the_leds_and_the_first_write_sends_everything(any_port, chip):
    bare = Bare(any_port, chip)
    bare.driver.write(*bare.low)
    low = bare.model.ma
    bare.driver.write(*bare.high)
    events = any_port.mcu.events
    bare.build()
    assert any_port.mcu.events == events
    bare.driver.write(*bare.low)
    assert bare.model.ma == low


def test_an_ncs29001_starts_in_standby_and_a_duty_of_0_keeps_it_running(any_port):
    bare = Bare(any_port, "NCS29001")
    bare.driver.write(30_000)
    any_port.soft_reset()
    bare.build()
    assert bare.model.standby
    for duty_u16, duty in ((1966, 0.03), (0, 0), (62259, 0.95)):
        bare.driver.write(duty_u16)
        assert bare.model.duty == approx(duty, abs=1e-4) and not bare.model.standby
    assert bare.model.starts == 2


def test_the_frames(bench):
    duo, rgb = Bare(bench, "NCP5608"), Bare(bench, "NCP5623")
    for values in ((30, 0), (30, 0), (5, 20), (0, 10)):
        duo.driver.write(*values)
    assert [frame.hex() for frame in duo.model.frames] == ["0200", "019e", "0185", "0214", "020a", "0100"]
    rgb.driver.write(5, 1, 2, 3)
    rgb.driver.write(5, 1, 2, 3)
    rgb.driver.ramp(15, 24)
    assert b"".join(rgb.model.frames).hex(" ") == "20 41 62 83 25 25 af e3"


def test_three_backlight_leds_leave_led4_disconnected(bench):
    bare = Bare(bench, "NCP5608", backlight_leds=3)
    bare.driver.write(9, 0)
    assert bare.model.frames[-1] == b"\x01\x09"


@pytest.mark.parametrize(
    "chip, values, message",
    [
        ("NCP5008", (8,), "step.*0 to 7"),
        ("NCP5008", (True,), "step"),
        ("NCP5608", (32, 0), "backlight.*0 to 31"),
        ("NCP5608", (0, 128), "flash.*0 to 127"),
        ("NCP5608", (1.0, 0), "whole number"),
        ("NCP5623", (31, 0, 0, 0), "step.*0 to 30"),
        ("NCP5623", (1, 0, 0, 32), "pwm3.*0 to 31"),
        ("NCP5623", (1, -1, 0, 0), "pwm1"),
        ("NCS29001", (1965,), "duty_u16.*3 to 95 %"),
        ("NCS29001", (65535,), "duty_u16"),
        ("NCS29001", (0.5,), "duty_u16"),
        ("NCS29001", (False,), "duty_u16"),
    ],
)
def test_bad_input_sends_nothing(bench, chip, values, message):
    bare = Bare(bench, chip)
    events = bench.mcu.events
    with pytest.raises((ValueError, TypeError), match=message):
        bare.driver.write(*values)
    assert bench.mcu.events == events


@pytest.mark.parametrize(
    "chip, options",
    [
        ("NCP5008", {"clk": 2}),
        ("NCP5608", {"backlight_leds": 2}),
        ("NCP5623", {"address": 0x70}),
        ("NCS29001", {"freq": 99}),
        ("NCS29001", {"stby": 99}),
    ],
)
def test_a_refused_constructor_touches_nothing(bench, chip, options):
    bare = Bare(bench, chip)
    events = bench.mcu.events
    with pytest.raises(ValueError, match=next(iter(options))):
        bare.build(**options)
    assert bench.mcu.events == events


@pytest.mark.parametrize("keeps", [True, False])
def test_no_ramp_laps(bench, keeps):
    bare = Bare(bench, "NCP5623")
    bare.model.keeps_registers, bare.model.ramp_time_factor = keeps, 1.25
    seen = bare.record()
    for start, end in itertools.product([0, 1, 2, 3, 15, 29, 30], repeat=2):
        bare.driver.write(start, 31, 0, 0)
        seen.clear()
        bare.driver.ramp(end, 8)
        bench.advance(310)
        assert bare.model.step == end and all(ma[0] <= 30.001 / (31 - max(start, end)) for ma in seen)


def test_the_next_call_waits_for_a_ramp_but_off_does_not(bench):
    bare = Bare(bench, "NCP5623")
    bare.model.ramp_time_factor = 1.25
    bare.driver.write(5, 31, 9, 0)
    began = bench.now_ms
    bare.driver.ramp(15, 40)
    bare.driver.off()
    assert bench.now_ms - began < 1 and not bare.model.lit
    bare.driver.ramp(20, 8)  # from dark, with the last PWMs
    assert bench.now_ms - began == approx(500, abs=3)
    bench.advance(200)
    assert (bare.model.step, bare.model.pwm) == (20, [31, 9, 0])
    bare.driver.off()
    assert bare.model.standby


OPERATIONS = {
    "raise": lambda bare: bare.driver.write(*bare.high),
    "off": lambda bare: bare.driver.off(),
    "ramp": lambda bare: bare.driver.ramp(20, 8),
}


def disturbed(mcu, version, chip, name, was_lit, disturb, error):
    """Disturb each frame or edge of an operation in turn. Afterwards the next write must put everything right."""
    for index in itertools.count():
        with Bench(mcu=mcu, version=version) as bench:
            bare = Bare(bench, chip)
            bare.driver.write(*bare.low)
            low = bare.model.ma
            if not was_lit:
                bare.driver.off()
            disturb(bench, index)
            try:
                OPERATIONS[name](bare)
            except error as raised:
                assert error is not OSError or (chip in str(raised) and raised.errno in (5, 19, 110, 116))
            else:
                assert index > 0
                return
            bench.check()
            bare.driver.write(*bare.low)
            assert bare.model.ma == low


CASES = [(chip, name) for chip in BARE for name in OPERATIONS if name != "ramp" or chip == "NCP5623"]


@pytest.mark.parametrize("was_lit", [True, False])
@pytest.mark.parametrize("mcu, version", [("rp2040", (1, 25)), ("esp32", (1, 25)), ("esp32", (1, 27))])
@pytest.mark.parametrize("chip, name", CASES)
def test_ctrl_c_at_each_frame_and_edge(chip, name, mcu, version, was_lit):
    disturbed(mcu, version, chip, name, was_lit, lambda bench, n: bench.interrupt(ctrl_c, after=n), KeyboardInterrupt)


@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
@pytest.mark.parametrize("was_lit", [True, False])
@pytest.mark.parametrize("chip, name", [case for case in CASES if case[0] in I2C_CHIPS])
def test_a_bus_fault_at_each_frame(chip, name, was_lit, fault):
    disturbed("rp2040", (1, 25), chip, name, was_lit, lambda bench, n: bench.fail_i2c(fault, after=n), OSError)


def test_a_ramp_after_a_failed_write_has_that_writes_pwms(bench):
    bare = Bare(bench, "NCP5623")
    bare.driver.write(10, 31, 31, 31)
    bench.fail_i2c("nack", after=1)
    with pytest.raises(OSError):
        bare.driver.write(10, 31, 0, 0)
    bare.driver.ramp(30, 8)
    bench.advance(500)
    assert bare.model.ma == approx((30, 0, 0))


def test_a_duty_that_ctrl_c_abandoned_never_shows(bench):
    bare = Bare(bench, "NCS29001")
    bench.clock.at(20_000_000, ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        bare.driver.write(62259)
    bench.advance(500)
    seen = bare.record()
    bare.driver.write(1966)
    assert max(seen) == approx((3,), abs=0.01)
