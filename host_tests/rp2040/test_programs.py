"""The manual's programs on stock MicroPython, on the emulated RP2040."""

from itertools import pairwise
from pathlib import Path

import pytest
from pytest import approx

import onsemi_led
from recipes import README_EXAMPLE, RECIPES


def turns(recipe, count):
    """Nothing can stop an endless loop here but a Ctrl-C at some unknown time."""
    return RECIPES[recipe].replace("while True:", f"for _ in range({count}):")


def test_the_readmes_example_and_the_demo(pico):
    assert pico.run(README_EXAMPLE + "import time; time.sleep_ms(200); print(rgb.busy); rgb.stop()") == "True\n"
    assert pico.bench["rgb"].ma == approx((30, 30 * 12 / 31, 0))
    lit = set()
    pico.bench.circuit.led_watchers.append(lambda model: model.lit and lit.add(model.name))
    assert "commands()" in pico.run("demo()").splitlines()[-1]
    assert lit == {"rgb", "duo", "lcd", "panel"} and all(pico.bench[name].standby for name in lit)


def test_the_recipes(pico):
    rgb, seen = pico.bench["rgb"], []
    pico.bench.circuit.led_watchers.append(lambda model: model is rgb and seen.append(rgb.ma))

    pico.run(RECIPES["A lamp that remembers"] + "rgb.set(on=False, color='blue', brightness=0.2); save()")
    pico.soft_reset()
    seen.clear()
    pico.run(RECIPES["A lamp that remembers"])
    assert not seen and pico.run("rgb.on(); print(rgb.color, rgb.brightness)") == "(0, 0, 255) 0.2\n"

    assert (
        pico.run(RECIPES["A status light"] + "import time; time.sleep_ms(600); print(rgb.busy); rgb.stop()") == "True\n"
    )
    reds = [ma[0] > 29 for ma in seen]
    assert sum(after and not before for before, after in pairwise(reds)) == 2
    assert rgb.ma[0] == 0 < rgb.ma[2]

    pico.run("rgb.brightness = 1; rgb.cycle(); rgb.dimmer = 0.3; time.sleep_ms(100); rgb.stop()")
    assert 0 < max(rgb.ma) < 2

    crossfade = RECIPES["A crossfade between a warm and a cold channel"].replace("3000", "600")
    began = pico.now_ms
    pico.run("rgb.off(); rgb.dimmer = 1\n" + crossfade + "rgb.wait()")
    # The frames of one change come within a ms of each other, so only what lasts longer counts.
    lasting = [ma for (ms, ma), (until, _) in pairwise(rgb.history) if ms > began and until - ms > 5 and any(ma)]
    assert len(lasting) > 15 and all(29 <= sum(ma) <= 31 for ma in lasting) and rgb.ma == approx((0, 30, 0))


def test_the_forgiving_status_light_starts_without_its_chip(pico):
    rgb = pico.bench["rgb"]
    rgb.connected = False
    recipe = turns("A status light that cannot stop the program", 1)
    assert pico.run(recipe.replace("time.sleep(5)", "time.sleep(1)")).count("status light:") == 2
    rgb.connected = True
    assert pico.run("bus.is_up = True; light.refresh(); time.sleep(2)") == ""
    assert {ma for _, ma in rgb.history[-4:]} == {(0, 30, 0), (0, 0, 0)}


def test_the_display_example_fades_out_and_wakes_at_a_press(pico):
    lcd, steps = pico.bench["lcd"], []

    def press_when_dark(model):
        if model is lcd and (steps or lcd.lit):
            steps.append(lcd.step if lcd.lit else 0)
            pico.set_input(14, lcd.lit)

    pico.bench.circuit.led_watchers.append(press_when_dark)
    pico.set_input(14, 1)
    program = (Path(__file__).parents[2] / "examples/display.py").read_text()
    briefly = program.replace("while True:", "while not count:").replace("AWAKE_MS = 2000", "AWAKE_MS = 100")
    assert pico.run(briefly) == "count: 1\n"
    fade = steps[steps.index(7) : steps.index(0) + 1]
    assert fade == sorted(fade, reverse=True) and len(set(fade)) > 4 and lcd.step == 7


def test_equal_steps_end_at_full_and_at_off_in_single_precision(pico):
    printed = pico.run("""
for clicks in (7, 9, 49):
    for sign in (1, -1):
        for _ in range(clicks):
            lcd.brightness += sign / clicks
        print(lcd.step, lcd.brightness)
""")
    assert printed == "7 1.0\n0 0.0\n" * 3


