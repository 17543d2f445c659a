"""The NCP5623's registers, limits, channels and ramps. Colour has a file of its own."""

import itertools
from fractions import Fraction

import machine
import pytest
from pytest import approx

from onsemi_led import NCP5623C
from onsemi_led_sim import Bench
from rigs import Rig, bus

TABLE_3 = [
    *(0, 0.92, 0.95, 0.98, 1.02, 1.06, 1.10, 1.15, 1.20, 1.25, 1.31, 1.38, 1.45, 1.53, 1.62, 1.72),
    *(1.84, 1.97, 2.12, 2.30, 2.50, 2.76, 3.06, 3.45, 3.94, 4.60, 5.52, 6.90, 9.20, 13.80, 27.60),
]


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


@pytest.mark.parametrize("step, ma", list(enumerate(TABLE_3)))
def test_table_3_which_is_cut_off_at_two_decimals(bench, step, ma):
    rig = Rig(bench, "rgb", r_set=0.6 / 11.5e-6)
    rig.light.pwm = (31, 0, 0)
    rig.light.step = step
    for figure in (rig.light.current_ma, rig.model.ma[0]):
        assert ma <= figure + 1e-9 < ma + 0.01


def test_table_3s_step_31_equals_30_so_the_driver_stops_at_30(bench):
    rig = Rig(bench, "rgb", r_set=0.6 / 11.5e-6)
    with pytest.raises(ValueError, match="0 to 30"):
        rig.light.step = 31
    for command in (b"\x5f", b"\x3f"):
        bus().writeto(0x38, command)
    assert rig.ma == approx(27.60)


def test_waking_writes_the_pwms_then_the_step_one_byte_a_frame(rgb):
    rgb.light.pwm = (1, 2, 3)
    rgb.model.frames.clear()
    rgb.light.step = 10
    rgb.light.off()
    assert rgb.model.frames == [b"\x20", b"\x41", b"\x62", b"\x83", b"\x2a", b"\x00"]


@pytest.mark.parametrize("keeps", [True, False])
def test_waking_works_whether_or_not_shutdown_clears_the_registers(rgb, keeps):
    rgb.model.keeps_registers = keeps
    rgb.light.color = "red"
    rgb.light.off()
    rgb.light.on()
    assert rgb.model.ma == approx((30, 0, 0))


def test_the_c_part_is_at_0x39(bench):
    model = bench.add("c", "NCP5623C", r_set=62_000)
    NCP5623C(bus(), r_set=62_000).color = "red"
    assert model.ma[0] == approx(1440 / 62)


def test_30_kohm_stops_short_of_the_37_ma_peak(bench):
    rig = Rig(bench, "rgb", r_set=30_000)
    rig.light.color = "red"
    assert (rig.model.step, rig.ma) == (29, approx(24))
    with pytest.raises(ValueError, match="0 to 29"):
        rig.light.step = 30


@pytest.mark.parametrize("total, pwm", [(55, 18), (75, 25), (90, 31)])
def test_white_fits_the_total(bench, total, pwm):
    rig = Rig(bench, "rgb", max_total_ma=total)
    rig.light.on()
    assert (rig.model.step, rig.model.pwm) == (30, [pwm] * 3)


def test_raw_values_that_break_a_limit_are_refused_in_either_order(rgb):
    rgb.light.pwm, rgb.light.step = (31, 31, 31), 29
    with pytest.raises(ValueError, match="90 mA in all.*75"):
        rgb.light.step = 30
    rgb.light.pwm, rgb.light.step = [31, 31, 15], 30
    with pytest.raises(ValueError, match="in all"):
        rgb.light.pwm = (31, 31, 16)
    assert (rgb.light.step, rgb.light.pwm) == (rgb.model.step, tuple(rgb.model.pwm)) == (30, (31, 31, 15))


def test_raw_values_keep_to_max_ma(bench):
    light = Rig(bench, "rgb", max_ma=20).light
    light.pwm, light.step = (20, 0, 0), 30
    with pytest.raises(ValueError, match="one LED.*20 mA"):
        light.pwm = (21, 0, 0)


@pytest.mark.parametrize("pwm", [(32, 0, 0), (0, -1, 0), (1, 2), 31, (1.0, 0, 0), "abc"])
def test_a_bad_pwm_is_refused(rgb, pwm):
    with pytest.raises((ValueError, TypeError), match="pwm.*0 to 31"):
        rgb.light.pwm = pwm


def test_a_step_lights_the_colour_unless_the_pwms_were_written(rgb):
    rgb.light.color = "blue"
    rgb.light.off()
    rgb.light.step = 21
    assert rgb.model.ma == approx((0, 0, 3))
    rgb.light.off()
    rgb.light.pwm = (0, 0, 0)
    rgb.light.step = 21
    assert rgb.model.standby and not rgb.light.is_on and rgb.light.step == 21


