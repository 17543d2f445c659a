"""Limits that change while the light runs: configure(), and assigning a limit."""

import itertools
import json
import random
import time
from contextlib import suppress

import pytest
from operations import settled
from pytest import approx
from test_callbacks import at_point

from onsemi_led import NCP5608, NCP5623B, effects, resume, suspend
from onsemi_led_sim import Bench
from rigs import KINDS, Rig, after, bus, ctrl_c, let_pwm_start

# kind: (its limit for a steady light, a current that the chip can give, a lower limit that the chip can meet exactly)
LIMITS = {
    "ncp5008": ("max_ma", 25.38, 12.69),  # steps 5 and 2
    "ncp5009": ("max_ma", 25.38, 12.69),
    "local": ("max_ma", 6, 2),
    "dac": ("max_ma", 6, 2),
    "backlight": ("max_ma", 25, 10),
    "torch": ("torch_ma", 25, 10),
    "rgb": ("max_ma", 15, 10),
    "channel": ("max_ma", 15, 10),
    "panel": ("max_ma", 25, 10),
}


def limit(rig, ma):
    rig.driver.configure(**{LIMITS[rig.kind][0]: ma})


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


def test_red_drops_from_30_ma_to_5(rgb):
    rgb.light.color = "red"
    assert rgb.model.ma == approx((30, 0, 0))
    rgb.light.max_ma = 5
    assert rgb.model.ma == approx((5, 0, 0)) and rgb.light.max_ma == 5
    rgb.light.max_ma = None
    assert rgb.model.ma == approx((30, 0, 0)) and rgb.light.max_ma is None


def test_the_total_and_a_balance_from_json(rgb):
    rgb.light.on()
    rgb.light.max_total_ma = 30
    assert rgb.model.ma == approx((10, 10, 10))
    calibration = json.loads('{"balance": [1, 0.5, 0.25], "max_total_ma": 75}')
    rgb.light.configure(**calibration)
    calibration["balance"][0] = 0
    assert rgb.model.ma == approx((30, 15, 7.5), abs=0.5) and rgb.light.balance == (1, 0.5, 0.25)


def test_a_panel_takes_max_duty_without_starting_again(any_port):
    panel = Rig(any_port, "panel")
    panel.light.on()
    edges = panel.edges()
    for max_duty in (0.5, 1.0, 0.2, 0.95):
        panel.light.max_duty = max_duty
        assert panel.model.duty == approx(max_duty, abs=0.001)
    # An ESP32 with 1.25 pulls the pin low for one call as it stops PWM for a static high, as it does for `duty = 1`.
    assert panel.model.starts == 1 and sum(edges[1::2]) - sum(edges[::2]) < 0.1


@pytest.mark.parametrize("kind", KINDS)
def test_a_current_is_clipped_with_no_dark_gap_and_comes_back(any_port, kind):
    rig, (_, ma, lower) = Rig(any_port, kind), LIMITS[kind]
    rig.light.current_ma = ma
    brightness, seen = rig.light.brightness, []
    any_port.circuit.led_watchers.append(lambda _: seen.append(rig.ma))
    limit(rig, lower)
    assert (rig.ma, rig.light.current_ma) == approx((lower, lower), rel=0.002) and rig.light.brightness == 1
    limit(rig, 25 if kind == "torch" else None)
    assert (rig.ma, rig.light.current_ma) == approx((ma, ma), rel=0.002) and rig.light.brightness == brightness
    assert 0 < min(seen) and max(seen) <= ma * 1.002


def test_a_current_given_since_is_the_one_that_stays(rig):
    _, ma, lower = LIMITS[rig.kind]
    rig.light.current_ma = ma
    limit(rig, lower)
    rig.light.current_ma = lower
    limit(rig, ma)
    assert rig.ma == approx(lower, rel=0.002)


def test_a_light_that_is_off_or_suspended_comes_back_within_the_limit(rig):
    _, ma, lower = LIMITS[rig.kind]
    for away, back in ((rig.light.off, rig.light.on), (suspend, resume)):
        limit(rig, ma)
        rig.light.current_ma = ma
        away()
        limit(rig, lower)
        assert rig.ma == 0
        back()
        assert rig.ma == approx(lower, rel=0.002)


