"""set(), state and notify(), and what a light remembers."""

import itertools
import json

import pytest
from pytest import approx

from rigs import Rig

FLASH = [(1, 0), (1, 100), (0, 0), (0, 100)]


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


@pytest.mark.parametrize("ms", [0, 300])
def test_set_shows_no_flash_of_the_old_brightness(rgb, ms):
    rgb.light.color = "red"
    rgb.light.off()
    seen = rgb.record()
    rgb.light.set(color="blue", brightness=0.2, ms=ms)
    rgb.light.wait()
    assert max(map(max, seen)) == rgb.model.ma[2] < 1.5 and not any(ma[0] for ma in seen)


def test_set_over_time_is_a_fade(rig):
    rig.bench.advance(60)
    rig.light.set(brightness=0.8, ms=400)
    rig.bench.advance(205)
    assert rig.light.busy and rig.light.brightness == approx(0.4, abs=0.02)
    assert rig.light.state["brightness"] == 0.8
    rig.light.wait()
    assert rig.light.brightness == 0.8


@pytest.mark.parametrize("ms", [0, 300])
def test_set_off_keeps_the_rest_for_the_next_on(rgb, ms):
    rgb.light.color = "red"
    seen = rgb.record()
    rgb.light.set(on=False, brightness=0.3, color="blue", ms=ms)
    assert rgb.light.state == {"on": False, "brightness": 0.3, "color": [0, 0, 255]}
    rgb.light.wait()
    assert rgb.model.standby and not any(ma[2] for ma in seen)
    rgb.light.set(on=True)
    assert (rgb.light.color, rgb.light.brightness) == ((0, 0, 255), 0.3)


@pytest.mark.parametrize(
    "then",
    [
        lambda light: light.set(brightness=0.5, ms=1000),
        lambda light: light.fade(0.5, 100),
        lambda light: setattr(light, "brightness", 0.5),
    ],
)
def test_a_change_of_level_keeps_the_colour_that_set_was_given(rgb, then):
    rgb.light.color = "red"
    rgb.light.set(color="blue", ms=1000)
    rgb.bench.advance(300)
    then(rgb.light)
    rgb.light.wait()
    assert (rgb.light.color, rgb.light.brightness) == ((0, 0, 255), 0.5)


@pytest.mark.parametrize(
    "call, error",
    [
        (lambda light: light.set(on="OFF"), TypeError),
        (lambda light: light.set(on=False, brightness=128), ValueError),
        (lambda light: light.set(brightness=0.5, ms=-1), ValueError),
        (lambda light: light.set(brightness=0.5, color="rde"), (TypeError, ValueError)),
        (lambda light: light.notify([]), ValueError),
        (lambda light: light.notify(FLASH, n=0), ValueError),
        (lambda light: light.nudge(float("nan")), ValueError),
        (lambda light: light.nudge("1"), TypeError),
        (lambda light: setattr(light, "dimmer", 50), ValueError),
        (lambda light: light.play(itertools.cycle(FLASH)), ValueError),
    ],
)
def test_bad_input_changes_nothing(rig, call, error):
    rig.light.blink()
    events, state = rig.bench.mcu.events, rig.light.state
    with pytest.raises(error):
        call(rig.light)
    assert (rig.bench.mcu.events, rig.light.state, rig.light.busy) == (events, state, True)


def test_a_pattern_has_up_to_2000_steps(rgb):
    rgb.light.play(itertools.islice(itertools.cycle(FLASH), 2000))
    with pytest.raises(ValueError, match="2000 steps"):
        rgb.light.play(itertools.islice(itertools.cycle(FLASH), 2001))


@pytest.mark.parametrize("kind", ["ncp5008", "backlight", "channel", "panel"])
def test_a_colour_is_a_type_error_on_other_lights(bench, kind):
    light = Rig(bench, kind).light
    for call in (
        lambda: light.set(color="red"),
        lambda: light.play([(1, 100, "red")]),
        lambda: light.notify([(1, 100, "red")]),
        lambda: setattr(light, "color", "red"),
    ):
        with pytest.raises(TypeError, match="color"):
            call()
    assert not hasattr(light, "color") and "color" not in light.state


@pytest.mark.parametrize("on", [True, False])
@pytest.mark.parametrize("share", [0, 0.6])
def test_state_survives_json_and_a_reset(rig, on, share):
    rig.light.nudge(share or 1e-9)
    lit = rig.ma
    rig.light.set(on=on)
    saved = json.dumps(rig.light.state)
    rig.light.off()
    rig.bench.soft_reset()
    rig.build()
    seen = rig.record()
    rig.light.set(**json.loads(saved))
    assert rig.light.state == json.loads(saved) and any(map(any, seen)) == on
    rig.light.on()
    assert rig.ma == approx(lit, rel=0.01)


@pytest.mark.parametrize("effect", ["pulse", "blink", "cycle"])
def test_state_holds_nothing_that_is_passing(rgb, effect):
    rgb.light.set(color="blue", brightness=0.8)
    getattr(rgb.light, effect)(1000)
    for _ in range(9):
        rgb.bench.advance(230)
        assert rgb.light.state == {"on": True, "brightness": 0.8, "color": [0, 0, 255]}


