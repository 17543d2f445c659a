"""Light and deep sleep on stock MicroPython. From 1.26 a timer ends them, even one that has stopped."""

from pathlib import Path

import pytest
from emulator import Pico
from pytest import approx
from stray_alarms import FULL_MS, SLEEPS, timing_the_sleep_after

from recipes import RECIPES

BATTERY_EXAMPLE = (Path(__file__).parents[2] / "examples/battery.py").read_text(encoding="utf-8")
PULSE_AND_SUSPEND = """
import machine, time
from onsemi_led import suspend
rgb.pulse()
time.sleep_ms(100)
suspend()
"""


def lit_spans(pico, name):
    """A list that grows by [from, until] in ms each time that the chip lights up."""
    spans = []

    def watch(model):
        was_lit = bool(spans) and len(spans[-1]) == 1
        if model.name == name and model.lit != was_lit:
            if model.lit:
                spans.append([])
            spans[-1].append(pico.now_ms)

    pico.bench.circuit.led_watchers.append(watch)
    return spans


def test_what_a_stopped_timer_does_to_a_sleep(stock_uf2):
    with Pico(stock_uf2) as pico:
        timers_end_it = pico.run("import sys; print(sys.implementation.version >= (1, 26))") == "True\n"
        slept = {statements: int(pico.run(timing_the_sleep_after(statements))) for statements in SLEEPS}
    assert slept == approx(SLEEPS if timers_end_it else dict.fromkeys(SLEEPS, FULL_MS), abs=2)


def test_the_battery_recipe_sleeps_in_full(pico):
    spans, greens = lit_spans(pico, "rgb"), []
    pico.bench.circuit.led_watchers.append(lambda _: greens.append(pico.bench["rgb"].ma[1]))
    pico.run(RECIPES["A battery device"].replace("while True:", "for _ in range(3):"))
    assert pico.bench["rgb"].standby and any(greens)
    (_, first_end), (second, second_end), (third, third_end) = spans
    assert second - first_end >= 60_000  # this turn also loads parts, whose time is the benchmark's matter
    assert (third - second_end, second_end - second, third_end - third) == approx((60_000, 20, 20), abs=15)


@pytest.mark.parametrize("sleep, run", [("lightsleep", Pico.run), ("deepsleep", Pico.run_to_reset)])
def test_a_suspended_pulse_sleeps_in_full(pico, sleep, run):
    spans = lit_spans(pico, "rgb")
    run(pico, PULSE_AND_SUSPEND + f"machine.{sleep}(60_000)")
    assert pico.now_ms - spans[-1][1] == approx(60_000, abs=100) and pico.bench["rgb"].standby


def test_the_battery_example_sleeps_in_full(pico):
    spans = lit_spans(pico, "rgb")
    assert pico.run_to_reset(BATTERY_EXAMPLE) == "battery 0.00 V\n"
    [(lit, dark)] = spans
    assert dark - lit >= 200 and pico.now_ms - dark == approx(60_000, abs=100) and pico.bench["rgb"].standby