def test_a_blink_at_a_given_current_keeps_that_current(rig):
    _, ma, lower = LIMITS[rig.kind]
    rig.light.current_ma = lower
    rig.light.blink(100)
    rig.bench.advance(70)
    for new in (ma, lower * 1.01, ma):
        limit(rig, new)
        rig.bench.advance(200)
        assert rig.ma == approx(lower, rel=0.002) and rig.light.busy


CALLS = """on() off() brightness=0.3 brightness=1 dimmer=0.5 dimmer=1 fade(0.6,700) fade(0,700) blink(300) pulse(1100)
    play([(1,400),(0.2,400)],n=3) notify([(1,0),(1,900)]) set(on=True,ms=600)""".split()
COLOR_CALLS = "color='orange' color=(0,90,130) fade_color('red',800) cycle(3000) notify([(1,0,'blue'),(1,900)])".split()
NEW_LIMITS = {
    "rgb": [{"max_ma": 4}, {"max_total_ma": 20}, {"balance": [1, 0.4, 0.7], "max_ma": 12}],
    "channel": [{"max_ma": 4}, {"max_total_ma": 9}],
    "panel": [{"max_ma": 10}, {"max_duty": 0.4}],
}


def outcome(kind, calls, built_with, configured_with):
    with Bench() as bench:
        rig = Rig(bench, kind)
        rig.build(**built_with)
        bench.advance(60)
        for index, call in enumerate(calls):
            end = bench.now_ms + 250
            exec("light." + call, {"light": rig.light})
            bench.advance(end - bench.now_ms)
            if index == 2:
                rig.driver.configure(**configured_with)
        effects.poll()
        let_pwm_start(rig)
        return rig.model.ma, (rig.light.brightness, rig.light.busy)


@pytest.mark.parametrize("kind", KINDS)
def test_the_result_is_what_the_constructor_would_have_given(kind):
    pick = random.Random(kind).choice
    for _ in range(25):
        limits = pick(NEW_LIMITS.get(kind, [{LIMITS[kind][0]: LIMITS[kind][2]}]))
        calls = [pick(CALLS + COLOR_CALLS * (kind == "rgb")) for _ in range(pick((3, 4)))]
        (ma, reading), (expected_ma, expected) = outcome(kind, calls, {}, limits), outcome(kind, calls, limits, {})
        one_count = max(expected_ma) / 15  # an NCP5623's strongest LED has 15 PWM counts or more
        assert ma == approx(expected_ma, abs=one_count) and reading == approx(expected, abs=0.01), calls


@pytest.mark.parametrize(
    "kind, call", [*itertools.product(KINDS, [*CALLS, "toggle()"]), *itertools.product(["rgb"], COLOR_CALLS)]
)
def test_a_current_stays_a_current_through_a_later_call(kind, call):
    name, high, low = LIMITS[kind]
    calls = ["on()", f"current_ma={low}", call]
    for old, new in ((low, high), (high, low)):
        ma, _ = outcome(kind, calls, {name: old}, {name: new})
        expected_ma, _ = outcome(kind, calls, {name: new}, {})
        assert ma == approx(expected_ma, abs=max(expected_ma) / 15)


def test_a_clipped_current_comes_back_in_a_new_colour(rgb):
    rgb.light.color, rgb.light.current_ma = "red", 10
    rgb.light.max_ma = 2
    rgb.light.color = "blue"
    rgb.light.max_ma = None
    assert rgb.model.ma == approx((0, 0, 10), abs=0.4)
    rgb.light.max_ma = 2
    rgb.light.brightness = 1
    rgb.light.max_ma = None
    assert rgb.model.ma == approx((0, 0, 30))


def test_a_clipped_current_comes_back_beside_a_channel_that_has_taken_over(rgb):
    rgb.light.color, rgb.light.current_ma = "red", 10
    rgb.light.max_ma = 2
    rgb.light.channels[2].brightness = 0.01
    for max_ma in (None, 15):
        rgb.light.max_ma = max_ma
        assert rgb.model.ma[0] == approx(10)


def test_a_fade_from_a_clipped_current_never_passes_that_current(bench):
    panel = Rig(bench, "panel")
    panel.light.current_ma = 10
    panel.light.max_ma = 5
    panel.light.fade(0.1, 2000)
    bench.advance(20)
    seen = panel.record()
    panel.light.max_ma = None
    bench.advance(100)
    panel.light.fade(0.1, 500)
    panel.light.wait()
    assert max(seen)[0] == approx(10, abs=0.2)


