"""set(), state, notify(), dimmer and nudge(), and what a light remembers."""

import itertools
import json
import struct

import machine
import pytest
from pytest import approx

from rigs import Rig

FLASH = [(1, 0), (1, 100), (0, 0), (0, 100)]


@pytest.fixture
def rgb(bench):
    return Rig(bench, "rgb")


def ma_at(rig, brightness):
    rig.light.brightness = brightness
    return rig.ma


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


def test_a_second_set_keeps_heading_for_the_firsts_colour(rgb):
    rgb.light.color = "red"
    rgb.light.set(color="blue", ms=1000)
    rgb.bench.advance(300)
    rgb.light.set(brightness=0.5, ms=1000)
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


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


@pytest.mark.parametrize("precision", [float, single])
@pytest.mark.parametrize("clicks", [3, 7, 9, 10, 100, 255])
def test_equal_steps_end_at_full_and_at_off(rig, clicks, precision):
    for sign, end in ((1, 1), (-1, 0)):
        for _ in range(clicks):
            rig.light.brightness = precision(rig.light.brightness + sign * precision(1 / clicks))
        assert rig.light.brightness == end and rig.model.lit == bool(end)


def test_only_rounding_is_forgiven(rig):
    assert ma_at(rig, 0.001) > 0 == ma_at(rig, -1e-7)
    for brightness in (1.001, -0.001):
        with pytest.raises(ValueError, match="0 to 1"):
            rig.light.brightness = brightness


def test_the_dimmest_setting_reads_as_a_brightness_that_is_lit(rig):
    rig.light.nudge(1e-9)
    assert ma_at(rig, rig.light.brightness) > 0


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


def test_the_dimmer_multiplies_what_is_shown_and_not_what_is_read(rig):
    dimmed = ma_at(rig, 0.4)
    full = ma_at(rig, 0.8)
    rig.light.dimmer = 0.5
    assert (rig.ma, rig.light.brightness, rig.light.dimmer) == (dimmed, 0.8, 0.5)
    rig.light.dimmer = 0
    assert rig.model.standby and rig.light.is_on and rig.light.current_ma == 0
    rig.light.dimmer = 1
    assert rig.ma == full


def test_the_dimmer_acts_on_an_effect_at_once_and_leaves_it_running(rig):
    dimmed = ma_at(rig, 0.3)
    rig.light.brightness = 1
    rig.light.blink(1000)
    rig.bench.advance(100)
    rig.light.dimmer = 0.3
    assert rig.ma == dimmed
    rig.bench.advance(2000)
    assert rig.ma == dimmed and rig.light.busy and rig.light.brightness == 1


def test_the_dimmer_leaves_a_current_exact(rig):
    rig.light.current_ma = 0.9 * ma_at(rig, 1)
    exact = rig.ma
    rig.light.dimmer = 0.2
    assert rig.ma == exact
    rig.light.current_ma = rig.light.current_ma
    assert rig.ma == exact
    rig.light.brightness = rig.light.brightness
    assert rig.ma < exact


def test_the_dimmer_leaves_a_strobe_exact(bench):
    rig = Rig(bench, "torch")
    rig.light.dimmer = 0.1
    seen = rig.record()
    rig.light.strobe(10)
    assert [ma[4] for ma in seen] == approx([100, 0])


@pytest.mark.parametrize("delta", [1e-6, 0.01, 0.1, 5])
@pytest.mark.parametrize("dimmer", [1, 0.5])
def test_every_nudge_shows_until_the_end_of_the_scale(bench, delta, dimmer):
    for kind in ("ncp5008", "backlight", "rgb", "channel"):
        rig = Rig(bench, kind, **({"address": 0x3A} if kind == "channel" else {}))
        rig.light.dimmer = dimmer
        up, down = [0], []
        while rig.light.brightness < 1:
            rig.light.nudge(delta)
            up.append(rig.ma)
        while rig.light.is_on:
            down.append(rig.ma)
            rig.light.nudge(-delta)
        assert up[:-1] == sorted(set(up[:-1])) and up[-1] == max(up)
        assert down == sorted(set(down), reverse=True) and rig.model.standby


def test_seven_small_nudges_are_the_seven_steps(bench):
    rig = Rig(bench, "ncp5008")
    steps = []
    for delta in [0.01] * 9 + [-0.01] * 9:
        rig.light.nudge(delta)
        steps.append(rig.model.step)
    assert steps == [1, 2, 3, 4, 5, 6, 7, 7, 7, 6, 5, 4, 3, 2, 1, 0, 0, 0]


@pytest.mark.parametrize(
    "kind, name, hint",
    [
        ("rgb", "colour", "did you mean color"),
        ("rgb", "Color", "did you mean color"),
        ("channel", "brigthness", "did you mean brightness"),
        ("backlight", "current", "did you mean current_ma"),
        ("panel", "dimer", "did you mean dimmer"),
        ("ncp5008", "duty", "use brightness"),
        ("local", "on", r"call on\(\)"),
    ],
)
def test_a_misspelt_attribute_is_an_error(bench, kind, name, hint):
    with pytest.raises(AttributeError, match=hint):
        setattr(Rig(bench, kind).light, name, 1)


def test_the_users_own_attributes_and_subclasses_are_left_alone(rgb):
    class Lamp(type(rgb.light)):
        def paint(self, colour):
            self.colour = self.color = colour

    rgb.light.room, rgb.light.timer = "hall", 3
    lamp = Lamp(machine.I2C(0))
    lamp.paint("red")
    assert (rgb.light.room, lamp.colour, lamp.color) == ("hall", "red", (255, 0, 0))
