"""Every kind of light is held to the four rules, over seeded random calls with time passing."""

import random

import pytest
import rules
from pytest import approx

from onsemi_led import effects, resume, suspend
from onsemi_led_sim import Bench
from rigs import COLOR_KINDS, KINDS, PORTS, Rig

# Steps are long beside what a call takes, and no number of waits ends within a second of a step's end.
STEP_MS, WAIT_MS, CALLS = 100_000, 43_000, 14
SEEDS = 50
COLORS = [(255, 0, 0), (0, 255, 0), (0, 0, 255)]


def random_steps(pick, has_color):
    first, second = pick([0, 0.3, 1]), pick([0, 0.6, 0.9])
    color, next_color = (pick([*COLORS, None]) if has_color else None for _ in range(2))
    return [(first, 0, color), (first, STEP_MS, None), (second, 0, next_color), (pick([0, 0.5]), STEP_MS, None)]


def random_call(pick, has_color):
    """A method's name, and its arguments."""
    brightness, n, ms = pick([0, 0.25, 0.55, 1]), pick([1, 2, None]), pick([0, STEP_MS])
    color = pick(COLORS) if has_color else None
    calls = [(verb, (), {}) for verb in ("on", "off", "toggle", "toggle", "stop", "stop")] + [
        (
            "set",
            (),
            {"on": pick([None, True, False]), "brightness": brightness, "color": pick([color, None]), "ms": ms},
        ),
        ("fade", (brightness, ms), {}),
        ("nudge", (pick([-0.37, 0.41]),), {}),
        ("blink", (STEP_MS,), {"n": n}),
        ("pulse", (2 * STEP_MS,), {"n": n}),
        ("play", (random_steps(pick, has_color), n), {}),
    ]
    calls += [("notify", (random_steps(pick, has_color), n), {})] * 2
    return pick(calls + [("fade_color", (color, ms), {})] * has_color)


def pass_time(bench, ms):
    end = bench.now_ms + ms
    for left in (100, 50, 0):  # the last two are for a PWM that the first one starts
        bench.advance(end - left - bench.now_ms)
        effects.poll()


def steady_currents(kind):
    """By hundredths of brightness, in a primary colour."""
    with Bench() as bench:
        rig = Rig(bench, kind)
        color = COLORS[0] if kind in COLOR_KINDS else None
        return [(rig.light.set(brightness=n / 100, color=color), rig.ma)[1] for n in range(101)]


@pytest.mark.parametrize("kind", KINDS)
def test_a_light_follows_the_model(kind):
    currents = steady_currents(kind)
    for seed in range(SEEDS * (3 if kind in COLOR_KINDS else 1)):
        pick, done = random.Random(seed).choice, []
        mcu, version = pick(PORTS)
        with Bench(mcu=mcu, version=version) as bench:
            effects.use_timer(None)
            rig = Rig(bench, kind)
            light, model = rig.light, rules.Light((255, 255, 255) if kind in COLOR_KINDS else None)
            for _ in range(CALLS):
                light.dimmer = model.dimmer = pick([model.dimmer] * 6 + [0, 0.4, 1])
                verb, arguments, keywords = call = random_call(pick, kind in COLOR_KINDS)
                done.append(call)
                getattr(model, verb)(*([getattr(light, "color", None)] if verb == "stop" else arguments), **keywords)
                getattr(light, verb)(*arguments, **keywords)
                first_ms = min(WAIT_MS, model.notification.ms_left + 110) if model.notification else WAIT_MS
                for ms in filter(None, (first_ms, WAIT_MS - first_ms)):
                    pass_time(bench, ms)
                model.advance(WAIT_MS)

                assert light.state == model.state | {"brightness": approx(model.lit, abs=0.01)}, done
                assert light.brightness == approx(model.brightness, abs=0.01), done
                assert (light.is_on, light.busy) == (model.brightness > 0, model.busy), done
                if kind in COLOR_KINDS and not model.busy:
                    assert light.color == model.color, done
                if kind not in COLOR_KINDS or light.color in COLORS:
                    shown = round(100 * model.brightness * model.dimmer)
                    assert currents[max(0, shown - 2)] * 0.999 <= rig.ma <= currents[min(100, shown + 2)] * 1.001, done


