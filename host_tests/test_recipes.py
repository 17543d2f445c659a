"""Each recipe does what its page says."""

import itertools
import random
import subprocess
import sys
from types import SimpleNamespace

import pytest
from pytest import approx

from onsemi_led_sim import Reset
from recipes import RECIPES


@pytest.fixture
def cook(led_bench, tmp_path):
    def run(heading, for_ms=None):
        """Run a recipe as main.py, and return its module."""
        (tmp_path / "main.py").write_text(RECIPES[heading])
        return led_bench.boot(tmp_path / "main.py", for_ms=for_ms)

    return run


def watch(bench, ms, every_ms):
    """The rgb model's currents from now on."""
    seen = []
    for _ in range(ms // every_ms):
        bench.advance(every_ms)
        seen.append(bench["rgb"].ma)
    return seen


def test_the_displays_backlight(led_bench, cook):
    main = cook("A backlight for a display")
    assert main.lcd.brightness == 0.6 and led_bench["lcd"].lit
    assert led_bench["duo"].readings() == approx((15, 0))


def test_the_screen_that_dims_when_idle(led_bench, cook):
    cook("A screen that dims when idle")
    duo = led_bench["duo"]
    users = duo.ma[0]
    for idle_ms, lowest, highest in (
        (9000, users, users),
        (12_000, 1, users / 4),
        (17_000, 0, 0),
        (10_200, 2, users - 1),
    ):
        led_bench.advance(idle_ms)
        assert lowest <= duo.ma[0] <= highest
        for level in (1, 0, 1):
            led_bench.set_input(14, level)
            led_bench.advance(10)
        assert duo.ma[0] == users > 15


def test_the_capture(led_bench, cook):
    cook("A capture with the flash")
    (_, torch), (began, flash), (ended, after) = led_bench["duo"].history[-3:]
    assert (torch[4], flash[4], after[4], ended - began) == approx((5, 100, 5, 120), abs=0.5)


def test_the_lamp_that_remembers(led_bench, cook):
    main = cook("A lamp that remembers")
    assert led_bench["rgb"].lit
    main.rgb.set(on=False, color="blue", brightness=0.2)
    main.save()
    lit = []
    led_bench.circuit.led_watchers.append(lambda model: lit.append(model.lit))
    led_bench.soft_reset()
    main = cook("A lamp that remembers")
    assert lit and not any(lit)
    main.rgb.on()
    assert (main.rgb.color, main.rgb.brightness) == ((0, 0, 255), 0.2)


def test_the_status_light(led_bench, cook):
    cook("A status light")
    seen = watch(led_bench, 2500, 7)
    colors = [color for color, _ in itertools.groupby("red" if ma[0] else "blue" if ma[2] else "" for ma in seen)]
    assert [color for color in colors if color] == ["red", "red", "blue", "blue"] and len(set(seen)) > 20


def test_the_night_mode(led_bench, cook):
    main = cook("A night mode")
    at_night = watch(led_bench, 5000, 100)
    assert max(map(max, at_night)) < 2 and len(set(at_night)) > 30
    main.night(False)
    assert max(led_bench["rgb"].ma) == approx(30) and main.rgb.busy


def test_the_two_buttons(led_bench, cook):
    cook("Two buttons for a backlight", for_ms=100)
    steps = []
    for pin in [14] * 7 + [15] * 7:
        for level, ms in ((0, 100), (1, 300)):
            led_bench.set_input(pin, level)
            led_bench.advance(ms)
        steps.append(led_bench["lcd"].step)
    assert steps == [1, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2, 1, 0]


def test_the_backlight_that_follows_a_noisy_sensor(led_bench, cook):
    noise, steps, room = random.Random(1), [], [0.0]
    led_bench.set_voltage(26, lambda: 3.3 * (room[0] + noise.gauss(0, 0.01)))
    main = cook("A backlight that follows a light sensor", for_ms=100)
    edges = []
    for percent in range(1, 101):
        before, main.lcd.brightness = main.lcd.step, percent / 100
        edges += [percent / 100 - 0.005] * (main.lcd.step != before)
    assert len(edges) == 6

    for room[0] in (*edges, 1, 0):
        led_bench.advance(5000)
        seen = set()
        for _ in range(300):
            led_bench.advance(100)
            seen.add(led_bench["lcd"].step)
        steps += seen
    assert len(steps) == 8 and steps[:7] == sorted(steps[:7]) and steps[6:] == [7, 1]


def test_the_sunrise(led_bench, cook):
    main = cook("A sunrise")
    totals = [sum(ma) for ma in watch(led_bench, 1_860_000, 60_000)]
    assert totals == sorted(totals) and 0 < totals[0] < 0.3 and totals[-1] > 70
    assert (main.rgb.color, main.rgb.brightness, main.rgb.busy) == ((255, 238, 221), 1, False)


@pytest.mark.led_board("pico", version=(1, 28))
def test_the_battery_device(led_bench, cook):
    changes = []
    led_bench.circuit.led_watchers.append(lambda model: changes.append((led_bench["rgb"].lit, led_bench.now_ms)))
    cook("A battery device", for_ms=150_000)
    edges = [next(run)[1] for _, run in itertools.groupby(changes, lambda change: change[0])][1:]
    assert [after - before for before, after in itertools.pairwise(edges)] == approx([20, 60_000] * 2 + [20], abs=15)
    assert all(model.standby for model in led_bench.models.values()) and led_bench.mcu.timers.wakes < 10


def test_the_deep_sleep_beacon(led_bench, cook):
    rgb, changes = led_bench["rgb"], []
    led_bench.circuit.led_watchers.append(lambda model: changes.append((rgb.lit, led_bench.now_ms, rgb.ma)))
    cook("A deep-sleep beacon", for_ms=25_000)
    edges = [next(run)[1] for _, run in itertools.groupby(changes, lambda change: change[0])][1:]
    assert [after - before for before, after in itertools.pairwise(edges)] == approx([20, 10_020] * 2 + [20], abs=15)
    assert max(change[2] for change in changes) == approx((0, 30, 0))
    assert all(model.standby for model in led_bench.models.values())


def test_the_limits_follow_the_battery(led_bench, cook):
    volts = [4.0]
    led_bench.set_voltage(26, lambda: volts[0] / 2)
    main = cook("Lowering the limits as a battery runs down", for_ms=100)
    for volts[0], backlight_ma, total_ma in ((3.6, 25, 75), (3.4, 10, 12), (3.6, 10, 12), (3.8, 25, 75)):
        led_bench.advance(1000)
        peak = max(map(sum, watch(led_bench, 2000, 10)))
        assert led_bench["duo"].ma[0] == approx(backlight_ma) and 0.9 * total_ma < peak <= total_ma and main.rgb.busy


def test_the_most_urgent_status_shows_and_the_one_beneath_comes_back(led_bench, cook):
    main = cook("Several statuses on one light")
    for status, is_active, led, levels in (
        ("ready", True, 2, range(20, 200)),
        ("error", True, 0, [2]),
        ("error", False, 2, range(20, 200)),
        ("connecting", False, 1, [1]),
    ):
        seen = []
        for _ in range(100):
            main.report(getattr(main, status), is_active)
            seen += watch(led_bench, 17, 17)
        assert {index for ma in seen for index in range(3) if ma[index]} == {led} and len(set(seen)) in levels
    main.report(main.ready, False)
    assert led_bench["rgb"].standby


def test_the_effect_from_a_loop_gets_going(led_bench, cook):
    cook("Starting an effect from a loop", for_ms=100)
    assert len(list(itertools.groupby(watch(led_bench, 2000, 10)))) == 9
    led_bench.set_input(14, 0)
    assert watch(led_bench, 1000, 50) == [(0, 0, 0)] * 20


def test_an_effect_that_every_turn_asks_for_does_not(led_bench):
    rgb = led_bench.boot().rgb
    for _ in range(100):
        rgb.blink(250)
        assert max(watch(led_bench, 20, 20)[0]) > 20


def test_the_calibration_is_kept(led_bench, cook, capsys):
    main = cook("Calibrating white")
    main.try_white(1, 0.5, 0.25)
    main.save()
    assert "board file's balance" in capsys.readouterr().out
    led_bench.soft_reset()
    cook("Calibrating white").rgb.on()
    assert led_bench["rgb"].ma == approx((30, 15, 7.5), abs=0.5) and not capsys.readouterr().out


def test_the_light_on_a_cable(led_bench, cook):
    rgb = led_bench["rgb"]
    rgb.connected = False
    cook("A light on a cable or a switched supply", for_ms=2500)
    for _ in range(2):
        rgb.connected = True
        assert max(watch(led_bench, 3000, 20)) == approx((0, 30, 0))
        rgb.connected = False
        rgb.power_cycle()
        led_bench.advance(5000)


@pytest.mark.parametrize("fault", [None, OSError(113)])
def test_an_update_ends_in_a_reset_whatever_happens(led_bench, cook, tmp_path, fault):
    def install(url):
        installed.append(url)
        if fault:
            raise fault

    installed = []
    led_bench.add_module("mip", SimpleNamespace(install=install))
    (tmp_path / "update_url.txt").write_text("my package.json\n")
    main = cook("Updating over the air")
    assert main.rgb.busy and not installed
    with pytest.raises(Reset):
        main.update()
    assert installed == ["my package.json"]


def test_the_types_catch_a_wrong_call(led_bench, cook, tmp_path):
    assert cook("Types in your editor").rgb.busy
    (tmp_path / "main.py").write_text(RECIPES["Types in your editor"] + "wink(duo)\n")
    result = subprocess.run([sys.executable, "-m", "mypy", "main.py"], cwd=tmp_path, capture_output=True, text=True)
    (error,) = [line for line in result.stdout.splitlines() if ": error" in line]
    assert '"NCP5608"; expected "Light"' in error