def test_a_notification_has_its_own_brightness_back_after_a_lower_limit(bench):
    backlight = Rig(bench, "backlight")
    backlight.light.current_ma = 5
    backlight.light.notify([(1, 0), (1, 1000)])
    backlight.light.max_ma = 4
    backlight.light.max_ma = None
    assert backlight.ma == approx(30)
    backlight.light.wait()
    assert backlight.ma == approx(5)


ANY_CALLS = CALLS + "current_ma=6 current_ma=25 step=7 stop() nudge(0.2) toggle() duty=0.9 strobe(5)".split()
ANY_COLOR_CALLS = COLOR_CALLS + "step=28 pwm=(31,9,20) ramp(29,16) ramp(3,16) ramp(0,16)".split()


@pytest.mark.parametrize("kind", KINDS)
def test_no_order_of_calls_passes_the_limit_that_was_set_last(kind):
    pick = random.Random(kind).choice
    name, *currents = LIMITS[kind]
    for _ in range(30):
        with Bench() as bench:
            rig, allowed, calls = Rig(bench, kind), [1000], []
            lights = [rig.light, *rig.driver.channels] if kind == "rgb" else [rig.light]

            def check(_=None, rig=rig, allowed=allowed, calls=calls):
                assert rig.ma <= allowed[0] * 1.00001, calls

            bench.circuit.led_watchers.append(check)
            for _ in range(12):
                light = pick(lights)
                calls.append(pick(ANY_CALLS + ANY_COLOR_CALLS * (light is rig.driver and kind == "rgb")))
                with suppress(ValueError, AttributeError):
                    exec("light." + calls[-1], {"light": light})
                bench.advance(pick((0, 30, 400)))
                if pick((True, False)):
                    calls.append(pick(currents))
                    allowed[0] = max(allowed[0], calls[-1])
                    rig.driver.configure(**{name: calls[-1]}, **({"flash_ma": calls[-1]} if kind == "torch" else {}))
                    allowed[0] = calls[-1]
                    check()


def test_a_duty_that_is_on_its_way_to_the_pin_never_shows(any_port):
    panel = Rig(any_port, "panel")
    for ms in range(0, 70, 3):
        panel.build()
        panel.light.blink(500)
        any_port.advance(ms)
        was_lit, seen = panel.ma > 0, panel.record()
        panel.light.max_ma = 10
        any_port.advance(100)
        assert panel.ma == approx(10, rel=0.002) and (was_lit or max(seen) <= (10,))


def test_registers_keep_their_ratio_and_a_current_takes_the_new_balance(rgb):
    rgb.light.pwm, rgb.light.step = (30, 15, 0), 30
    rgb.light.max_ma = 6
    assert rgb.model.ma == approx((6, 3, 0), abs=0.2)
    rgb.light.configure(max_ma=None, balance=(0.5, 1, 1))
    assert (rgb.light.step, rgb.light.pwm) == (30, (30, 15, 0))
    rgb.light.color, rgb.light.current_ma = "white", 10
    rgb.light.balance = (1, 1, 0.5)
    assert rgb.model.ma == approx((10, 10, 5), abs=0.2)


def test_a_hue_survives_the_lowest_limit(rgb):
    rgb.light.color, rgb.light.current_ma = (200, 100, 0), 10
    before = rgb.model.ma
    rgb.light.max_ma = 0.04
    rgb.light.max_ma = None
    assert rgb.model.ma == before


@pytest.mark.parametrize("start, end, final_ma", [(20, 30, 5), (30, 10, 30 / 21), (30, 0, 0)])
def test_a_ramp_of_the_chips_own_is_dimmed_at_once(rgb, start, end, final_ma):
    rgb.light.color, rgb.light.step = "red", start
    rgb.light.ramp(end, 40)
    seen = rgb.record()
    rgb.light.max_ma = 5
    rgb.bench.advance(2000)
    assert 0 < seen[0][0] and max(seen)[0] <= 5 and rgb.ma == approx(final_ma)


