"""Input that is a little off, or very long."""

import pytest
from pytest import approx

import onsemi_led
from rigs import Rig

# kind, argument, the datasheet's range
RESISTORS = [
    ("ncp5008", "r_ref", 19_077, 496_000),
    ("local", "r_ref", 19_077, 496_000),
    ("dac", "r_ref", 19_077, 496_000),
    ("backlight", "r_backlight", 6_000, 600_000),
    ("torch", "r_flash", 6_000, 600_000),
    ("rgb", "r_set", 30_000, 200_000),
    ("panel", "r_sense", 0.1, 1000),
]


@pytest.mark.parametrize("kind, name, lowest, highest", RESISTORS)
@pytest.mark.parametrize("end", [0, 1])
def test_a_resistor_may_be_two_percent_past_its_range(bench, kind, name, lowest, highest, end):
    """The model works out the current from the real value, and raises if a limit is broken."""
    rig = Rig(bench, kind, **{name: (lowest * 0.98, highest * 1.02)[end]})
    for rig.light.brightness in (0.001, 0.5, 1):
        assert 0 < rig.ma == approx(rig.light.current_ma, rel=0.002)
    limit = "torch_ma" if kind == "torch" else "max_ma"
    ma = rig.ma if kind == "dac" and end else rig.ma * 0.7  # that resistor leaves a DAC nothing to take away
    rig.light.configure(**{limit: ma * 1.001})
    assert rig.ma <= ma * 1.001
    with pytest.raises(ValueError, match=name):
        rig.build(**{name: (lowest * 0.97, highest * 1.03)[end]})


def test_small_resistors_keep_an_ncp5608_within_500_ma(bench):
    duo = Rig(bench, "torch", r_flash=5_880, r_backlight=5_880)
    duo.driver.backlight.on()
    with duo.light.firing():
        assert 490 < sum(duo.model.ma) <= 500 and max(duo.model.ma) <= 100


@pytest.mark.parametrize("name, full", [("duty_u16", 65536), ("duty", 1024)])
def test_a_pin_takes_one_more_than_its_top_as_full(rig, name, full):
    duty = getattr(rig.light.as_pin(), name)
    duty(full)
    assert (rig.light.brightness, duty()) == (1, full - 1)
    with pytest.raises(ValueError, match=name):
        duty(full + 1)


@pytest.mark.parametrize(
    "step, error, words",
    [
        ((1,), ValueError, "a step must be"),
        (None, TypeError, "a step must be"),
        ((50, 10), ValueError, "brightness must be"),
        ((1, "10"), TypeError, "ms must be"),
        ((1, 10, "rde"), ValueError, "the nearest names are red"),
    ],
)
def test_a_bad_step_is_named_by_index_and_value(bench, step, error, words):
    pattern = [(0.5, 10)] * 2000
    pattern[1234] = step
    with pytest.raises(error, match=words) as raised:
        Rig(bench, "rgb").light.play(pattern)
    assert str(raised.value).startswith(f"pattern[1234] is {step!r}: ") and len(str(raised.value)) < 250


@pytest.mark.parametrize("call", ["play([long])", "notify(long + [long])", "brightness = long", "color = long"])
def test_no_error_repeats_a_long_value(bench, call):
    with pytest.raises((ValueError, TypeError)) as raised:
        exec("light." + call, {"light": Rig(bench, "rgb").light, "long": [(0.5, 10)] * 1000})
    assert len(str(raised.value)) < 250


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("NCP5623", "NCP5623B or NCP5623C"),
        ("NCP5623A", "NCP5623B or NCP5623C"),
        ("ncp5608", "NCP5608"),
        ("NPC5608", "NCP5608"),
        ("NCP29001", "NCS29001"),
        ("BareNCP5623B", "BareNCP5623"),
        ("NCP5008DAC", "NCP5008Dac"),
        ("effect", "effects"),
        ("HSV", "hsv"),
    ],
)
def test_a_near_miss_of_an_export_names_what_was_meant(typed, meant):
    with pytest.raises(ImportError, match=f"did you mean {meant}\\?"):
        exec(f"from onsemi_led import {typed}")
    with pytest.raises(AttributeError, match=f"did you mean {meant}\\?"):
        getattr(onsemi_led, typed)


def test_an_ncp5623_that_does_not_answer_names_both_causes(bench):
    rig = Rig(bench, "rgb", enable=8)
    rig.light.deinit()
    with pytest.raises(OSError, match="did not answer.*RAK14001 needs its enable pin.*0x38.*0x39"):
        rig.build(enable=None)
