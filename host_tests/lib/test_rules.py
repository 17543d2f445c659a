"""Cases of the four rules of what a light remembers. test_rules_model.py tries them in any order."""

import pytest
from pytest import approx

from onsemi_led import resume, suspend
from rigs import Rig

FLASH = [(1, 0), (1, 100), (0, 0), (0, 100)]


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


def ma_at(rig, brightness):
    rig.light.brightness = brightness
    return rig.ma


# 1. A move counts from its start.


@pytest.mark.parametrize("then", [lambda light: light.fade_color("blue", 500), lambda light: light.cycle()])
def test_a_colour_effect_keeps_the_brightness_that_a_fade_was_going_to(rgb, then):
    rgb.light.color = "red"
    rgb.light.fade(0.2, 1000)
    rgb.bench.advance(990)
    then(rgb.light)
    rgb.bench.advance(1667)  # when cycle() is at green
    assert rgb.ma == approx(1, abs=0.1)


def test_off_and_on_in_a_colour_fade_give_its_colour(rgb):
    rgb.light.color = "red"
    rgb.light.fade_color("blue", 1000)
    rgb.bench.advance(900)
    rgb.light.off()
    rgb.light.on()
    assert rgb.model.ma == approx((0, 0, 30))


def test_off_and_on_after_a_sensors_fades_give_the_sensors_level(rig):
    wanted = ma_at(rig, 0.2)
    rig.light.brightness = 1
    for _ in range(20):
        rig.light.fade(0.2, 300)
        rig.bench.advance(100)
    rig.light.off()
    rig.light.on()
    assert (rig.light.brightness, rig.ma) == (0.2, wanted)