@pytest.mark.parametrize("limits, final_ma", [([20], 15), ([20, None], 30), ([0.9], 0.9)])
def test_a_limit_that_dims_a_ramp_does_not_wait_for_its_end(rgb, limits, final_ma):
    rgb.light.pwm, rgb.light.step = (31, 0, 0), 1
    rgb.light.ramp(30, 240)
    began, seen = rgb.bench.now_ms, rgb.record()
    for max_ma in limits:
        rgb.light.max_ma = max_ma
    assert rgb.bench.now_ms - began < 1 and rgb.light.busy
    rgb.bench.advance(9000)
    assert final_ma * 0.96 <= rgb.ma == approx(rgb.light.current_ma) and max(seen)[0] <= (limits[-1] or 30) * 1.0001


def test_a_ramp_within_the_new_limits_goes_on_and_nothing_waits(rgb):
    rgb.light.color, rgb.light.step = "red", 20
    rgb.light.ramp(0, 40)
    frames, began = len(rgb.model.frames), rgb.bench.now_ms
    rgb.light.max_ma = 5
    assert len(rgb.model.frames) == frames and rgb.bench.now_ms - began < 1 and rgb.model.ramping


def test_a_light_beneath_another_ones_notification_comes_back_within_the_limit(rgb):
    rgb.light.channels[0].current_ma = 30
    rgb.light.notify([(1, 0, "blue"), (1, 100)])
    rgb.light.max_ma = 10
    assert rgb.model.ma == approx((0, 0, 10))
    rgb.bench.advance(200)
    assert rgb.model.ma == approx((10, 0, 0))


def test_the_photo_current_is_still_allowed_for(bench):
    lcd = Rig(bench, "ncp5009").light
    lcd.step, lcd.photo_ua = 2, 10
    before = lcd.current_ma
    lcd.max_ma = 30
    assert lcd.current_ma == before


def test_a_lit_flash_follows_its_limits(bench):
    flash = Rig(bench, "torch")
    edges = flash.edges()
    with flash.light.firing():
        flash.light.flash_ma = 20
        assert flash.ma == approx(20)
        flash.driver.configure(flash_ma=60, max_strobe_ms=100)
        assert flash.ma == approx(60)
        time.sleep_ms(300)
    ma = []
    button = after(50, lambda: (flash.driver.configure(flash_ma=30), ma.append(flash.ma)))
    flash.light.strobe(100, 50)
    button = after(50, lambda: flash.driver.configure(max_strobe_ms=20))
    flash.light.strobe(100)
    button.deinit()
    assert ma == [approx(30)] and edges == approx([0, 100, 300, 400, 400, 450], abs=2)


def test_a_flash_that_is_still_to_come_has_the_new_limits(bench):
    flash = Rig(bench, "torch")
    firing, seen = flash.light.firing(), flash.record()
    bench.interrupt(lambda: (flash.driver.configure(flash_ma=20, max_strobe_ms=10), flash.light.strobe(400)))
    edges = flash.edges()
    flash.driver.backlight.on()
    with firing:
        pass
    assert max(ma[4] for ma in seen) == approx(20) and edges[1] - edges[0] == approx(10, abs=1)


def test_a_flash_that_was_asked_for_in_ma_is_dimmed_by_a_limit_that_comes_first(bench, capsys):
    flash = Rig(bench, "torch")
    firing, seen = flash.light.firing(80), flash.record()
    button = after(10, lambda: (flash.light.strobe(20, 80), flash.driver.configure(flash_ma=20)))
    flash.light.strobe(20, 10)
    button.deinit()
    with firing:
        pass
    assert [ma[4] for ma in seen] == approx([10, 0, 20, 0, 20, 0]) and not capsys.readouterr().out
    with pytest.raises(ValueError, match="1 to 20"):
        flash.light.strobe(20, 80)


def test_the_other_bank_takes_what_a_lower_limit_frees(bench):
    duo = Rig(bench, "torch", torch_ma=100)
    duo.driver.flash.on()
    duo.driver.backlight.on()
    duo.driver.torch_ma = 50
    assert duo.model.readings() == approx((30, 50))