def test_an_effect_goes_on_after_the_program_has_used_up_the_stack(pico):
    printed = pico.run("""
import time

def depth_left(depth=0):
    try:
        return depth_left(depth + 1)
    except RuntimeError:
        return depth

def sleep_at(depth):
    return sleep_at(depth - 1) if depth else time.sleep_ms(45)

rgb.on()
rgb.fade(0, 1500)
for spare in range(2, 14):
    sleep_at(depth_left() - spare)
time.sleep_ms(1600)
print(rgb)
""")
    assert printed.splitlines()[-1] == "<NCP5623B off, 0.00 mA>" and pico.bench["rgb"].standby


def test_an_import_leaves_the_programs_timer_running(pico):
    printed = pico.run("""
import machine, sys, time

for name in [name for name in sys.modules if name.startswith("onsemi_")]:  # boot.py has loaded them
    del sys.modules[name]
times = []
timer = machine.Timer(period=10, callback=lambda _: times.append(time.ticks_ms()))
time.sleep_ms(15)
from onsemi_led import NCP5608, NCP5623B, effects
time.sleep_ms(15)
timer.deinit()
print(len(times), max(after - before for before, after in zip(times, times[1:])))
""")
    calls, longest_gap_ms = map(int, printed.split())
    assert calls > 20 and longest_gap_ms <= 45


def test_a_display_and_a_capture(pico):
    duo = pico.bench["duo"]
    pico.run(RECIPES["A backlight for a display"])
    assert pico.bench["lcd"].lit and duo.readings() == approx((15, 0))

    pico.run(RECIPES["A capture with the flash"])
    (began, flash), (ended, torch) = duo.history[-2:]
    assert (flash[4], torch[4]) == approx((100, 5)) and ended - began == approx(120, abs=5)

    pico.run("with duo.flash.firing():\n    time.sleep_ms(700)\n    duo.backlight.off()")
    (began, _), (ended, torch), _ = duo.history[-3:]
    assert torch[4] == approx(5) and ended - began == approx(500, abs=3)

    pico.run(
        "import machine; machine.Timer(mode=0, period=50, callback=lambda _: duo.flash.off()); duo.flash.strobe(400)"
    )
    (began, _), (ended, _) = duo.history[-2:]
    assert duo.standby and ended - began == approx(50, abs=5)


@pytest.mark.parametrize(
    "effect, in_callback, depth",
    [("cycle()", True, 11), ("fade_color('blue', 100)", True, 11), ("pulse()", False, 13)],
)
def test_a_first_effect_loads_with_the_program_deep_in_its_calls(pico, effect, in_callback, depth):
    start = "machine.Timer(mode=0, period=5, callback=start); time.sleep_ms(20)" if in_callback else f"rgb.{effect}"
    printed = pico.run(f"""
import machine, time

def start(_):
    rgb.{effect}

def descend(calls):
    if calls > 1:
        return descend(calls - 1)
    {start}

rgb.color = "red"
descend({depth})
print(rgb.busy)
""")
    assert printed == "True\n"


def test_a_battery_saver_lowers_and_raises_its_limits_in_mid_effect(pico):
    rgb, duo = pico.bench["rgb"], pico.bench["duo"]
    readings = "iter([4.0, 3.4, 3.4, 3.4, 3.8, 3.8, 3.8])"
    program = turns("Lowering the limits as a battery runs down", 7).replace("ADC(26)", readings)
    pico.run(program.replace("battery.read_u16() / 65535 * 3.3 * 2", "next(battery)"))
    (_, before), (lowered, low), (raised, after) = duo.history[-3:]
    assert (before[0], low[0], after[0]) == approx((30, 10, 30)) and pico.run("print(rgb.busy)") == "True\n"
    assert 11 < max(sum(ma) for ms, ma in rgb.history if lowered < ms < raised - 200) <= 12
    assert 70 < max(sum(ma) for ms, ma in rgb.history if raised < ms) <= 75


def test_a_newcomer_at_the_repl(pico):
    assert "type commands()" in pico.soft_reset()
    assert ".fade_color(" in pico.type("help(rgb)") and "sleep_ms" in pico.type("import time; help(time)")
    assert "did you mean NCP5623B or NCP5623C?" in pico.type("from onsemi_led import NCP5623")
    assert "as_pin()" in pico.type("lcd.duty_u16(9)") and ".backlight and .flash" in pico.type("duo.pulse()")
    assert pico.type("hasattr(lcd, 'value'), 'duty' in dir(lcd), hasattr(duo, 'pulse')") == "(False, False, False)\n"
    assert pico.type("from onsemi_led import Light, __version__; isinstance(rgb, Light), __version__") == (
        f"(True, {onsemi_led.__version__!r})\n"
    )


def test_after_preload_two_effects_start_together(pico):
    pico.run("from onsemi_led import preload; preload()\nduo.backlight.blink(250)\nrgb.channels[0].blink(250)")
    first, second = (next(ms for ms, ma in pico.bench[name].history if any(ma)) for name in ("duo", "rgb"))
    assert 0 < second - first < 30