def test_colour_and_brightness_follow_raw_values(rgb):
    rgb.light.pwm, rgb.light.step = (0, 31, 31), 30
    assert (rgb.light.color, rgb.light.brightness) == ((0, 255, 255), 1)
    rgb.light.pwm = (3, 0, 1)
    rgb.light.toggle()
    rgb.light.toggle()
    assert (rgb.model.step, rgb.model.pwm) == (30, [3, 0, 1])


def test_current_ma_reaches_all_585_levels(rgb):
    levels = sorted({Fraction(pwm, divisor) for pwm in range(1, 32) for divisor in range(1, 31)})
    assert len(levels) == 585
    rgb.light.color = "green"
    for level in levels:
        rgb.light.current_ma = float(level * 30 / 31)
        assert Fraction(rgb.model.pwm[1], 31 - rgb.model.step) == level


def test_a_switched_supply_is_on_from_the_constructor_to_deinit(bench):
    rig = Rig(bench, "rgb", enable=8, order="bgr")
    rig.light.color = "red"
    assert rig.model.ma == approx((0, 0, 30))
    rig.build()
    rig.light.deinit()
    assert bench.circuit.wire(8).duty == 0


def test_channels_are_three_lights_and_the_last_write_wins(rgb):
    one, two, three = rgb.light.channels
    assert rgb.light.channels == (one, two, three)
    rgb.light.color = "yellow"
    assert (one.brightness, two.is_on, three.is_on) == (1, True, False)
    two.off()
    assert (rgb.model.ma, rgb.light.color, rgb.light.brightness) == (approx((30, 0, 0)), (255, 0, 0), 1)
    three.blink()
    rgb.light.color = "green"
    assert not three.busy and rgb.model.ma == approx((0, 30, 0))
    rgb.light.cycle()
    one.off()
    assert not rgb.light.busy
    rgb.light.off()
    assert rgb.model.standby and not two.is_on


def test_a_dim_channel_stays_lit_beside_a_bright_one_and_gets_its_level_back(rgb):
    one, two, _ = rgb.light.channels
    one.current_ma = 0.1
    two.on()
    assert rgb.model.ma == approx((30 / 31, 30, 0))
    two.off()
    assert rgb.model.ma[0] == approx(3 / 31)


def test_a_dim_channel_has_the_nearest_count_beside_one_that_pulses(rgb):
    one, two, _ = rgb.light.channels
    one.current_ma = 0.94
    two.pulse(4000, n=1)
    seen = []
    while two.busy:
        rgb.bench.advance(20)
        seen.append(rgb.model.ma)
    assert [ma[0] for ma in seen] == approx([0.94] * len(seen), rel=0.04) and max(ma[1] for ma in seen) > 29


def test_beside_a_bright_channel_a_current_still_rounds_down(rgb):
    one, two, _ = rgb.light.channels
    two.on()
    one.current_ma = 1.9  # of which one count is 30 / 31 mA
    two.notify([(0, 0), (0, 50)])
    assert rgb.model.ma[0] == approx(1.9, abs=0.03)
    two.wait()
    assert rgb.model.ma[0] == approx(30 / 31)


def test_channels_share_the_total(rgb):
    one, two, three = rgb.light.channels
    one.on()
    two.on()
    with pytest.raises(ValueError, match="current_ma"):
        three.current_ma = 16
    three.on()
    assert rgb.model.pwm == [25, 25, 25]


@pytest.mark.parametrize("keeps", [True, False])
def test_no_ramp_laps(keeps):
    with Bench() as bench:
        rig = Rig(bench, "rgb")
        rig.model.keeps_registers, rig.model.ramp_time_factor = keeps, 1.25
        seen = rig.record()
        for start, end in itertools.product(range(31), repeat=2):
            rig.light.pwm, rig.light.step = (31, 0, 0), start
            before = rig.ma
            seen.clear()
            rig.light.ramp(end, 8)
            rig.light.wait()
            assert rig.ma == approx(30 / (31 - end) if end else 0)
            assert rig.model.standby == (end == 0)
            assert all(ma[0] <= max(before, rig.ma) for ma in seen)


def test_a_ramp_is_the_datasheets_example_and_needs_no_timer(rgb):
    rgb.light.step = 5
    began = rgb.bench.now_ms
    rgb.light.ramp(15, 24)
    assert rgb.model.frames[-2:] == [bytes([0b1010_1111]), bytes([0b1110_0011])]
    assert rgb.bench.now_ms - began < 1 and rgb.light.busy and not rgb.bench.mcu.timers.running
    rgb.light.ramp(1, 32)
    assert rgb.model.frames[-2:] == [bytes([0b1100_0001]), bytes([0b1110_0100])]