@pytest.mark.parametrize(
    "kind, limits",
    [
        ("rgb", {"max_ma": 5, "max_total_ma": 91}),
        ("rgb", {"max_ma": 5, "balance": [1, 0, 1]}),
        ("rgb", {"max_total_ma": 20, "balance": "warm"}),
        ("rgb", {"max_ma": float("nan")}),
        ("backlight", {"max_ma": 5, "flash_ma": 101}),
        ("torch", {"torch_ma": 5, "max_ma": 31}),
        ("torch", {"torch_ma": 5, "max_strobe_ms": 0}),
        ("torch", {"torch_ma": None}),
        ("panel", {"max_ma": 10, "max_duty": 0.97}),
        ("ncp5008", {"max_ma": 76}),
        ("local", {"max_ma": "5"}),
        ("dac", {"max_ma": True}),
    ],
)
def test_one_bad_value_raises_as_the_constructor_does_and_changes_nothing(bench, kind, limits):
    rig = Rig(bench, kind)
    rig.light.on()
    with pytest.raises((ValueError, TypeError)) as expected:
        rig.build(**limits)
    before, seen = [getattr(rig.driver, name) for name in limits], rig.record()
    with pytest.raises(expected.type) as error:
        rig.driver.configure(**limits)
    assert str(error.value) == str(expected.value)
    assert [getattr(rig.driver, name) for name in limits] == before and not seen


def test_a_limit_in_ma_needs_what_the_constructor_needs(bench):
    with pytest.raises(ValueError, match="r_sense"):
        Rig(bench, "panel", r_sense=None).light.max_ma = 10


def test_limits_that_leave_the_setting_as_it_is_send_nothing(rig):
    name, ma, lower = LIMITS[rig.kind]
    rig.light.current_ma = lower
    events = rig.bench.mcu.events
    rig.driver.configure()
    limit(rig, ma)
    limit(rig, ma)
    assert rig.bench.mcu.events == events and getattr(rig.driver, name) == ma


def test_every_limit_reads_back_from_the_start(bench):
    duo, rgb, panel = (Rig(bench, kind).driver for kind in ("torch", "rgb", "panel"))
    assert (duo.max_ma, duo.torch_ma, duo.flash_ma, duo.max_strobe_ms) == (None, 25, 100, 500)
    assert (rgb.max_ma, rgb.max_total_ma, rgb.balance, panel.max_duty) == (None, 75, (1, 1, 1), 0.95)
    duo.backlight.max_ma, duo.flash.flash_ma, duo.torch_ma = 10, 20, 5
    assert (duo.max_ma, duo.flash_ma, duo.flash.torch_ma) == (10, 20, 5)


def test_another_lights_limit_is_refused_and_the_right_light_named(bench):
    duo, channel = Rig(bench, "torch").driver, Rig(bench, "channel").light
    cases = [(duo.backlight, "flash_ma", "flash"), (duo.flash, "max_ma", "backlight"), (channel, "max_ma", "NCP5623B")]
    for light, name, owner in cases:
        with pytest.raises(AttributeError, match=f"set that on the .*{owner} light"):
            setattr(light, name, 5)
        with pytest.raises(TypeError, match=f"set that on the .*{owner} light"):
            light.configure(**{name: 5})


def test_an_unknown_limit_is_refused_with_the_known_ones(rgb):
    with pytest.raises(TypeError, match="no limit r_set.*balance, max_ma, max_total_ma"):
        rgb.light.configure(max_ma=5, r_set=62_000)
    assert rgb.light.max_ma is None


def test_a_closed_light_takes_no_limit(rgb):
    rgb.light.deinit()
    with pytest.raises(RuntimeError, match="closed"):
        rgb.light.max_ma = 5


def test_a_lower_limit_is_tried_three_times_and_kept_through_a_fault(rgb):
    rgb.light.color = "red"
    rgb.bench.fail_i2c("nack", times=2)
    rgb.light.max_ma = 10
    assert rgb.ma == approx(10)
    rgb.bench.fail_i2c("nack", times=3)
    with pytest.raises(OSError, match="NCP5623B"):
        rgb.light.max_ma = 5
    rgb.light.refresh()
    assert (rgb.ma, rgb.light.max_ma) == approx((5, 5))