@pytest.mark.parametrize(
    "kind, every_ms, start, end, level",
    [
        ("panel", 1000, 0.5, 1, 0.816),  # 1 - 0.5 / e
        ("ncp5008", 1000, 0.5, 0, 0.184),
        ("rgb", 1000, 0, 1, 0.632),
        ("channel", 1000, 0.5, 1, 0.816),
        ("backlight", 100, 0.5, 0.51, 0.5063),  # a sixtieth of a level each time
    ],
)
def test_a_slow_fade_that_is_begun_again_and_again_still_moves(bench, kind, every_ms, start, end, level):
    rig = Rig(bench, kind)
    rig.light.brightness = start
    for _ in range(1_800_000 // every_ms):
        rig.light.fade(end, 1_800_000)
        bench.advance(every_ms)
    assert rig.light.brightness == approx(level, abs=0.01 * abs(end - start))
    assert rig.light.current_ma == approx(rig.ma, rel=1e-3)


@pytest.mark.parametrize("ms, every_ms, red_left", [(30_000, 100, 0.018), (600_000, 100, 0.819)])
def test_so_does_a_slow_colour_fade(rgb, ms, every_ms, red_left):
    rgb.light.color = "red"
    for _ in range(120_000 // every_ms):
        rgb.light.fade_color("blue", ms)
        rgb.bench.advance(every_ms)
    assert rgb.model.ma == approx((30 * red_left, 0, 30 * (1 - red_left)), abs=1)


def test_toggle_at_the_start_of_a_fade_in_is_off(rig):
    rig.light.fade(1, 1000)
    rig.light.toggle()
    assert rig.model.standby and not rig.light.busy


# 2. A pattern writes the request only when it ends.


def test_state_changes_at_a_patterns_end_and_not_before(rgb):
    before = rgb.light.state
    rgb.light.play([(1, 100, "red"), (0.5, 100, "blue")])
    rgb.bench.advance(190)
    assert rgb.light.state == before
    rgb.light.wait()
    assert rgb.light.state == {"on": True, "brightness": 0.5, "color": [0, 0, 255]}


def test_a_new_level_ends_a_cycle_in_the_colour_that_it_has_reached(rgb):
    rgb.light.cycle(3000)
    rgb.bench.advance(1003)
    rgb.light.brightness = 0.5
    assert rgb.light.color == approx((0, 255, 0), abs=20)


# 3. A notification never writes the request, and no call builds on it.


@pytest.mark.parametrize("kind", ["local", "backlight", "torch", "rgb", "channel", "panel"])
def test_nudge_goes_by_the_level_under_a_notification(bench, kind):
    rig = Rig(bench, kind)
    bench.advance(60)
    rig.light.brightness = 0.3
    rig.light.notify(FLASH, n=3)
    rig.bench.advance(50)
    rig.light.nudge(-0.05)
    assert rig.light.brightness == approx(0.25, abs=0.005)


@pytest.mark.parametrize("was_on, after_ms", [(True, 150), (False, 50)])
def test_toggle_goes_by_the_level_under_a_notification(rig, was_on, after_ms):
    rig.bench.advance(60)
    rig.light.set(on=was_on)
    rig.light.notify(FLASH, n=3)
    rig.bench.advance(after_ms)
    rig.light.toggle()
    rig.bench.advance(1000)
    assert rig.model.lit == rig.light.is_on == (not was_on)


def test_toggle_in_an_endless_effects_dark_phase_is_off(rig):
    rig.light.blink()
    rig.bench.advance(750)
    rig.light.toggle()
    assert rig.model.standby and not rig.light.busy


@pytest.mark.parametrize("blinker, toggler, lit", [(0, 1, False), (0, 2, True), (2, 0, False), (1, 2, True)])
def test_and_so_it_is_between_a_colour_light_and_its_channels(rgb, blinker, toggler, lit):
    lights = rgb.light, *rgb.light.channels
    rgb.light.set(on=False, color="red")
    lights[blinker].blink()
    rgb.bench.advance(750)
    lights[toggler].toggle()
    assert rgb.model.lit == lit


@pytest.mark.parametrize("stopper", ["the light", "a channel's light"])
def test_stop_ends_a_notification_alone(rgb, stopper):
    rgb.light.color = "red"
    rgb.light.pulse()
    state = rgb.light.state
    if stopper == "the light":
        rgb.light.notify([(1, 0, "blue"), (0, 300)], n=None)
    else:
        rgb.light.channels[2].notify(FLASH, n=None)
    rgb.bench.advance(1050)
    rgb.light.stop()
    seen = rgb.record()
    rgb.bench.advance(4000)
    assert rgb.light.busy and rgb.light.state == state
    assert len(set(seen)) > 50 and not any(ma[2] for ma in seen)


def test_a_channels_notification_changes_no_state(rgb):
    lights = rgb.light, *rgb.light.channels
    rgb.light.set(color="blue", brightness=0.3)
    states = [light.state for light in lights]
    lights[1].notify(FLASH)
    assert rgb.model.ma[0] == approx(30) and rgb.model.ma[2] > 0
    for _ in range(3):
        assert [light.state for light in lights] == states
        rgb.bench.advance(120)
    assert states[0] == {"on": True, "brightness": 0.3, "color": [0, 0, 255]}


@pytest.mark.parametrize(
    "call",
    [
        lambda light: setattr(light, "step", 20),
        lambda light: setattr(light, "current_ma", 5),
        lambda light: light.ramp(20, 8),
        lambda light: light.channels[1].off(),
        lambda light: light.channels[2].nudge(0.1),
    ],
)
def test_no_raw_value_or_channel_builds_on_a_notifications_colour(rgb, call):
    rgb.light.set(color="blue", brightness=0.5)
    rgb.light.notify([(1, 0, "red"), (1, 5000)])
    call(rgb.light)
    rgb.bench.advance(500)
    assert rgb.model.ma[:2] == (0, 0) and rgb.model.ma[2] > 0


# 4. The dimmer comes last.


@pytest.mark.parametrize("dimmer", [0, 0.1, 0.5])
def test_nudge_works_as_if_the_dimmer_were_1(rig, dimmer):
    def clicks(dimmer):
        rig.light.dimmer, rig.light.brightness = dimmer, 0.3
        return [(rig.light.nudge(delta), rig.light.brightness)[1] for delta in (0.02, -0.02, -0.02, 1e-6)]

    assert clicks(dimmer) == clicks(1) and 0.3 < clicks(dimmer)[0] < 0.5


@pytest.mark.parametrize("verb", ["on", "blink"])
def test_the_dimmer_acts_on_a_level_that_the_other_side_left(rgb, verb):
    rgb.light.color = "red"
    dimmed = ma_at(rgb, 0.5)
    rgb.light.dimmer = 0.5
    rgb.light.channels[0].brightness = 1
    getattr(rgb.light, verb)()
    assert rgb.ma == dimmed


@pytest.mark.parametrize("call", [lambda light: light.nudge(-0.05), lambda light: (light.off(), light.on())])
@pytest.mark.parametrize("writer, dimmed", [(0, 1), (1, 0)])
def test_the_dimmer_of_the_side_that_follows_gets_into_no_request(rgb, call, writer, dimmed):
    def after(dimmer):
        lights = rgb.light, rgb.light.channels[0]
        rgb.light.set(on=False, color="red")
        lights[writer].brightness = 0.3
        lights[dimmed].dimmer = dimmer
        assert lights[dimmed].brightness == approx(0.3, abs=0.01)
        call(lights[dimmed])
        lights[dimmed].dimmer = 1
        return rgb.model.ma

    assert after(0.2) == after(1)


# Sleep.


@pytest.mark.parametrize("kind", ["ncp5008", "torch", "rgb", "channel"])
@pytest.mark.parametrize("start", [lambda light: light.blink(10, n=1), lambda light: light.notify([(1, 0), (1, 10)])])
def test_an_effect_on_a_kept_light_starts_at_resume(bench, kind, start):
    rig = Rig(bench, kind)
    suspend(rig.light)
    edges = rig.edges()
    start(rig.light)
    bench.advance(1000)
    resume()
    bench.advance(100)
    assert edges == approx([1000, 1010], abs=2)