def test_off_in_mid_ramp_is_dark_at_once_and_shuts_down_after_it(rgb):
    rgb.light.ramp(29, 80)
    rgb.bench.advance(500)
    began = rgb.bench.now_ms
    rgb.light.off()
    assert rgb.bench.now_ms - began < 1 and not rgb.model.lit and not rgb.light.busy
    rgb.bench.advance(2400)
    assert rgb.model.standby and not rgb.bench.mcu.timers.running


@pytest.mark.parametrize("off_first", [False, True])
@pytest.mark.parametrize("step", [1, 3, 29])
def test_other_changes_wait_for_a_slow_ramp(rgb, off_first, step):
    rgb.model.ramp_time_factor = 1.25
    rgb.light.ramp(29, 240)
    if off_first:
        rgb.light.off()
    rgb.light.step = step
    rgb.bench.advance(8800)
    assert rgb.model.step == step and rgb.model.lit


def test_a_channel_goes_dark_at_once_in_mid_ramp(rgb):
    rgb.light.ramp(29, 240)
    first = []
    rgb.bench.clock.at(rgb.bench.clock.now_ns + 1_000_000, lambda: first.extend(rgb.model.pwm))
    rgb.light.channels[0].off()
    assert first == [0, 31, 31] and rgb.model.ma == approx((0, 15, 15))


def test_a_callbacks_off_overtakes_a_change_that_waits_for_a_ramp(rgb):
    rgb.light.ramp(29, 240)
    button = machine.Timer(-1, mode=machine.Timer.ONE_SHOT, period=100, callback=lambda _: rgb.light.off())
    rgb.light.color = "red"
    button.deinit()
    assert rgb.bench.now_ms < 150 and not rgb.model.lit and not rgb.light.is_on


def test_a_new_driver_learns_of_a_ramp_that_the_old_one_could_not_end(rgb):
    rgb.light.ramp(29, 80)
    rgb.bench.fail_i2c("nack", times=3)
    rgb.build()
    rgb.light.step = 4
    assert rgb.model.step == 4


def test_black_is_tried_again_as_off_is(rgb):
    rgb.light.on()
    rgb.bench.fail_i2c("nack")
    rgb.light.color = "black"
    assert rgb.model.standby


def test_an_effect_begins_when_the_ramp_ends(rgb):
    rgb.light.ramp(21, 40)
    rgb.light.fade(0, 1000)
    rgb.bench.advance(1500)
    assert rgb.light.busy and 0 < rgb.ma < 3


def test_a_ramp_after_a_power_cut_does_not_lap(rgb):
    rgb.light.step = 20
    rgb.model.power_cycle()
    rgb.light.ramp(5, 8)
    rgb.light.wait()
    assert rgb.model.step == 5


def test_a_new_driver_waits_for_the_old_ones_ramp(rgb):
    rgb.light.ramp(29, 80)
    rgb.build()
    assert rgb.model.standby and not rgb.bench.mcu.timers.running
    rgb.light.step = 4
    assert rgb.model.step == 4


@pytest.mark.parametrize("step, ms", [(31, 8), (10, 7), (10, 241), (10.0, 8), (30, 8)])
def test_a_bad_ramp_is_refused(rgb, step, ms):
    rgb.light.pwm, rgb.light.step = (31, 31, 31), 2
    with pytest.raises((ValueError, TypeError), match="step"):
        rgb.light.ramp(step, ms)
    assert not rgb.model.ramping


def test_a_channels_notification_waits_for_a_ramp_to_dark(rgb):
    rgb.light.color, rgb.light.step = "red", 28
    rgb.light.ramp(0, 100)
    rgb.bench.advance(250)
    before = rgb.model.ma
    rgb.light.channels[1].notify([(1, 0), (1, 100)])
    assert rgb.model.ma == before == approx((6, 0, 0))


def test_a_closed_channel_takes_no_step(rgb):
    rgb.light.channels[0].deinit()
    with pytest.raises(RuntimeError, match="closed"):
        rgb.light.channels[0].step = 5
    assert rgb.model.standby


@pytest.mark.parametrize("strong", range(3))
def test_channels_that_round_past_the_total_take_that_from_the_strongest(bench, strong):
    """At step 30 one PWM count is 30 / 31 mA, and each faint LED must get one. The total allows 20 counts."""
    rig = Rig(bench, "rgb", max_total_ma=20)
    for led, channel in enumerate(rig.light.channels):
        channel.brightness = 1 if led == strong else 0.001
    assert rig.model.pwm == [18 if led == strong else 1 for led in range(3)] and sum(rig.model.ma) <= 20