@pytest.mark.parametrize("kind", ["rgb", "channel", "torch", "panel"])
def test_ctrl_c_at_any_jump_leaves_the_light_within_the_limit_that_reads_back(kind):
    name, ma, lower = LIMITS[kind]
    for index in itertools.count(0, 3):
        with Bench() as bench:
            rig = Rig(bench, kind, **{name: ma})
            rig.light.current_ma = ma
            with at_point(index, ctrl_c, "jump") as reached, suppress(KeyboardInterrupt):
                limit(rig, lower)
            if not reached:
                break
            rig.light.on()
            assert max(settled(rig)) == approx(getattr(rig.driver, name), rel=0.002)
    assert index > 10


def test_a_callbacks_limit_and_the_programs_both_hold(rgb):
    for index in itertools.count(0, 5):
        rgb.build()
        rgb.light.on()
        with at_point(index, lambda: rgb.light.configure(max_ma=5)) as reached:
            rgb.light.configure(balance=(1, 0.5, 0.5))
        if not reached:
            break
        assert rgb.model.ma == approx((5, 2.5, 2.5), abs=0.1)
    assert index > 10


def test_a_duty_that_waits_behind_a_lower_limit_is_refused(bench, capsys):
    panel = Rig(bench, "panel")
    bench.interrupt(lambda: (panel.light.configure(max_duty=0.3), setattr(panel.light, "duty", 0.9)))
    panel.light.duty = 0.2
    assert panel.model.duty == approx(0.2, abs=0.001) and "duty must be" in capsys.readouterr().out


def test_a_subclass_keeps_its_own_attributes_whenever_it_sets_them(rgb, capsys):
    class Lamp(NCP5623B):
        def __init__(self):
            self.max_ma = 1
            super().__init__(bus())
            self.balance, self.order = 99, "first"

    lamp = Lamp()
    lamp.color, lamp.max_ma = "red", 2
    assert rgb.ma == approx(30)
    lamp.configure(max_ma=10, balance=[1, 1, 0.5])
    assert rgb.ma == approx(10) and not capsys.readouterr().out
    assert (lamp.max_ma, lamp.balance, lamp.max_total_ma) == (2, 99, 75)


def test_a_mixin_keeps_its_own_members_too(rgb):
    class Calibrated:
        max_ma = 7

        def balance(self):
            return "mine"

    class Lamp(NCP5623B, Calibrated):
        def __init__(self):
            assert not hasattr(self, "max_total_ma")
            super().__init__(bus())

    lamp = Lamp()
    assert (lamp.max_ma, lamp.balance(), lamp.max_total_ma) == (7, "mine", 75)


def test_a_subclass_of_the_ncp5608_keeps_its_own_too(bench):
    class Camera(NCP5608):
        pass

    flash, camera = Rig(bench, "torch"), Camera(bus())
    camera.flash_ma = 500
    camera.configure(flash_ma=20)
    with camera.flash.firing():
        assert (flash.ma, camera.flash_ma, camera.flash.flash_ma) == approx((20, 500, 20))


@pytest.mark.parametrize("name, value", [("max_ma", 50), ("max_ma", -1), ("balance", (1, 2, 3)), ("balance", 0.5)])
def test_assigning_a_number_out_of_range_raises(rgb, name, value):
    with pytest.raises((ValueError, TypeError), match=name):
        setattr(rgb.light, name, value)


@pytest.mark.parametrize("value", ["plenty", print, {"day": 20}])
@pytest.mark.parametrize("name", ["max_ma", "balance"])
def test_a_value_of_an_unrelated_type_stays_the_users(rgb, capsys, name, value):
    rgb.light.color = "red"
    setattr(rgb.light, name, value)
    assert getattr(rgb.light, name) is value and rgb.ma == approx(30) and not capsys.readouterr().out
    rgb.light.max_ma = 10
    assert (rgb.ma, rgb.light.max_ma) == approx((10, 10))


@pytest.mark.parametrize(
    "kind, name, value, advice",
    [
        ("rgb", "order", "BGR", "give order to the constructor"),
        ("rgb", "r_set", 62_000, "give r_set to the constructor"),
        ("ncp5008", "v_bat", 4.2, "give v_bat to the constructor"),
        ("dac", "dac_volts", 5, "give dac_volts to the constructor"),
        ("torch", "r_flash", 12_000, "give r_flash to the constructor"),
        ("panel", "freq", 300, "give freq to the constructor"),
        ("rgb", "max_ma", "5", "takes one number"),
        ("rgb", "balance", None, "takes a tuple or a list"),
        ("torch", "flash_ma", None, "takes one number"),
        ("rgb", "max_ma", (5, 5, 5), "takes one number"),
        ("rgb", "max_mA", 5, "limits are balance, max_ma, max_total_ma"),
        ("ncp5008", "flash_ma", 5, "limits are max_ma"),
    ],
)
def test_an_assignment_that_has_no_effect_says_so_once(bench, capsys, kind, name, value, advice):
    light = Rig(bench, kind).light
    for _ in range(2):
        setattr(light, name, value)
    (line,) = capsys.readouterr().out.splitlines()
    assert "has no effect" in line and advice in line and getattr(light, name) == value


