"""Each recipe does what its page says."""

import itertools
import random
import re
import subprocess
import sys

import pytest
from pytest import approx

from recipes import RECIPES

BATTERY_SAVER = "Lowering the limits as a battery runs down"
FORGIVING = "A status light that cannot stop the program"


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


@pytest.mark.parametrize("brightness, max_ma", [(1, None), (0.5, None), (1, 20)])
def test_the_crossfade_keeps_the_total(led_bench, cook, brightness, max_ma):
    main = cook("A crossfade between a warm and a cold channel")
    seen = watch(led_bench, 3100, 10)
    assert (seen[0], seen[149], seen[-1]) == tuple(approx(ma, abs=1) for ma in [(30, 0, 0), (15, 15, 0), (0, 30, 0)])
    assert all(29 <= sum(ma) <= 31 for ma in seen)

    main.rgb.configure(max_ma=max_ma)
    main.rgb.brightness = brightness
    total = sum(led_bench["rgb"].ma)
    for cold in (0.3, 0.9, 0):
        main.rgb.fade_color(main.white(cold), 500)
        assert [sum(ma) for ma in watch(led_bench, 600, 10)] == approx([total] * 60, rel=0.06)
        assert led_bench["rgb"].ma[1] / total == approx(cold, abs=0.04)


def test_two_opposite_fades_do_not(led_bench):
    warm, cold, _ = led_bench.boot().rgb.channels
    warm.on()
    warm.fade(0, 1000)
    cold.fade(1, 1000)
    assert min(map(sum, watch(led_bench, 1000, 10))) == approx(11, abs=0.5)


def test_the_forgiving_light_starts_without_its_chip_and_outlives_it(led_bench, cook, capsys):
    rgb = led_bench["rgb"]
    rgb.connected = False
    cook(FORGIVING, for_ms=7000)
    assert capsys.readouterr().out.count("status light:") == 2  # at the start, and at the first refresh()
    for _ in range(2):
        rgb.connected = True
        assert set(watch(led_bench, 7000, 20)[-100:]) == {(0, 30, 0), (0, 0, 0)}
        rgb.connected = False
        rgb.power_cycle()
        led_bench.advance(12_000)


@pytest.mark.parametrize("fault", ["nack", "short", "timeout"])
@pytest.mark.parametrize("after", range(3))
def test_a_write_that_the_forgiving_bus_loses_breaks_no_limit(led_bench, cook, capsys, fault, after):
    light = cook(FORGIVING, for_ms=10).light
    light.configure(max_total_ma=30)
    light.set(color="red", brightness=1)
    totals = []
    led_bench.circuit.led_watchers.append(lambda model: totals.append(sum(led_bench["rgb"].ma)))
    led_bench.fail_i2c(fault, after=after)
    light.color = "cyan"
    assert capsys.readouterr().out.count("status light:") == 1
    led_bench.advance(5000)
    assert led_bench["rgb"].ma == approx((0, 15, 15), abs=0.6) and max(totals) <= 30


def test_a_flash_on_the_forgiving_bus_stays_lit(led_bench, cook):
    from onsemi_led import NCP5608

    with NCP5608(cook(FORGIVING, for_ms=10).bus).flash.firing():
        led_bench.fail_i2c("nack")
    led_bench.advance(4000)
    assert sum(led_bench["duo"].ma) == approx(400)


@pytest.mark.led_board("pico", version=(1, 28))
def test_the_battery_device(led_bench, cook):
    changes = []
    led_bench.circuit.led_watchers.append(lambda model: changes.append((led_bench["rgb"].lit, led_bench.now_ms)))
    cook("A battery device", for_ms=150_000)
    edges = [next(run)[1] for _, run in itertools.groupby(changes, lambda change: change[0])][1:]
    assert [after - before for before, after in itertools.pairwise(edges)] == approx([20, 60_000] * 2 + [20], abs=15)
    assert all(model.standby for model in led_bench.models.values()) and led_bench.mcu.timers.wakes < 10


def test_the_battery_device_outlives_a_missing_chip(led_bench, cook):
    rgb = led_bench["rgb"]
    rgb.connected = False
    cook("A battery device", for_ms=30_000)
    for rgb.connected in (True, False, False, True):
        rgb.history.clear()
        led_bench.advance(60_000)
        assert sum(any(ma) for _, ma in rgb.history) == rgb.connected
        assert all(model.standby for model in led_bench.models.values())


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
    main = cook(BATTERY_SAVER, for_ms=100)
    main.duo.flash.on()
    usual, low = (30, 25, 75), (10, 10, 12)
    for volts[0], (backlight_ma, torch_ma, total_ma) in ((3.6, usual), (3.4, low), (3.6, low), (3.8, usual)):
        led_bench.advance(1000)
        peak = max(map(sum, watch(led_bench, 2000, 10)))
        assert led_bench["duo"].readings() == approx((backlight_ma, torch_ma))
        assert 0.9 * total_ma < peak <= total_ma and main.rgb.busy


@pytest.mark.parametrize("options", ["--backlight 20mA", "--backlight 20mA --flash 100mA", "--backlight 5mA"])
def test_the_battery_saver_takes_the_entry_that_design_prints(cli, tmp_path, options):
    (entry,) = re.findall(r'"duo": {.*}', cli("design", "ncp5608", *options.split()).stdout)
    lights = '{"rgb": {"chip": "NCP5623B", "max_ma": 2}, %s}' % entry
    (tmp_path / "led_board.py").write_text(f'MCU = "rp2040"\nI2C = {{"sda": 4, "scl": 5}}\nLIGHTS = {lights}\n')
    program = RECIPES[BATTERY_SAVER].replace("time.sleep(1)", "print(rgb.max_ma, duo.max_ma); time.sleep(1)")
    result = cli("sim", "--for", "1500ms", "--volts", "26=1.7", "--volts", "26=2@0.5s", "-c", program, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    low, usual = (list(map(float, line.split())) for line in result.stdout.splitlines() if line[:1].isdigit())
    designed_ma = float(options.split()[1].removesuffix("mA"))
    assert low == approx([2, min(10, designed_ma)], rel=0.03) and usual == approx([2, designed_ma], rel=0.03)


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


def test_the_types_catch_a_wrong_call(led_bench, cook, tmp_path):
    assert cook("Types in your editor").rgb.busy
    (tmp_path / "main.py").write_text(RECIPES["Types in your editor"] + "wink(duo)\n")
    result = subprocess.run([sys.executable, "-m", "mypy", "main.py"], cwd=tmp_path, capture_output=True, text=True)
    (error,) = [line for line in result.stdout.splitlines() if ": error" in line]
    assert '"NCP5608"; expected "Light"' in error