# A visit comes and goes. Each returns when it has gone, and takes no time from an effect.


def a_notification(bench, light, pick):
    light.notify(random_steps(pick, hasattr(light, "color")), n=None)
    pass_time(bench, pick([1, 3]) * WAIT_MS)
    light.stop()


def a_notification_that_runs_out(bench, light, pick):
    light.notify(random_steps(pick, hasattr(light, "color")))
    bench.advance(2 * STEP_MS + 100)
    effects.poll()


def a_sleep(bench, light, pick):
    suspend(*pick([[], [light] * hasattr(light, "step")]))
    pass_time(bench, WAIT_MS)
    resume()


def a_refresh(bench, light, pick):
    light.refresh()


def a_dimmer(bench, light, pick):
    before, light.dimmer = light.dimmer, pick([0, 0.1, 0.5])
    light.dimmer = before


def raw_value(pick, light, is_color_light):
    """Not in the model: a current or a register, which may be refused."""
    name, value = pick([("current_ma", 3.3), ("current_ma", 5.7), ("dimmer", 0.7), ("step", 3)])
    if is_color_light and pick([True, False]):
        name, value = pick([("pwm", (5, 9, 2)), ("step", 0), ("color", "black"), ("color", "orange")])
    try:
        setattr(light, name, value)
    except (ValueError, AttributeError):
        pass


def readings(rig, lights):
    registers = [getattr(light, name, None) for light in lights for name in ("color", "step", "pwm")]
    return rig.model.ma, [(light.state, light.brightness, light.busy) for light in lights], registers


def history(kind, seed, visit):
    """All that can be seen after each of a seed's calls, with or without visits between them."""
    pick, visitors_pick, seen = random.Random(seed).choice, random.Random(-seed).choice, []
    with Bench() as bench:
        effects.use_timer(None)
        rig = Rig(bench, kind)
        lights = {"channel": lambda d: [d, *d.channels[:2]], "torch": lambda d: [d.flash, d.backlight]}
        lights = lights.get(kind, lambda _: [rig.light])(rig.driver)
        for _ in range(CALLS):
            light = pick(lights)
            verb, arguments, keywords = random_call(pick, hasattr(light, "color"))
            if verb == "notify":
                raw_value(pick, light, hasattr(light, "color"))
            else:
                getattr(light, verb)(*arguments, **keywords)
            pass_time(bench, WAIT_MS)
            visited = visitors_pick(lights)
            is_steady, before = not any(each.busy for each in lights), readings(rig, lights)
            siblings = [each for each in lights if each is not visited and not hasattr(each, "color")]
            if visit and (hasattr(visited, "color") or not any(each.busy for each in siblings)):  # which would run on
                visit(bench, visited, visitors_pick)
            pass_time(bench, 200)
            assert not is_steady or readings(rig, lights) == before, f"seed {seed}"
            seen.append(readings(rig, lights))
    return seen


@pytest.mark.parametrize("visit", [a_notification, a_notification_that_runs_out, a_sleep, a_refresh, a_dimmer])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "ncp5009"])
def test_what_has_come_and_gone_leaves_no_trace(kind, visit):
    for seed in range(1, SEEDS if kind in ("rgb", "channel") else SEEDS // 4):
        for index, (plain, visited) in enumerate(
            zip(history(kind, seed, None), history(kind, seed, visit), strict=True)
        ):
            where = f"seed {seed}, call {index}"
            assert visited[0] == approx(plain[0], rel=0.1, abs=0.02), where
            for (state, brightness, busy), expected in zip(visited[1], plain[1], strict=True):
                close = {key: approx(value, abs=12 if key == "color" else 0.02) for key, value in expected[0].items()}
                assert (state, brightness, busy) == (close, approx(expected[1], abs=0.02), expected[2]), where