@pytest.mark.parametrize("give", ["current_ma = 10", "step = 28"])
def test_a_lower_total_does_not_brighten_a_colour_that_came_after_a_current(rgb, give):
    exec("light." + give, {"light": rgb.light})
    rgb.light.color = "red"
    for total in (30, 29, 20, 21, 75):
        rgb.light.max_total_ma = total
        assert rgb.model.ma == approx((12, 0, 0), abs=0.5)  # 10 mA are two fifths of white's 25, and red has 30


def test_a_lower_total_does_not_brighten_a_cycle(rgb):
    rgb.light.current_ma = 10
    rgb.light.cycle(2400)
    rgb.light.max_total_ma, seen = 30, rgb.record()
    rgb.bench.advance(5000)
    assert 11 < max(map(max, seen)) <= 12.1


FALLING = {  # each limit's values from high to low
    "rgb": {"max_ma": (30, 26, 20, 12, 5, 1), "max_total_ma": (90, 60, 40, 30, 12, 3)},
    "channel": {"max_ma": (30, 20, 12, 5, 1), "max_total_ma": (90, 30, 12, 3)},
    "panel": {"max_ma": (90, 40, 20, 8), "max_duty": (1.0, 0.95, 0.5, 0.1)},
    "torch": {"torch_ma": (25, 15, 6, 2)},
    "local": {"max_ma": (6, 5, 2)},
    "dac": {"max_ma": (6, 5, 2)},
}


def brightest_in_each_stretch(kind, calls, name, value):
    """Make the calls, then perhaps lower a limit, and return the strongest LED's current in the time that follows."""
    with Bench() as bench:
        rig = Rig(bench, kind)
        lights = [rig.light, rig.light, rig.driver.channels[0]] if kind == "rgb" and len(calls) % 2 else [rig.light] * 3
        for which, call, ms in calls:
            with suppress(ValueError, AttributeError, TypeError):
                exec(call, {"light": lights[which], "driver": rig.driver})
            bench.advance(ms)
        if value is not None:
            rig.driver.configure(**{name: value})
        seen = []
        for _ in range(30):
            bench.advance(0 if not seen else 100)
            seen.append(rig.ma)
        return seen


@pytest.mark.parametrize("kind", KINDS)
def test_no_lower_limit_ever_raises_a_lights_current(kind):
    pick = random.Random(kind).choice
    limits = FALLING.get(kind, {"max_ma": (30, 20, 13)})
    choices = ANY_CALLS + (COLOR_CALLS + ["step=28", "pwm=(31,9,20)", "color='red'", "color='white'"] * 3) * (
        kind == "rgb"
    )
    for _ in range(150 if kind == "rgb" else 25):
        places = {name: pick(range(len(values) - 1)) for name, values in limits.items()}
        first = "driver.configure(**%r)" % {name: limits[name][place] for name, place in places.items()}
        calls = [(pick(range(3)), "light." + pick(choices), pick((0, 130))) for _ in range(pick((2, 3, 4)))]
        calls.insert(0, (0, "light.current_ma = %d" % pick((2, 6, 10)), 0))
        calls.insert(pick(range(len(calls))), (0, first, 0))
        name = pick(list(limits))
        value = pick(limits[name][places[name] + 1 :])
        plain, lowered = (brightest_in_each_stretch(kind, calls, name, each) for each in (None, value))
        # An NCP5623 rounds to one PWM count in 15 or more, and by a few counts of 0.03 mA at its lowest step.
        rounding = max(plain) * (1 / 15 if kind in ("rgb", "channel") else 0.01) + 0.1
        assert all(now <= before + rounding for now, before in zip(lowered, plain, strict=True)), (calls, name, value)