@pytest.mark.parametrize(
    "then",
    [
        lambda light: light.fade_color("red", 200),
        lambda light: light.cycle(200, n=1),
        lambda light: setattr(light, "color", "red"),
        lambda light: light.set(color="red", ms=200),
        lambda light: (light.stop(), light.on()),
    ],
)
def test_no_passing_level_replaces_the_last_lit_one(rgb, then):
    rgb.light.brightness = 0.8
    rgb.light.pulse(1000)
    rgb.bench.advance(870)
    then(rgb.light)
    rgb.light.wait()
    assert rgb.light.state["brightness"] == 0.8 == rgb.light.brightness


def test_where_a_fade_is_stopped_is_the_new_level(rig):
    rig.light.fade(1, 1000)
    rig.bench.advance(405)
    rig.light.stop()
    held = rig.light.brightness
    rig.light.toggle()
    rig.light.toggle()
    assert rig.light.brightness == held == approx(0.4, abs=0.02)


@pytest.mark.parametrize("verb", ["on", "toggle", "blink", "pulse"])
@pytest.mark.parametrize("ms", [0, 100])
def test_after_black_the_last_lit_colour_comes_back(rgb, verb, ms):
    rgb.light.color = "blue"
    rgb.light.fade_color("black", ms)
    rgb.light.wait()
    assert rgb.light.color == (0, 0, 0) and rgb.model.standby
    getattr(rgb.light, verb)()
    rgb.bench.advance(400)
    assert rgb.light.color == (0, 0, 255) and rgb.model.ma[2] > 0


def test_a_step_without_a_colour_keeps_the_one_before(rgb):
    rgb.light.color = "green"
    rgb.light.play([(1, 100), (1, 0, "red"), (1, 100), (0.5, 0, (0, 0, 255)), (0.5, 100)], n=2)
    colors = []
    for _ in range(6):
        rgb.bench.advance(100 if colors else 50)
        colors.append("rgb"[rgb.model.ma.index(rgb.ma)])
    assert "".join(colors) == "grbbrb"
    rgb.light.wait()
    assert rgb.light.state == {"on": True, "brightness": 0.5, "color": [0, 0, 255]}


@pytest.mark.parametrize("before", ["off", "lit", "exact"])
def test_a_notification_goes_back_to_a_steady_light(rig, before):
    rig.light.brightness = 0.5
    rig.light.current_ma *= {"off": 0, "lit": 1, "exact": 0.9}[before]
    ma, state, edges = rig.model.ma, rig.light.state, rig.edges()
    rig.light.notify([(0, 0), (0, 100), (1, 0), (1, 100)], n=2)
    assert rig.light.state == state
    rig.light.wait()
    assert (rig.model.ma, rig.light.state, len(edges)) == (ma, state, 4)
    assert rig.model.standby == (before == "off")


def test_a_notification_goes_back_to_where_an_effect_was(rig):
    rig.light.fade(1, 1000)
    rig.bench.advance(400)
    rig.light.notify(FLASH, n=5)
    rig.bench.advance(300)
    rig.light.notify(FLASH, n=1)  # which takes the first one's place
    rig.bench.advance(200 + 310)
    assert rig.light.brightness == approx(0.7, abs=0.03)
    rig.light.wait()
    assert rig.light.brightness == 1


@pytest.mark.parametrize(
    "end",
    [
        lambda light: light.on(),
        lambda light: (light.off(), light.on()),
        lambda light: setattr(light, "brightness", 0.5),
        lambda light: light.fade(0.5, 100),
        lambda light: light.nudge(0.1),
    ],
)
def test_a_change_ends_the_notification_and_the_effect_and_leaves_no_trace_of_red(rgb, end):
    rgb.light.color = "blue"
    rgb.light.pulse()
    rgb.light.notify([(1, 0, "red"), (1, 5000)])
    rgb.bench.advance(100)
    end(rgb.light)
    rgb.bench.advance(150)
    assert not rgb.light.busy and rgb.light.color == (0, 0, 255) and rgb.model.ma[0] == 0 < rgb.model.ma[2]


@pytest.mark.parametrize("notifier", ["colour", "channel"])
def test_a_notification_gives_the_leds_back_to_the_other_sides_effect(rgb, notifier):
    whole, channels = rgb.light, rgb.light.channels
    player, light = (channels[1], whole) if notifier == "colour" else (whole, channels[0])
    whole.set(on=False, color="green")
    player.fade(1, 1000)
    rgb.bench.advance(400)
    light.notify([(1, 0, "red" if notifier == "colour" else None), (1, 500)])
    rgb.bench.advance(450)
    assert rgb.model.ma[0] == approx(30)
    rgb.bench.advance(360)
    assert player.brightness == approx(0.7, abs=0.03) and rgb.model.ma[0] == 0
    player.wait()
    assert rgb.model.ma == approx((0, 30, 0))


@pytest.mark.parametrize("writer", [0, 1])
def test_a_write_on_either_side_ends_such_a_notification_and_the_effect(rgb, writer):
    lights = rgb.light, rgb.light.channels[1]
    lights[1].blink(100, 900)
    lights[0].notify([(1, 0, "red"), (1, 500)])
    lights[writer].off()
    rgb.bench.advance(1050)
    assert rgb.model.standby and not any(light.busy for light in lights)
